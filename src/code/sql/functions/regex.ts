import { RE2JS } from "re2js";
import type { SqlTarget } from "../dialect";
import { refusal } from "../syntax";

// Floe's regular expressions are Rust's. DuckDB runs RE2, whose short classes know only ASCII, and Spark runs Java's.

const WORD = String.raw`\pL\pM\p{Nd}\p{Nl}\p{Pc}\x{200c}\x{200d}\x{24b6}-\x{24e9}`;
const SPACE = String.raw`\t-\r\x{85}\pZ`;
const CLASSES = new Map(Object.entries({ "\\w": WORD, "\\s": SPACE }));
export const WHITE_SPACE = `[${SPACE}]`;

const POSIX = new Map(
  Object.entries({
    alnum: "0-9A-Za-z",
    alpha: "A-Za-z",
    blank: String.raw`\t `,
    digit: "0-9",
    lower: "a-z",
    punct: String.raw`!-/:-@\[-\x60{-~`,
    space: String.raw`\t-\r `,
    upper: "A-Z",
    word: "0-9A-Za-z_",
    xdigit: "0-9A-Fa-f",
  }),
);

const TOKENS =
  /\\[xuUpP]\{[\w=]+\}|\\[pP].|\\u\w{4}|\\U\w{8}|\\.|\[:\^?\w+:\]|\[\^?\]?|\(\?P?<\w+>|\(\?[a-zA-Z-]*[:)]|./gsu;

export interface Regex {
  /** The pattern in the target engine's syntax. */
  source: string;
  /** Each group's name, or an empty text, and whether it can match no characters. The first is the whole match. */
  groups: { name: string; canBeEmpty: boolean }[];
  /** Whether a match can leave a group unmatched. */
  hasOptionalParts: boolean;
}

function unsupported(pattern: string, what: string): Error {
  return refusal(`the regular expression "${pattern}" has ${what}; write it another way`);
}

function tokensOf(pattern: string): string[] {
  const verbose = /^\(\?([a-zA-Z]*)x([a-zA-Z]*)\)/.exec(pattern);
  if (!verbose) return pattern.match(TOKENS) ?? [];
  const flags = verbose[1] + verbose[2];
  return tokensOf((flags && `(?${flags})`) + pattern.slice(verbose[0].length).replace(/(\\.)|#.*|\s/gu, "$1"));
}

/** A token in the syntax that RE2 and Java share, or undefined where they share none. */
function portable(token: string, inClass: boolean): string | undefined {
  if (token === "\\d" || token === "\\D") return `\\${token === "\\d" ? "p" : "P"}{Nd}`;
  const body = CLASSES.get(token.toLowerCase());
  if (body !== undefined) {
    const isOpposite = token !== token.toLowerCase();
    return inClass ? (isOpposite ? undefined : body) : `[${isOpposite ? "^" : ""}${body}]`;
  }
  if (/^\\[uU]./.test(token)) return `\\x{${token.replace(/^..|[{}]/g, "")}}`;
  if (token === "\\v") return "\\x0b";
  if (token.startsWith("[:")) return inClass ? POSIX.get(token.slice(2, -2)) : undefined;
  if (/^\\[<>]$|^\(\?.*U.*[:)]$/.test(token)) return undefined;
  return /^\(\?P?</.test(token) && !inClass ? "(" : token;
}

/** `(?U)` has made Java's short classes Unicode's, and `(?d)` has left it one kind of line end. */
function forJava(token: string, inClass: boolean, isMultiline: boolean): string | undefined {
  if (/^\\[dsw]$/i.test(token)) return token;
  if (token === "$" && !inClass && !isMultiline) return "\\z";
  return portable(token, inClass)?.replace(/^(\\p\{)(?=\w{3,}\})/i, "$1Is");
}

/** RE2 has the scripts, and the general categories by their short names. */
function isInRe2(property: string): boolean {
  const name = property.slice(3, -1);
  try {
    return name.length <= 2 || new RegExp(`\\p{Script=${name}}`, "u").unicode;
  } catch {
    return false;
  }
}

function canBeEmpty(tokens: string[]): boolean {
  // Assertions such as `^` and `\b` are assumed to hold.
  return RE2JS.compile(tokens.map((token) => (/^\\[bB]$/.test(token) ? "(?:)" : token)).join("")).matches("");
}

export function translateRegex(pattern: string, target: SqlTarget): Regex {
  const tokens = tokensOf(pattern);
  const flagged = (letter: string): number[] =>
    tokens.flatMap((token, index) => (/^\(\?[a-z-]+[:)]$/.test(token) && token.includes(letter) ? [index] : []));
  const isMultiline = flagged("m").length > 0;
  if (target === "spark" && flagged("m").some((index) => index > 0 || /[-:]/.test(tokens[index])))
    throw unsupported(pattern, "the flag m for only a part of it");
  const [forRe2, written]: string[][] = [[], []];
  const spans = [{ name: "", start: 0, end: tokens.length }];
  const open: (typeof spans)[number][] = [];
  let [inClass, hasOptionalParts] = [false, false];
  for (const [index, token] of tokens.entries()) {
    const opensClass = /^\[\^?\]?$/.test(token);
    if (inClass && (opensClass || (token === "&" && tokens[index + 1] === "&")))
      throw unsupported(pattern, "a class within a class");
    if (target === "duckdb" && /^\\[bB]$/.test(token))
      throw unsupported(pattern, `${token}, which in DuckDB knows only ASCII letters`);
    const spelled = target === "spark" ? forJava(token, inClass, isMultiline) : portable(token, inClass);
    if (spelled === undefined) throw unsupported(pattern, inClass ? `${token} within a class` : token);
    written.push(spelled);
    const isProperty = /^\\p\{/i.test(token);
    if (target === "duckdb" && isProperty && !isInRe2(token)) throw unsupported(pattern, `${token}, which RE2 lacks`);
    forRe2.push(isProperty ? "\\pL" : (portable(token, inClass) ?? token));
    if (opensClass || token === "]") inClass = opensClass;
    if (inClass) continue;
    if (token.startsWith("(") && !token.endsWith(")")) {
      const span = { name: /<(\w+)>/.exec(token)?.[1] ?? "", start: index, end: index };
      open.push(span);
      if (!token.endsWith(":")) spans.push(span);
    }
    const closed = token === ")" ? open.pop() : undefined;
    if (closed) closed.end = index + 1;
    hasOptionalParts ||= token === "|" || (token === ")" && /^[?*{]$/.test(tokens.at(index + 1) ?? ""));
  }
  try {
    const groups = spans.map(({ name, start, end }) => ({ name, canBeEmpty: canBeEmpty(forRe2.slice(start, end)) }));
    return { source: (target === "spark" ? "(?Ud)" : "") + written.join(""), groups, hasOptionalParts };
  } catch (error) {
    const reason = error instanceof Error ? error.message.replace(/^error parsing regexp: |: `.*$/gs, "") : "";
    throw unsupported(pattern, `a fault (${reason})`);
  }
}

/** Reads `$1`, `${1}`, `$name` and `$$`. A group that does not exist is empty. */
export function readTemplate(template: string, { groups }: Regex): (string | number)[] {
  return [...template.matchAll(/\$(?:\$|\{([^}]*)\}|(\w+))|\$|[^$]+/g)].map(([text, braced, plain]) => {
    const key: string | undefined = braced ?? plain;
    if (key === undefined) return text === "$$" ? "$" : text;
    const index = /^\d+$/.test(key) ? Number(key) : groups.findIndex(({ name }) => name !== "" && name === key);
    return index >= 0 && index < groups.length ? index : "";
  });
}
