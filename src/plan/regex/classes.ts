import { type CharSet, complement, difference, intersection, span, symmetricDifference, union } from "./char-set";
import type { Cursor } from "./cursor";
import { foldCase, posixClass, property, shortClass } from "./unicode";

// The parts of a pattern that match one character.

const CONTROLS = new Map(Object.entries({ a: 7, f: 12, n: 10, r: 13, t: 9, v: 11 }));
const OPERATIONS = new Map(Object.entries({ "&&": intersection, "--": difference, "~~": symmetricDifference }));

export function inAnyCase(set: CharSet, { flags }: Cursor): CharSet {
  return flags.has("i") ? foldCase(set, flags.has("u")) : set;
}

/** Case is folded first, so that `(?i)[^a]` matches neither a nor A. */
function finish(set: CharSet, isNegated: boolean, cursor: Cursor): CharSet {
  return isNegated ? complement(inAnyCase(set, cursor)) : inAnyCase(set, cursor);
}

function readNamedClass(cursor: Cursor): CharSet | undefined {
  const letter = cursor.take(/\\([dsw])/iy)?.[1];
  const short = letter === undefined ? undefined : shortClass(letter.toLowerCase(), cursor.flags.has("u"));
  if (short) return letter === letter?.toLowerCase() ? short : complement(short);
  const found = cursor.take(/\\(p)(?:\{(\^?)(?:([^}=:!]*)(!=|[=:]))?([^}]*)\}|([a-z]))/iy);
  if (!found) return undefined;
  const [text, p, caret, key, relation, name, initial] = found;
  const set = property(name ?? initial, key);
  if (!set) throw new SyntaxError(`${text} is no property that Floe knows`);
  return finish(set, [p === "P", caret === "^", relation === "!="].filter(Boolean).length % 2 === 1, cursor);
}

function readCharacter(cursor: Cursor): number {
  const plain = cursor.take(/[^\\]|\\[^\dA-Za-z<>\x80-\u{10ffff}]/uy)?.[0];
  if (plain !== undefined) return plain.codePointAt(plain.startsWith("\\") ? 1 : 0) ?? 0;
  const hex = cursor.take(/\\(?:[xuU]\{\p{AHex}+\}|x\p{AHex}{2}|u\p{AHex}{4}|U\p{AHex}{8})/uy)?.[0];
  if (hex !== undefined) {
    const code = Number.parseInt(hex.replace(/^..\{?/, ""), 16);
    if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) throw new SyntaxError(`${hex} is no character`);
    return code;
  }
  const octal = cursor.take(/\\(0[0-7]{0,2}|[1-7][0-7]{1,2})/y)?.[1];
  if (octal !== undefined) return Number.parseInt(octal, 8);
  const letter = cursor.take(/\\(.)/suy)?.[1];
  const control = CONTROLS.get(letter ?? "");
  if (control !== undefined) return control;
  if (letter === undefined) throw new SyntaxError("it ends too soon");
  throw new SyntaxError(/\d/.test(letter) ? "it cannot refer back to a group" : `\\${letter} means nothing here`);
}

function readItem(cursor: Cursor): CharSet {
  const start = cursor.at;
  const [, caret, name = ""] = cursor.take(/\[:(\^?)([a-z]+):\]/y) ?? [];
  const posix = posixClass(name);
  if (posix) return finish(posix, caret === "^", cursor);
  cursor.at = start;
  const set = cursor.take(/\[/y) ? readBrackets(cursor) : readNamedClass(cursor);
  if (set) return set;
  const first = readCharacter(cursor);
  cursor.skipSpaces();
  const dash = cursor.at;
  if (cursor.take(/-/y)) cursor.skipSpaces();
  if (cursor.at === dash || cursor.sees(/[\]-]/y)) {
    cursor.at = dash;
    return inAnyCase(span(first), cursor);
  }
  const last = readCharacter(cursor);
  if (last < first) throw new SyntaxError("a range ends before it starts");
  return inAnyCase(span(first, last), cursor);
}

/** Reads on from an opening bracket. The operations bind alike, from the left, and less tightly than a list does. */
function readBrackets(cursor: Cursor): CharSet {
  return cursor.nested(() => {
    cursor.skipSpaces();
    const isNegated = cursor.take(/\^/y) !== null;
    cursor.skipSpaces();
    const leading = cursor.take(/-+|\]/y)?.[0];
    let items = leading === undefined ? [] : [span(leading.charCodeAt(0))];
    let apply = (right: CharSet): CharSet => right;
    for (cursor.skipSpaces(); !cursor.take(/\]/y); cursor.skipSpaces()) {
      if (cursor.sees(/$/y)) throw new SyntaxError("missing closing ]");
      const operation = OPERATIONS.get(cursor.take(/&&|--|~~/y)?.[0] ?? "");
      if (operation) {
        const left = apply(union(items));
        [apply, items] = [(right) => operation(left, right), []];
      } else {
        items.push(readItem(cursor));
      }
    }
    return isNegated ? complement(apply(union(items))) : apply(union(items));
  });
}

/** A class, an escape or a plain character. */
export function readSet(cursor: Cursor): CharSet {
  if (cursor.take(/\[/y)) return readBrackets(cursor);
  return readNamedClass(cursor) ?? inAnyCase(span(readCharacter(cursor)), cursor);
}
