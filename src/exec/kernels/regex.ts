import type { RE2JS } from "re2js";
import { ValueError } from "./kernel";

// Rust's regular expressions, which Polars uses, on RE2, which also takes linear time.

let engine: typeof RE2JS | undefined;

export async function loadRegexEngine(): Promise<void> {
  engine ??= (await import("re2js")).RE2JS;
}

const WORD = /[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}]/u;
const SHORT_CLASSES = new Map([
  ["d", /\p{Nd}/u],
  ["s", /\p{White_Space}/u],
  ["w", WORD],
]);
const LAST_CODE_POINT = 0x10ffff;
/** No letter, digit or space lies between the plane of ideographs and the variation selectors, or after those. */
const ASSIGNED = [
  [0, 0x3ffff],
  [0xe0000, 0xe0fff],
];
const classBodies = new Map<string, string>();

function classTest(token: string): RegExp | undefined {
  const name = /^\\p\{([\w=]{3,})\}$/i.exec(token)?.[1];
  for (const property of name === undefined ? [] : [name, `Script=${name}`]) {
    try {
      return new RegExp(`\\p{${property}}`, "u");
    } catch {
      // Not a property that this spelling names.
    }
  }
  return token.length === 2 && token.startsWith("\\") ? SHORT_CLASSES.get(token[1].toLowerCase()) : undefined;
}

/**
 * What goes between square brackets for `\d`, `\s` and `\w`, which in RE2 know only ASCII, and for the long names of
 * `\p`, which it lacks. A capital letter gives the opposite.
 */
function classBody(token: string): string | undefined {
  const test = classBodies.has(token) ? undefined : classTest(token);
  if (test === undefined) return classBodies.get(token);
  const edges: number[] = [];
  for (const [first, last] of ASSIGNED) {
    for (let code = first; code <= last; code++) {
      if (test.test(String.fromCodePoint(code)) !== (edges.length % 2 === 1)) edges.push(code);
    }
  }
  const bounds = token[1] >= "a" ? edges : edges[0] === 0 ? edges.slice(1) : [0, ...edges];
  let body = "";
  for (let i = 0; i < bounds.length; i += 2) {
    body += `\\x{${bounds[i].toString(16)}}-\\x{${((bounds.at(i + 1) ?? LAST_CODE_POINT + 1) - 1).toString(16)}}`;
  }
  classBodies.set(token, body);
  return body;
}

function isForeignLetter(character: string | undefined): boolean {
  return character !== undefined && character > "\x7f" && WORD.test(character);
}

function translate(pattern: string): string {
  const verbose = /^\(\?([a-zA-Z]*)x([a-zA-Z]*)\)/.exec(pattern);
  const source = verbose ? pattern.slice(verbose[0].length) : pattern;
  const spacing = verbose ? /(\\.)|#.*|\s/gu : /(\\.)/gu;
  const tokens =
    source.replaceAll(spacing, "$1").match(/\\[uUpP]\{[\w=]+\}|\\u\w{4}|\\U\w{8}|\\.|\[:\^?\w+:\]|\[\^?\]?|./gsu) ?? [];
  let inClass = false;
  const parts = tokens.map((token, index) => {
    const body = classBody(token);
    if (body !== undefined) return inClass ? body : `[${body}]`;
    if (/^\\[uU]./.test(token)) return `\\x{${token.replaceAll(/^..|[{}]/g, "")}}`;
    // RE2 does not count non-ASCII letters as word characters, so next to one `\b` and `\B` swap meanings.
    const isBoundary = !inClass && /^\\[b<>]$/.test(token);
    if (isBoundary) return [tokens[index - 1], tokens[index + 1]].some(isForeignLetter) ? "\\B" : "\\b";
    const opens = /^\[\^?\]?$/.test(token);
    if (inClass && (opens || ((token === "&" || token === "~") && tokens[index + 1] === token))) {
      throw new SyntaxError("classes within classes are not supported; write \\[ for a bracket");
    }
    if (opens || token === "]") inClass = opens;
    return token;
  });
  const flags = verbose ? verbose[1] + verbose[2] : "";
  return (flags === "" ? "" : `(?${flags})`) + parts.join("");
}

export interface Match {
  start: number;
  end: number;
  group(key: number | string): string | null;
}

export class Pattern {
  private readonly compiled: RE2JS;
  private readonly hasBoundary: boolean;

  constructor(private readonly source: string) {
    if (engine === undefined) throw new Error("The regular expression engine has not been loaded.");
    this.hasBoundary = /\\[bB<>]/.test(source);
    try {
      this.compiled = engine.compile(translate(source));
    } catch (error) {
      const reason = error instanceof Error ? error.message.replace(/^error parsing regexp: |: `.*$/gs, "") : "";
      const advice = "mend it, or match plain text with literal=True";
      throw new ValueError(`${JSON.stringify(source)} is not a valid regular expression (${reason})`, advice);
    }
  }

  test(text: string): boolean {
    return this.compiled.test(this.subject(text));
  }

  /** Matches that do not overlap. As in Rust, an empty match right after another does not count. */
  *matches(text: string): Generator<Match> {
    const matcher = this.compiled.matcher(this.subject(text));
    const names = this.compiled.namedGroups();
    const group = (key: number | string): string | null => {
      const index = typeof key === "number" ? key : Object.hasOwn(names, key) ? names[key] : -1;
      if (index < 0 || index > matcher.groupCount() || matcher.start(index) < 0) return null;
      return text.slice(matcher.start(index), matcher.end(index));
    };
    for (let from = 0, lastEnd = -1; from <= text.length && matcher.find(from);) {
      const [start, end] = [matcher.start(), matcher.end()];
      if (end > lastEnd) yield { start, end, group };
      lastEnd = end;
      from = end > start ? end : end + ((text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1);
    }
  }

  /** RE2's `\b` knows only ASCII words, so other letters that the pattern does not name stand in as `_`. */
  private subject(text: string): string {
    if (!this.hasBoundary || /\\[pP]|_/.test(this.source)) return text;
    const named = this.source.toLowerCase();
    return text.replaceAll(/[\u0080-\ud7ff\ue000-\uffff]/g, (character) =>
      WORD.test(character) && !named.includes(character.toLowerCase()) ? "_" : character,
    );
  }
}

/** Fills in `$1`, `${1}`, `$name` and `$$`. A group that does not exist is empty. */
export function fillTemplate(template: string, match: Match): string {
  return template.replaceAll(/\$(?:\$|\{([^}]*)\}|(\w+))/g, (_, braced?: string, bare?: string) => {
    const key = braced ?? bare;
    return key === undefined ? "$" : (match.group(/^\d+$/.test(key) ? Number(key) : key) ?? "");
  });
}
