import { BACKSLASH, hasBytesAt, SPACE, TAB } from "./ascii";
import type { Syntax } from "./records";
import type { Rows } from "./rows";

/** One column of a chunk with its quoting undone. A null has an end of -1; an empty cell was written `""`. */
export interface Cells {
  bytes: Uint8Array;
  count: number;
  starts: Int32Array;
  ends: Int32Array;
  lines: Int32Array;
}

let starts = new Int32Array(0);
let ends = new Int32Array(0);

/** Removes escapes in place, and gives the new end. */
export function unescape(bytes: Uint8Array, start: number, end: number, { quote, backslashEscapes }: Syntax): number {
  const escape = backslashEscapes ? BACKSLASH : quote;
  let from = start;
  while (from < end && bytes[from] !== quote && bytes[from] !== escape) from++;
  let to = from;
  for (; from < end; from++) {
    const byte = bytes[from];
    const next = from + 1 < end ? bytes[from + 1] : -2;
    if ((byte === quote && next === quote) || (byte === escape && (next === quote || next === escape))) from++;
    bytes[to++] = bytes[from];
  }
  return to;
}

/** Where the closing quote of a field that starts with one is, or -1 if the field is to be taken as it stands. */
export function closingQuote(bytes: Uint8Array, start: number, end: number, quote: number): number {
  let last = end - 1;
  while (bytes[last] === SPACE || bytes[last] === TAB) last--;
  return last > start && bytes[last] === quote ? last : -1;
}

function markNulls({ bytes, count }: Cells, words: string[]): void {
  for (const word of words.map((text) => new TextEncoder().encode(text))) {
    for (let row = 0; row < count; row++) {
      if (ends[row] - starts[row] === word.length && hasBytesAt(bytes, starts[row], word)) ends[row] = -1;
    }
  }
}

/** Changes the chunk's bytes, so it is called at most once a column. Good only until the next call. */
export function cellsOf(rows: Rows, column: number, nullValues: string[]): Cells {
  const { bytes, count, syntax, bases, ends: fieldEnds } = rows;
  const { quote, skipSpaces } = syntax;
  if (starts.length < count) {
    starts = new Int32Array(count * 2);
    ends = new Int32Array(count * 2);
  }
  const cells: Cells = { bytes, count, starts, ends, lines: rows.lines };
  const { starts: cellStarts, ends: cellEnds } = cells;
  for (let row = 0; row < count; row++) {
    const slot = bases[row] + column;
    let start = fieldEnds[slot] + 1;
    let end = fieldEnds[slot + 1];
    if (skipSpaces) while (start < end && (bytes[start] === SPACE || bytes[start] === TAB)) start++;
    if (start >= end) {
      start = 0;
      end = -1;
    } else if (bytes[start] === quote) {
      const closing = closingQuote(bytes, start, end, quote);
      if (closing >= 0) end = unescape(bytes, ++start, closing, syntax);
    }
    cellStarts[row] = start;
    cellEnds[row] = end;
  }
  markNulls(cells, nullValues);
  return cells;
}
