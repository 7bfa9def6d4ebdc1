import fc from "fast-check";
import { expect, test } from "vitest";
import { textOf } from "../../../src/exec/kernels/kernel";
import { containsPattern, extractGroup, replacePattern } from "../../../src/exec/kernels/pattern-bytes";
import { fillTemplate } from "../../../src/exec/kernels/regex";
import { entriesWith } from "../../../src/exec/kernels/search";
import { Pattern } from "../../../src/exec/regex/pattern";
import { PikeVm } from "../../../src/exec/regex/pike-vm";
import { parseRegex } from "../../../src/plan/regex/parse";
import { getBit } from "../../../src/table/bitmap";
import { columnFromValues } from "../../../src/table/build";
import { valuesOf } from "../../../src/table/column";
import { STRING } from "../../../src/table/types";
import { generatePattern, generateTexts } from "../../engines/generate/patterns";
import { Random } from "../../engines/generate/random";

const marked = (source: string, text: string) =>
  [...new Pattern(source).matches(text)].reduceRight(
    (rest, { start, end }) => `${rest.slice(0, start)}«${rest.slice(start, end)}»${rest.slice(end)}`,
    text,
  );

/** A pattern, and a text with its matches marked as Polars finds them. */
const AS_IN_POLARS = [
  [String.raw`\b(\p{L}+)\b`, "«José» «Жук» a1"],
  [String.raw`\bcaf\b`, "café «caf»"],
  [String.raw`\bé`, "café «é»cole"],
  [String.raw`\b[é-ü]_\b`, "«é_» aé_"],
  [String.raw`\B`, "é«»a 𝒜«»b"],
  [String.raw`e\b`, "e\u0301 «e»"],
  [String.raw`\<.`, "«É»cole «東»京-«x»"],
  [String.raw`.\>`, "caf«é» «a»-"],
  [String.raw`\>a|a\<`, "a a"],
  [String.raw`\b{start-half}-\b{end-half}`, "é- «-» -é"],
  [String.raw`(?-u:\b)a`, "é«a» ba"],
  [String.raw`[\p{L}--[a-z]]+`, "caf«é» «Ж»-"],
  [String.raw`[\w--\d_]+`, "«é»_٣«x»"],
  [String.raw`[\p{Greek}&&\p{Lu}]`, "«Σ»σS"],
  ["[a-é~~c-ü]", "«a»cé«ü»"],
  ["[a-c&&b-d--c]", "a«b»cd"],
  ["(?i)[^[a-ü]--é]", "A«É»«1»"],
  ["(?i)σk", "«Σ\u212a» «ςK»"],
  ["(?x: a + ) b", "«aa b»"],
  ["(?U)a+", "«a»«a»"],
  ["(?mR)a$", "«a»\r\nab"],
  ["[--a][]a]", "«-]»0a"],
  ["a{1001}", `«${"a".repeat(1001)}»a`],
];

const AS_STORED = [
  ["a{", "«a{»"],
  [String.raw`[\w-.]+`, "«é-.» "],
  [String.raw`\Qa.\E+`, "ab«a..»"],
  [String.raw`\040\p{^L}`, " a« 1»"],
];

test.each([...AS_IN_POLARS, ...AS_STORED])("%s finds its matches", (source, expected) => {
  const text = expected.replace(/[«»]/g, "");
  expect(marked(source, text)).toBe(expected);
  expect(new Pattern(source).test(text)).toBe(text !== expected);
});

test.each([
  ["(?<=a)b", "look ahead or behind"],
  [String.raw`(a)\1`, "refer back"],
  ["[z-a]", "ends before it starts"],
  ["a{,3}", "{0,3}"],
  ["*a", "nothing to repeat"],
  [String.raw`\p{Elvish}`, "no property"],
  ["((a{999}){999}){999}", "too large"],
  ["(".repeat(9999), "nested too deeply"],
  [`a${"*".repeat(9999)}`, "nested too deeply"],
])("pattern %# is refused with its reason", (source, reason) => {
  expect(() => new Pattern(source)).toThrow(reason);
});

test("a pattern that would make a backtracker run for ever ends, beside letters that are not ASCII", () => {
  expect(new Pattern(String.raw`\<(é*)*(é|\B)+x`).test("é".repeat(50_000))).toBe(false);
});

test("the two matchers find the same groups", () => {
  const random = new Random(1);
  for (let run = 0; run < 400; run++) {
    const source = generatePattern(random);
    const [pattern, vm] = [new Pattern(source), new PikeVm(parseRegex(source))];
    for (const text of generateTexts(random, 6)) {
      const [match] = pattern.matches(text);
      const slots = vm.find(text, 0);
      const first = slots && slots[2] >= 0 ? text.slice(slots[2], slots[3]) : null;
      expect(match && [match.start, match.end, match.group(1)], source).toEqual(
        slots ? [slots[0], slots[1], first] : undefined,
      );
    }
  }
});

test("matching on bytes finds what matching on strings does", () => {
  const random = new Random(2);
  for (let run = 0; run < 600; run++) {
    const source = generatePattern(random);
    const pattern = new Pattern(source);
    const texts = generateTexts(random, 8);
    const column = textOf(columnFromValues(STRING, [...texts, null]));
    const matches = texts.map((text) => [...pattern.matches(text)]);
    const replaced = matches.map((found, row) =>
      found.reduceRight(
        (text, match) => text.slice(0, match.start) + fillTemplate("<$1$$$0>", match) + text.slice(match.end),
        texts[row],
      ),
    );
    expect(valuesOf(containsPattern(column, pattern)), source).toEqual([
      ...matches.map(({ length }) => length > 0),
      null,
    ]);
    expect(valuesOf(extractGroup(column, pattern, 1)), source).toEqual([
      ...matches.map(([first]) => first?.group(1) ?? null),
      null,
    ]);
    expect(valuesOf(replacePattern(column, pattern, "<$1$$$0>", Infinity)), source).toEqual([...replaced, null]);
  }
});

test("a pattern with more states than are kept still matches", () => {
  const random = new Random(3);
  const pattern = new Pattern("a[ab]{13}$");
  for (let run = 0; run < 20; run++) {
    const text = Array.from({ length: 900 }, () => random.pick(["a", "b"])).join("");
    expect(pattern.test(text)).toBe(text.at(-14) === "a");
  }
});

test("a search of all entries at once finds a text only within one", () => {
  const letters = (maxLength: number) => fc.string({ unit: fc.constantFrom("a", "b", "é"), maxLength });
  const property = fc.property(fc.array(letters(6)), letters(3), (texts, part) => {
    const bits = entriesWith(textOf(columnFromValues(STRING, texts)).strings, new TextEncoder().encode(part));
    expect(texts.map((_, row) => getBit(bits, row) === 1)).toEqual(texts.map((text) => text.includes(part)));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
