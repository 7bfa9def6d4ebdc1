import { ANY, complement, span, union } from "./char-set";
import { inAnyCase, readSet } from "./classes";
import { Cursor } from "./cursor";
import type { Assertion, RegexNode, RegexTree, WordEdge } from "./tree";

// The syntax of Rust's regex crate, which Polars uses. Stored queries may also hold a few spellings that Rust rejects,
// and those keep their usual meaning: a brace that starts no count, `[\w-.]`, `\Q...\E`, octal escapes and `\p{^L}`.

const WORD_EDGES = new Map<string, WordEdge>([
  ["\\b", "boundary"],
  ["\\B", "inside"],
  ["\\<", "start"],
  ["\\>", "end"],
  ["\\b{start}", "start"],
  ["\\b{end}", "end"],
  ["\\b{start-half}", "startHalf"],
  ["\\b{end-half}", "endHalf"],
]);

function assertionOf(spelling: string, { flags }: Cursor): Assertion {
  const wordEdge = WORD_EDGES.get(spelling);
  if (wordEdge) return { kind: "word", edge: wordEdge, isUnicode: flags.has("u") };
  const edge = spelling === "^" || spelling === "\\A" ? "start" : "end";
  return spelling.length === 1 && flags.has("m")
    ? { kind: "line", edge, isCrlf: flags.has("R") }
    : { kind: "text", edge };
}

function readCount(cursor: Cursor): [min: number, max: number] | undefined {
  const sign = cursor.take(/[*+?]/y)?.[0];
  if (sign !== undefined) return [sign === "+" ? 1 : 0, sign === "?" ? 1 : Infinity];
  if (cursor.sees(/\{,\d+\}/y)) throw new SyntaxError("a count needs its least, as in {0,3}");
  const found = cursor.take(/\{\s*(\d+)\s*(?:(,)\s*(\d*)\s*)?\}/y);
  if (!found) return undefined;
  const [, least, comma, most] = found;
  const [min, max] = [Number(least), comma ? Number(most || Infinity) : Number(least)];
  if (max < min) throw new SyntaxError("a count ends before it starts");
  return [min, max];
}

function setFlags(cursor: Cursor, letters: string): void {
  if (!/^[imsxuUR]*(-[imsxuUR]+)?$/.test(letters)) throw new SyntaxError(`(?${letters} has a flag that does not exist`);
  const [on, off = ""] = letters.split("-");
  cursor.flags = new Set([...cursor.flags, ...on.split("")].filter((flag) => !off.includes(flag)));
}

/** Reads on from an opening parenthesis. */
function readGroup(cursor: Cursor, names: string[]): RegexNode {
  const outer = cursor.flags;
  cursor.skipSpaces();
  if (cursor.sees(/\?<?[=!]/y)) throw new SyntaxError("it cannot look ahead or behind");
  const letters = cursor.take(/\?([a-zA-Z-]*):/y)?.[1];
  const name = letters === undefined ? (cursor.take(/\?P?<([\p{L}\p{N}_.[\]]+)>/uy)?.[1] ?? "") : "";
  if (name !== "" && names.includes(name)) throw new SyntaxError(`two groups are named ${name}`);
  const index = letters === undefined ? names.push(name) - 1 : undefined;
  setFlags(cursor, letters ?? "");
  const body = cursor.nested(() => readChoice(cursor, names));
  if (!cursor.take(/\)/y)) throw new SyntaxError("missing closing )");
  cursor.flags = outer;
  return index === undefined ? body : { kind: "group", index, body };
}

function readAtoms(cursor: Cursor, names: string[]): RegexNode[] {
  if (cursor.take(/\(/y)) return [readGroup(cursor, names)];
  const spelling = cursor.take(/[$^]|\\b\{(?:start|end)(?:-half)?\}|\\[AzbB<>]/y)?.[0];
  if (spelling !== undefined) return [{ kind: "assertion", assertion: assertionOf(spelling, cursor), spelling }];
  const quoted = cursor.take(/\\Q(.*?)(?:\\E|$)/sy)?.[1];
  if (quoted !== undefined)
    return Array.from(quoted, (letter) => ({ kind: "set", set: inAnyCase(span(letter.codePointAt(0) ?? 0), cursor) }));
  if (!cursor.take(/\./y)) return [{ kind: "set", set: readSet(cursor) }];
  const lineEnds = cursor.flags.has("R") ? union([span(10), span(13)]) : span(10);
  return [{ kind: "set", set: cursor.flags.has("s") ? ANY : complement(lineEnds) }];
}

function readRepeats(cursor: Cursor, body: RegexNode): RegexNode {
  cursor.skipSpaces();
  const count = readCount(cursor);
  if (!count) return body;
  const isGreedy = (cursor.take(/\?/y) !== null) === cursor.flags.has("U");
  return cursor.nested(() => readRepeats(cursor, { kind: "repeat", min: count[0], max: count[1], isGreedy, body }));
}

function readSequence(cursor: Cursor, names: string[]): RegexNode {
  const parts: RegexNode[] = [];
  for (cursor.skipSpaces(); !cursor.sees(/[|)]|$/y); cursor.skipSpaces()) {
    if (readCount(cursor)) throw new SyntaxError("there is nothing to repeat");
    const letters = cursor.take(/\(\?([a-zA-Z-]*)\)/y)?.[1];
    if (letters !== undefined) setFlags(cursor, letters);
    const atoms = letters === undefined ? readAtoms(cursor, names) : [];
    for (const [index, atom] of atoms.entries())
      parts.push(index === atoms.length - 1 ? readRepeats(cursor, atom) : atom);
  }
  return parts.length === 1 ? parts[0] : { kind: "sequence", parts };
}

function readChoice(cursor: Cursor, names: string[]): RegexNode {
  const parts = [readSequence(cursor, names)];
  while (cursor.take(/\|/y)) parts.push(readSequence(cursor, names));
  return parts.length === 1 ? parts[0] : { kind: "choice", parts };
}

/** Throws a `SyntaxError` whose message is a phrase on what is wrong. */
export function parseRegex(source: string): RegexTree {
  const [cursor, names] = [new Cursor(source), [""]];
  const root = readChoice(cursor, names);
  if (cursor.at < source.length) throw new SyntaxError("unexpected )");
  return { root, names };
}
