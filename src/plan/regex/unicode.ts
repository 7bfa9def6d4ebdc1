import { ANY, type CharSet, difference, intersection, runsOf, span, union } from "./char-set";

// Named sets of characters. Their members come from JavaScript's own tables, so that Floe ships none.

const POSIX = new Map(
  Object.entries({
    alnum: "09AZaz",
    alpha: "AZaz",
    ascii: "\0\x7f",
    blank: "\t\t  ",
    cntrl: "\0\x1f\x7f\x7f",
    digit: "09",
    graph: "!~",
    lower: "az",
    print: " ~",
    punct: "!/:@[`{~",
    space: "\t\r  ",
    upper: "AZ",
    word: "09AZ__az",
    xdigit: "09AFaf",
  }),
);

export function posixClass(name: string): CharSet | undefined {
  const ends = POSIX.get(name);
  return ends === undefined ? undefined : ends.split("").map((end, index) => end.charCodeAt(0) + (index % 2));
}

let samples: string | undefined;

/** Every character that may differ from the one before it. Most planes are all alike but for their last two. */
function sampleText(): string {
  const pieces: string[] = [];
  for (let start = 0; start < ANY[1]; start += 0x800) {
    const isVaried = start < 0x40000 || start === 0xe0000;
    if (isVaried && start !== 0xd800)
      pieces.push(String.fromCodePoint(...Array.from({ length: 0x800 }, (_, index) => start + index)));
    if (!isVaried) pieces.push(String.fromCodePoint(start, start + 0x7fe));
  }
  return pieces.join("");
}

const known = new Map<string, CharSet>();

/** The members of a class in JavaScript's syntax. */
export function membersOf(body: string): CharSet {
  let set = known.get(body);
  if (set === undefined) {
    const pattern = new RegExp(`[${body}]{1,999}`, "gu");
    const text = (samples ??= sampleText());
    const codeAt = (index: number): number => text.codePointAt(index) ?? ANY[1];
    set = union([...text.matchAll(pattern)].map(({ index, 0: run }) => [codeAt(index), codeAt(index + run.length)]));
    known.set(body, set);
  }
  return set;
}

const WORD = String.raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}`;

const SHORT_CLASSES = new Map([
  ["d", { unicode: String.raw`\p{Nd}`, ascii: "digit" }],
  ["s", { unicode: String.raw`\p{White_Space}`, ascii: "space" }],
  ["w", { unicode: WORD, ascii: "word" }],
]);

/** What `\d`, `\s` or `\w` matches. */
export function shortClass(letter: string, isUnicode: boolean): CharSet | undefined {
  const entry = SHORT_CLASSES.get(letter);
  return entry && (isUnicode ? membersOf(entry.unicode) : posixClass(entry.ascii));
}

export function wordCharacters(): CharSet {
  return membersOf(WORD);
}

/** Rust minds neither case nor the marks between words. JavaScript takes one spelling, so the likely ones are tried. */
function spellingsOf(name: string): string[] {
  const words = name.replace(/^\s*is[\s_-]*(?=..)/i, "").match(/[A-Z]?[a-z\d]+|[A-Z]+(?![a-z])/g) ?? [];
  const titled = words.map((word) => word[0].toUpperCase() + word.slice(1).toLowerCase()).join("_");
  const whole = words.join("").toLowerCase();
  const parted = whole.replace(
    /(?<=.)(letter|mark|number|punctuation|symbol|separator|space|category|extensions)$/,
    " $1",
  );
  const retitled = parted.replace(/\b[a-z]/g, (letter) => letter.toUpperCase()).replace(" ", "_");
  return [name, titled, retitled, whole, whole.toUpperCase()].filter((spelling) => /^\w+$/.test(spelling));
}

/** What `\p{name}` or `\p{key=name}` matches. */
export function property(name: string, key?: string): CharSet | undefined {
  const prefixes = key === undefined ? ["", "Script="] : spellingsOf(key).map((spelling) => `${spelling}=`);
  for (const prefix of prefixes) {
    for (const spelling of spellingsOf(name)) {
      try {
        return membersOf(`\\p{${prefix}${spelling}}`);
      } catch {
        // No property has this spelling.
      }
    }
  }
  return undefined;
}

let cased: string | undefined;

/** The set with every character that differs from a member only in case, by Unicode's simple folding. */
export function foldCase(set: CharSet, isUnicode: boolean): CharSet {
  const changing = membersOf(String.raw`\p{Changes_When_Casemapped}`);
  const letters = intersection(set, isUnicode ? changing : (posixClass("alpha") ?? []));
  if (letters.length === 0) return set;
  cased ??= runsOf(changing)
    .map(([first, last]) => String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, at) => first + at)))
    .join("");
  const body = runsOf(letters).map(([first, last]) => `\\u{${first.toString(16)}}-\\u{${last.toString(16)}}`);
  const found = cased.match(new RegExp(`[${body.join("")}]`, "giu")) ?? [];
  const others = union(found.map((letter) => span(letter.codePointAt(0) ?? 0)));
  return union([set, isUnicode ? others : difference(others, [0x80, ANY[1]])]);
}
