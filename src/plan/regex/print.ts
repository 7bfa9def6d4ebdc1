import { ANY, type CharSet, complement, runsOf } from "./char-set";
import type { Assertion, RegexNode } from "./tree";

// A pattern in the syntax that RE2 and Java share, with no flag and no short class.

export interface RegexSyntax {
  set(set: CharSet): string;
  assertion(assertion: Assertion, spelling: string): string;
}

const CONTROLS = new Map(Object.entries({ "\t": "\\t", "\n": "\\n", "\r": "\\r" }));

function printCharacter(code: number, special: RegExp): string {
  const character = String.fromCodePoint(code);
  if (special.test(character)) return `\\${character}`;
  const isLegible = code <= 0xffff && /[ -~\p{L}]/u.test(character);
  return isLegible ? character : (CONTROLS.get(character) ?? `\\x{${code.toString(16)}}`);
}

/** What goes between square brackets. */
export function printRuns(set: CharSet): string {
  const print = (code: number): string => printCharacter(code, /[\\[\]^&-]/);
  return runsOf(set)
    .map(([first, last]) => print(first) + (last > first + 1 ? "-" : "") + (last > first ? print(last) : ""))
    .join("");
}

export function printSet(set: CharSet): string {
  if (set.length === 2 && set[1] === set[0] + 1) return printCharacter(set[0], /[\\^$.|?*+()[\]{}]/);
  const others = complement(set);
  if (others.length === 0) return "(?s:.)";
  return set.length === 0 || set.at(-1) === ANY[1] ? `[^${printRuns(others)}]` : `[${printRuns(set)}]`;
}

/** RE2's spelling, if it has one. Its words are of ASCII letters alone. */
export function re2Assertion(assertion: Assertion): string | undefined {
  if (assertion.kind === "word")
    return assertion.edge === "boundary" ? "\\b" : assertion.edge === "inside" ? "\\B" : undefined;
  if (assertion.kind === "text") return assertion.edge === "start" ? "^" : "$";
  return assertion.isCrlf ? undefined : assertion.edge === "start" ? "(?m:^)" : "(?m:$)";
}

function printCount(min: number, max: number): string {
  if (max === Infinity) return min === 0 ? "*" : min === 1 ? "+" : `{${min},}`;
  return min === max ? `{${min}}` : max === 1 ? "?" : `{${min},${max}}`;
}

export function printRegex(node: RegexNode, syntax: RegexSyntax): string {
  const print = (part: RegexNode, isBare = true): string =>
    isBare ? printRegex(part, syntax) : `(?:${printRegex(part, syntax)})`;
  switch (node.kind) {
    case "set":
      return syntax.set(node.set);
    case "assertion":
      return syntax.assertion(node.assertion, node.spelling);
    case "group":
      return `(${print(node.body)})`;
    case "repeat": {
      const { body, min, max, isGreedy } = node;
      return print(body, body.kind === "set" || body.kind === "group") + printCount(min, max) + (isGreedy ? "" : "?");
    }
    case "sequence":
      return node.parts.map((part) => print(part, part.kind !== "choice")).join("");
    case "choice":
      return node.parts.map((part) => print(part)).join("|");
  }
}
