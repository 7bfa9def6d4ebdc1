import { emptyBitmap, setBit } from "../../table/bitmap";
import { StringsBuilder } from "../../table/build";
import { type Column, listColumn, textColumn } from "../../table/column";
import { checkItemCount } from "../../table/limits";
import type { Pattern } from "../regex/pattern";
import { perEntry } from "./entries";
import { isSet, type KernelMaker, maskOf, textOf, validityOf, ValueError } from "./kernel";
import { patternCache } from "./patterns";
import { skipCharacters, stringsOf } from "./text";

/** Gives the pieces of one row to the builder, or returns false if the row is null. */
type Splitter = (row: number, pieces: StringsBuilder) => boolean;

function buildLists(length: number, split: Splitter): Column {
  const pieces = new StringsBuilder(2 * length + 1);
  const [offsets, validity] = [new Int32Array(length + 1), emptyBitmap(length)];
  let nulls = 0;
  for (let row = 0; row < length; row++) {
    if (split(row, pieces)) setBit(validity, row);
    else nulls++;
    checkItemCount((offsets[row + 1] = pieces.count));
  }
  return listColumn(offsets, textColumn(pieces.finish(), null, null), nulls === 0 ? null : validity);
}

/** Where `separator[from .. to]` next stands in `bytes[start .. end]`, or -1. */
function indexOfBytes(
  bytes: Uint8Array,
  start: number,
  end: number,
  separator: Uint8Array,
  from: number,
  to: number,
): number {
  const size = to - from;
  for (let at = start; at + size <= end; at++) {
    let same = 0;
    while (same < size && bytes[at + same] === separator[from + same]) same++;
    if (same === size) return at;
  }
  return -1;
}

function plainSplitter(args: Column[], length: number, inclusive: boolean): Splitter {
  const [{ bytes, offsets }, by] = args.map((arg) => textOf(arg).strings);
  const [textMask, byMask] = args.map(maskOf);
  const validity = validityOf(args, length);
  return (row, pieces) => {
    if (!isSet(validity, row)) return false;
    let start = offsets[row & textMask];
    const end = offsets[(row & textMask) + 1];
    const from = by.offsets[row & byMask];
    const to = by.offsets[(row & byMask) + 1];
    if (from === to) {
      while (start < end) pieces.pushBytes(bytes, start, (start = skipCharacters(bytes, start, end, 1)));
      return true;
    }
    for (let at; (at = indexOfBytes(bytes, start, end, by.bytes, from, to)) >= 0; start = at + to - from)
      pieces.pushBytes(bytes, start, inclusive ? at + to - from : at);
    // A piece that keeps its separator leaves no empty piece after it.
    if (start < end || !inclusive) pieces.pushBytes(bytes, start, end);
    return true;
  };
}

function piecesBetween(text: string, pattern: Pattern, inclusive: boolean): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (const match of pattern.matches(text)) {
    if (!inclusive || match.end > start || pieces.length === 0)
      pieces.push(text.slice(start, inclusive ? match.end : match.start));
    start = match.end;
  }
  if (start < text.length || !inclusive || pieces.length === 0) pieces.push(text.slice(start));
  return pieces;
}

export const split: KernelMaker = ({ options }) => {
  const inclusive = options.inclusive === true;
  if (options.literal) return perEntry((args, length) => buildLists(length, plainSplitter(args, length, inclusive)));
  const compile = patternCache();
  return perEntry((args, length) => {
    const [textAt, patternAt] = args.map(stringsOf);
    return buildLists(length, (row, pieces) => {
      const [text, source] = [textAt(row), patternAt(row)];
      if (text === null || source === null) return false;
      try {
        const found = source === "" ? Array.from(text) : piecesBetween(text, compile(source), inclusive);
        for (const piece of found) pieces.push(piece);
        return true;
      } catch (error) {
        if (options.strict || !(error instanceof ValueError)) throw error;
        return false;
      }
    });
  });
};
