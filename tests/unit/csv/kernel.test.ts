import fc from "fast-check";
import code from "virtual:scan-kernel";
import { afterAll, expect, test } from "vitest";
import { ColumnConverter } from "../../../src/formats/csv/convert/converter";
import { Kernel, kernel, loadKernel } from "../../../src/formats/csv/kernel/kernel";
import { findMarksPlainly } from "../../../src/formats/csv/marks";
import { RowSplitter } from "../../../src/formats/csv/rows";
import { sketchRows } from "../../../src/formats/csv/sketch";
import { valuesOf } from "../../../src/table/column";
import { BOOLEAN, DATE, DATETIME, DURATION, FLOAT64, INT64, STRING, TIME } from "../../../src/table/types";

const COMMAS = {
  separator: 0x2c,
  quote: 0x22,
  backslashEscapes: false,
  skipSpaces: false,
  comment: null,
  quotedEmptyIsNull: false,
};
const READING = { mark: ".", order: null, dateFormat: null, isChosen: false, isOpen: false, nullValues: [] };
const RUNS = Number(process.env.FLOE_FUZZ_RUNS ?? 400);

afterAll(() => loadKernel(code));

/** All that a scan learns from each text, with the kernel and then without it. */
function bothWays(scans) {
  return [code, null].map((given) => {
    loadKernel(given);
    expect(kernel === null).toBe(given === null);
    return scans.map(({ bytes, syntax, width, reading, isLast = true, stop = Infinity, plan = null }) => {
      const splitter = new RowSplitter(syntax, width, "truncate", plan);
      const { rows, taken } = splitter.split(bytes.slice(), isLast, stop, Infinity, 0);
      const sketch = sketchRows(rows, width);
      const columns = Array.from({ length: width }, (_, index) => {
        const converter = new ColumnConverter(index, { ...READING, knowsNullWords: true, ...reading });
        return [valuesOf(converter.convert(rows)), converter.findings];
      });
      return { taken, lines: [...rows.lines.subarray(0, rows.count)], facts: splitter.facts, sketch, columns };
    });
  });
}

function expectAgreement(arbitrary, seed: number) {
  const scans = fc.sample(arbitrary, { seed, numRuns: RUNS });
  const [fast, plain] = bothWays(scans);
  scans.forEach(({ bytes }, i) => expect(fast[i], JSON.stringify(Buffer.from(bytes).toString())).toEqual(plain[i]));
}

/** One column of the given cells, beside another so that empty ones count. */
function columnOf(cell: fc.Arbitrary<string>, reading) {
  return fc.record({
    bytes: fc
      .array(fc.tuple(cell, fc.boolean()), { maxLength: 60, size: "max" })
      .map((cells) =>
        Uint8Array.from(
          Buffer.from(cells.map(([text, quoted]) => (quoted ? `"${text}";1\n` : `${text};1\n`)).join("")),
        ),
      ),
    syntax: fc.constant({ ...COMMAS, separator: 0x3b }),
    width: fc.constant(2),
    reading,
  });
}

/** Mostly the text itself; now and then with one character changed, added or left out. */
function spoilt(text) {
  const slip = fc.tuple(fc.nat(40), fc.nat(1), fc.constantFrom("", "0", "9", "/", ":", ".", ",", "-", " ", "e", "é"));
  return fc
    .tuple(text, fc.oneof({ weight: 3, arbitrary: fc.constant([0, 0, ""]) }, slip))
    .map(([whole, [place, cut, extra]]) => {
      const at = place % (whole.length + 1);
      return whole.slice(0, at) + extra + whole.slice(at + cut);
    });
}

const digits = (most: number) =>
  fc.string({ unit: fc.constantFrom(...Array.from("0123456789")), maxLength: most, size: "max" });
const two = (most: number) => fc.nat(most).map((value) => String(value).padStart(2, "0"));
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(""));
const maybe = (...parts) => fc.oneof(fc.constant(""), joined(...parts));

test("the kernel finds the same marks as the TypeScript scanner", () => {
  const simd = new Kernel(code);
  const byte = fc.oneof(fc.constantFrom(0x2c, 0x22, 0x0a, 0x0d, 0x3b), fc.nat(255));
  const bytes = fc.oneof(
    fc.array(byte, { maxLength: 400, size: "max" }),
    fc.nat(70_000).map((length) => Array(length).fill(0x2c)),
  );
  fc.assert(
    fc.property(
      bytes,
      fc.constantFrom(0x2c, 0x3b, 0x09),
      fc.constantFrom(0x22, 0x27, -1),
      (values, separator, quote) => {
        const given = [Uint8Array.from(values), { ...COMMAS, separator, quote }] as const;
        const [got, wanted] = [simd.findMarks(...given), findMarksPlainly(...given)].map(({ offsets, end }) =>
          offsets.subarray(0, end + 1).join(),
        );
        expect(got).toBe(wanted);
      },
    ),
    { seed: 7, numRuns: 200 },
  );
});

