import { BACKSLASH, hasBytesAt, SPACE, TAB } from "./ascii";
import { roomForOddRows } from "./convert/output";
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

/** Notes where each field lies, and lists the rows where it starts with a quote or, if asked, a space. */
function locate(
  { bytes, count, bases, ends: fieldEnds }: Rows,
  column: number,
  quote: number,
  lastSpace: number,
  cells: Cells,
  odd: Int32Array,
): number {
  const { starts: cellStarts, ends: cellEnds } = cells;
  let oddCount = 0;
  for (let row = 0; row < count; row++) {
    const slot = bases[row] + column;
    const start = fieldEnds[slot] + 1;
    const end = fieldEnds[slot + 1];
    const isEmpty = start >= end;
    cellStarts[row] = isEmpty ? 0 : start;
    cellEnds[row] = isEmpty ? -1 : end;
    odd[oddCount] = row;
    if (!isEmpty) oddCount += +(bytes[start] === quote) | +(bytes[start] <= lastSpace);
  }
  return oddCount;
}

function unquote(bytes: Uint8Array, rows: Int32Array, syntax: Syntax): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    let start = starts[row];
    const end = ends[row];
    if (syntax.skipSpaces) while (start < end && (bytes[start] === SPACE || bytes[start] === TAB)) start++;
    const closing = start < end && bytes[start] === syntax.quote ? closingQuote(bytes, start, end, syntax.quote) : -1;
    starts[row] = closing >= 0 ? start + 1 : start < end ? start : 0;
    ends[row] = closing >= 0 ? unescape(bytes, start + 1, closing, syntax) : start < end ? end : -1;
  }
}

/** Changes the chunk's bytes, so it is called at most once a column. Good only until the next call. */
export function cellsOf(rows: Rows, column: number, nullValues: string[]): Cells {
  const { bytes, count, syntax } = rows;
  if (starts.length < count) {
    starts = new Int32Array(count * 2);
    ends = new Int32Array(count * 2);
  }
  const cells: Cells = { bytes, count, starts, ends, lines: rows.lines };
  const odd = roomForOddRows(count);
  const oddCount = locate(rows, column, syntax.quote, syntax.skipSpaces ? SPACE : -1, cells, odd);
  if (oddCount > 0) unquote(bytes, odd.subarray(0, oddCount), syntax);
  if (nullValues.length > 0) markNulls(cells, nullValues);
  return cells;
}
