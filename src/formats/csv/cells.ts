import { BACKSLASH, hasBytesAt, SPACE, TAB } from "../../io/ascii";
import { rowRange } from "../../table/take";
import { kernel, type Reading } from "./kernel/kernel";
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

function markNulls({ bytes, count, starts, ends }: Cells, words: string[]): void {
  for (const word of words.map((text) => new TextEncoder().encode(text))) {
    for (let row = 0; row < count; row++) {
      if (ends[row] - starts[row] === word.length && hasBytesAt(bytes, starts[row], word)) ends[row] = -1;
    }
  }
}

function locatePlainly({ count, bases, ends }: Rows, column: number): Reading<Pick<Cells, "starts" | "ends">> {
  const slots = bases.subarray(0, count);
  const values = {
    starts: slots.map((base) => ends[base + column] + 1),
    ends: slots.map((base) => ends[base + column + 1]),
  };
  return { values, odd: rowRange(0, count) };
}

function unquote({ bytes, starts, ends }: Cells, rows: Int32Array, syntax: Syntax): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    let start = starts[row];
    const end = ends[row];
    if (syntax.skipSpaces) while (start < end && (bytes[start] === SPACE || bytes[start] === TAB)) start++;
    const closing = start < end && bytes[start] === syntax.quote ? closingQuote(bytes, start, end, syntax.quote) : -1;
    starts[row] = closing >= 0 ? start + 1 : start < end ? start : 0;
    ends[row] = closing >= 0 ? unescape(bytes, start + 1, closing, syntax) : start < end ? end : -1;
    if (syntax.quotedEmptyIsNull && closing === start + 1) [starts[row], ends[row]] = [0, -1];
  }
}

/** Changes the chunk's bytes, so it is called at most once a column. Good only until the next call. */
export function cellsOf(rows: Rows, column: number, nullValues: string[]): Cells {
  const { bytes, count, syntax } = rows;
  const { values, odd } = kernel?.locate(column, count, syntax) ?? locatePlainly(rows, column);
  const cells: Cells = { bytes, count, starts: values.starts, ends: values.ends, lines: rows.lines };
  unquote(cells, odd, syntax);
  if (nullValues.length > 0) markNulls(cells, nullValues);
  return cells;
}