test("records are split and unquoted the same with the kernel as without", () => {
  const inner = fc.string({
    unit: fc.constantFrom("a", ",", '""', "\n", "\r\n", "\r", "\\", '\\"', " ", "é"),
    maxLength: 4,
  });
  const field = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom("", "a", "bc", "0123456789abcdefg", " ") },
    { weight: 6, arbitrary: inner.map((text) => `"${text}"`) },
    fc.constantFrom('"', 'a"b', '"a"b', '"a" ', ' "a"', "#", "#!", "\t", ",", "\n"),
  );
  const scan = fc.integer({ min: 1, max: 3 }).chain((width) => {
    const record = fc.tuple(
      fc.array(field, { minLength: width, maxLength: width }),
      fc.constantFrom("\n", "\n", "\r\n", "\r\n", "\r"),
    );
    return fc.record({
      bytes: fc.tuple(fc.array(record, { maxLength: 12 }), fc.nat(3)).map(([records, cut]) => {
        const bytes = Buffer.from(records.map(([fields, end]) => fields.join(",") + end).join(""));
        return Uint8Array.from(bytes.subarray(0, Math.max(0, bytes.length - cut)));
      }),
      syntax: fc.record({
        separator: fc.constant(0x2c),
        quote: fc.constantFrom(0x22, 0x22, 0x22, -1),
        backslashEscapes: fc.boolean(),
        skipSpaces: fc.boolean(),
        comment: fc.constantFrom(null, Uint8Array.of(0x23, 0x21)),
      }),
      width: fc.constant(width),
      reading: fc.constant({ type: STRING }),
      isLast: fc.boolean(),
      stop: fc.oneof(fc.constant(Infinity), fc.nat(60)),
    });
  });
  for (const seed of [1, 2, 3, 4, 5]) expectAgreement(scan, seed);
});

test("numbers are read the same with the kernel as without", () => {
  const number = fc.oneof(
    joined(maybe("-"), digits(18)),
    joined(maybe("-"), digits(4), fc.constantFrom(".", ","), digits(4)),
    joined(maybe("-"), fc.nat(), ".", digits(12)),
    joined(fc.constantFrom("0.", "0.000", "0.00000000", "7."), digits(19)),
    fc.double({ min: -1e9, max: 1e9 }).map(String),
    fc.constantFrom("", "NA", "9007199254740991", "9007199254740993", "9007199254740993.0", "-0", "-0.0"),
  );
  const reading = fc.record({
    type: fc.constantFrom(INT64, FLOAT64, FLOAT64),
    mark: fc.constantFrom(".", ".", ",", null),
    nullValues: fc.constantFrom([], ["0", "7"]),
  });
  expectAgreement(columnOf(spoilt(number), reading), 6);
});

test("amounts, read by their templates, are the same with the kernel as without", () => {
  const body = fc.oneof(
    digits(16),
    joined(
      fc.nat(999),
      maybe(fc.constantFrom(",", ".", " ", "\u202f"), two(99), fc.nat(9)),
      maybe(fc.constantFrom(".", ","), two(99)),
    ),
    joined(fc.nat(300), ".", fc.integer({ min: 200, max: 300 }), ".200.200"),
    fc.constant("-"),
  );
  const wrappers = [
    "$#",
    "-$#",
    "($#)",
    "# €",
    "−#\u00a0kr.",
    "#-",
    "# %",
    "# CR",
    "# DR",
    "#,-",
    " # ",
    "#",
    "-#",
    "# p",
    "R#",
  ];
  const amount = fc.tuple(fc.constantFrom(...wrappers), body).map(([wrapper, text]) => wrapper.replace("#", text));
  const reading = fc.record({
    type: fc.constantFrom(INT64, FLOAT64, FLOAT64, STRING),
    rules: fc.constantFrom(1, 2, 2, 2),
    mark: fc.constantFrom(".", ",", null),
    negativeSide: fc.constantFrom("CR", "DR"),
    eitherMark: fc.constantFrom(false, false, true),
    split: fc.constantFrom(undefined, undefined, "number", "tag"),
    watchesTwins: fc.boolean(),
    isOpen: fc.boolean(),
  });
  // Other digits in the same places give cells that share a template.
  const alike = fc.tuple(fc.array(amount, { minLength: 1, maxLength: 4 }), fc.boolean()).chain(([models, isClean]) => {
    const cell = fc.tuple(fc.constantFrom(...models), digits(16)).map(([model, others]) => {
      let at = 0;
      return model.replace(/\d/g, (digit) => others[at++] ?? digit);
    });
    return columnOf(isClean ? cell : spoilt(cell), reading);
  });
  expectAgreement(alike, 11);
});

test("dates and times are read the same with the kernel as without", () => {
  const zone = fc.oneof(maybe("Z"), joined(fc.constantFrom("+", "-"), two(24), ":", two(60)));
  const time = maybe(
    fc.constantFrom(" ", "T"),
    two(24),
    ":",
    two(60),
    maybe(":", two(60), maybe(".", digits(9))),
    zone,
  );
  const date = joined(fc.integer({ min: 1895, max: 2105 }), "-", two(13), "-", two(32), time);
  expectAgreement(
    columnOf(
      spoilt(date),
      fc.record({
        type: fc.constantFrom(DATE, DATETIME, DATETIME),
        keepsClock: fc.boolean(),
        rules: fc.constantFrom(1, 2),
      }),
    ),
    7,
  );
});

test("times of day and durations are read the same with the kernel as without", () => {
  const half = maybe(maybe(" "), fc.constantFrom("AM", "pm"));
  const clock = joined(
    fc.oneof(two(26), fc.nat(120)),
    ":",
    fc.oneof(fc.constant("00"), two(60)),
    maybe(":", two(60), maybe(".", digits(9))),
    half,
  );
  const reading = fc.record({ type: fc.constantFrom(TIME, DURATION), rules: fc.constant(2) });
  expectAgreement(columnOf(spoilt(clock), reading), 14);
});

test("dates in other spellings, read once each, are the same with the kernel as without", () => {
  const date = spoilt(fc.constantFrom("5.1.2024", "03/04/2024", "25/12/2024", "12/25/2024", "5 Jan 2024", "NA", ""));
  const reading = fc.record({
    type: fc.constantFrom(DATE, DATETIME),
    order: fc.constantFrom("dmy", "mdy", null),
    dateFormat: fc.constantFrom(null, "%d/%m/%Y"),
  });
  expectAgreement(columnOf(date, reading), 10);
});

test("booleans and text are read the same with the kernel as without", () => {
  const boolean = spoilt(fc.constantFrom("true", "FALSE", "True", "false", "", "NA"));
  expectAgreement(columnOf(boolean, fc.constant({ type: BOOLEAN })), 8);
  const text = spoilt(fc.constantFrom(0, 7, 15, 16, 17, 32, 33, 50, 95).map((length) => "x".repeat(length)));
  expectAgreement(
    columnOf(
      fc.oneof(text, fc.constantFrom("\0", "a\0", "a", "\u00a0a", "a\u00a0", "à", "=1")),
      fc.constant({ type: STRING }),
    ),
    9,
  );
});

test("text with more values than a dictionary takes is kept whole", () => {
  const texts = Array.from({ length: 3000 }, (_, i) => `k${i % 1500}`);
  const bytes = Uint8Array.from(Buffer.from(texts.join("\n")));
  const [[fast]] = bothWays([{ bytes, syntax: COMMAS, width: 1, reading: { type: STRING } }]);
  expect(fast.columns[0][0]).toEqual(texts);
});

test("a dictionary carried from chunk to chunk gives each row its own text, also once it fills up", () => {
  loadKernel(code);
  const converter = new ColumnConverter(0, { ...READING, type: STRING, knowsNullWords: true });
  const named = (from: number, to: number) =>
    Array.from({ length: to - from }, (_, i) => `${"long ".repeat(i % 9)}${from + i}`);
  const chunks = [[null], named(0, 600), named(0, 9), named(600, 1200), [null, ...named(1190, 1300)]];
  const columns = chunks.map((texts) => {
    const bytes = Uint8Array.from(Buffer.from(texts.map((text) => `${text ?? ""},1\n`).join("")));
    return converter.convert(new RowSplitter(COMMAS, 2, "error").split(bytes, true, Infinity, Infinity).rows);
  });
  expect(columns.map(valuesOf)).toEqual(chunks);
  expect(columns[2].strings).toBe(columns[1].strings);
});

test("the same rows stand out, and amounts add up alike", () => {
  const label = fc.constantFrom(
    "Total",
    "N Total:",
    " Summe",
    "合計",
    "ИТОГО",
    "Opening balance",
    "k",
    "Totally",
    "a b",
    "",
    "Gesamtergebnis",
  );
  const amount = fc.constantFrom("1", "-2.5", "($1,200.25)", "−3", "", "n/a", "n", "7.", "€ 4");
  const quoted = (cell) => fc.tuple(spoilt(cell), fc.boolean()).map(([text, is]) => (is ? `"${text}"` : text));
  const figures = [{ index: 1, letters: 0, isAmount: true }];
  const plan = fc.constantFrom(-1, 1).map((probeColumn) => ({
    header: ["k", "n"],
    figures,
    filledColumns: [0, 1],
    labelColumns: [0],
    keyColumn: 0,
    probeColumn,
    probeStarts: [0x2d],
    thoroughFrom: null,
    edges: [0, null],
    leftOutKinds: ["total", "header"],
    exceptions: [],
    summed: [{ index: 1, mark: 0x2e, precision: 0.01 }],
  }));
  expectAgreement(
    fc.record({
      bytes: fc
        .array(joined(quoted(label), ";", quoted(amount), "\n"), { maxLength: 30, size: "max" })
        .map((rows) => Uint8Array.from(Buffer.from(rows.join("")))),
      syntax: fc.boolean().map((quotedEmptyIsNull) => ({ ...COMMAS, separator: 0x3b, quotedEmptyIsNull })),
      width: fc.constant(2),
      reading: fc.constant({ type: STRING }),
      plan,
    }),
    21,
  );
});
