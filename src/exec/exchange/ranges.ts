import type { OperationOf, Operator } from "../../plan/plan";
import type { Allocator } from "../../table/allocator";
import type { Batch } from "../../table/batch";
import { type Bitmap, validityBits } from "../../table/bitmap";
import { type Column, entryCount, isValid, type Strings, type TextColumn } from "../../table/column";
import { compact, rowRange, take, viewOf } from "../../table/take";
import { compileSortKeys, rowSetOf } from "../evaluate";
import { comparator } from "../kernels/compare";
import { floatsOf, textOf } from "../kernels/kernel";
import { keyColumn } from "../keys/row-encoding";
import { type SortColumn, sortedRows } from "../sort/order";
import { contextOf } from "../transforms";

/**
 * The rows at which a sort's ranges start, but for the first. Rows with equal keys go by their numbers, so the ranges
 * are even however the keys repeat, and the sort stays stable.
 */
export interface Splitters {
  keys: Column[];
  rowNumbers: Float64Array;
}

export function sortKeysOf(sort: OperationOf<"sort">, operator: Operator, batch: Batch): SortColumn[] {
  return compileSortKeys(sort.keys, contextOf(operator))(rowSetOf(batch));
}

/** `sample` has the keys of some rows, in their order. */
export function chooseSplitters(sample: SortColumn[], rowNumbers: number[], count: number): Splitters {
  const order = sortedRows(sample, rowNumbers.length);
  const rows = rowRange(1, count).map((range) => order[Math.floor((range * order.length) / count)]);
  return {
    keys: sample.map(({ column }) => compact(take(column, rows))),
    rowNumbers: Float64Array.from(rows, (row) => rowNumbers[row]),
  };
}

function commonStart(
  { strings: { offsets, bytes }, codes, length }: TextColumn,
  isPresent: (row: number) => boolean,
): Uint8Array {
  let start: Uint8Array | null = null;
  for (const row of rowRange(0, length).filter(isPresent)) {
    const entry = codes === null ? row : codes[row];
    const text = bytes.subarray(offsets[entry], offsets[entry + 1]);
    const end: number = start?.findIndex((byte, at) => byte !== text[at]) ?? -1;
    start = end < 0 ? (start ?? text) : text.subarray(0, end);
  }
  return start ?? new Uint8Array(0);
}

/** The four bytes from `at` on, the first highest, with zeros for those from `end` on. */
function wordAt(view: DataView, at: number, end: number): number {
  if (at >= end) return 0;
  if (at + 4 <= view.byteLength)
    return end - at >= 4 ? view.getInt32(at) : view.getInt32(at) & ~(-1 >>> (8 * (end - at)));
  let word = 0;
  for (let next = at; next < at + 4; next++) word = (word << 8) | (next < end ? view.getUint8(next) : 0);
  return word;
}

/** The six bytes after `start` as a number, which a float holds. Text that starts otherwise lies beyond either end. */
function scoreTexts(
  { offsets, bytes }: Strings,
  codes: Int32Array | null,
  start: Uint8Array,
  scores: Float64Array,
): Float64Array {
  const view = viewOf(bytes);
  const { length } = start;
  const words = rowRange(0, Math.ceil(length / 4)).map((word) => wordAt(viewOf(start), 4 * word, length));
  for (let row = 0; row < scores.length; row++) {
    const entry = codes === null ? row : codes[row];
    const first = offsets[entry];
    const end = offsets[entry + 1];
    const at = first + length;
    let score = (wordAt(view, at, end) >>> 0) * 0x10000 + (wordAt(view, at + 4, end) >>> 16);
    for (let word = 0; word < words.length; word++) {
      const own = wordAt(view, first + 4 * word, Math.min(at, end));
      if (own === words[word]) continue;
      score = own >>> 0 > words[word] >>> 0 ? Infinity : -Infinity;
      break;
    }
    scores[row] = score;
  }
  return scores;
}

/** Turns the values of a column into scores. */
function orient(scores: Float64Array, validity: Bitmap, sign: number, ofNull: number): void {
  for (let row = 0; row < scores.length; row++) {
    const score = scores[row];
    scores[row] = ((validity[row >> 3] >> (row & 7)) & 1) === 0 ? ofNull : sign * (score === score ? score : Infinity);
  }
}

/** A float for each row that never falls as the rows' order rises. Text is scored by the bytes after `start`. */
function scoresOf(
  { column, descending, nullsLast }: SortColumn,
  start: Uint8Array,
  allocator: Allocator,
): Float64Array {
  const scores = allocator.floats(column.length);
  if (column.layout !== "text") scores.set(floatsOf(column));
  else if (column.codes === null || entryCount(column.strings) > column.length / 2)
    scoreTexts(column.strings, column.codes, start, scores);
  else {
    const { strings, codes } = column;
    const ofEntries = scoreTexts(strings, null, start, allocator.floats(entryCount(strings)));
    for (let row = 0; row < scores.length; row++) scores[row] = ofEntries[codes[row]];
  }
  orient(scores, validityBits(column.validity, column.length), descending ? -1 : 1, nullsLast ? Infinity : -Infinity);
  return scores;
}

/** For each score, how many of the sorted `bounds` lie below it. Their number is a power of two, the last infinite. */
function countBelow(bounds: Float64Array, scores: Float64Array, counts: Int32Array): void {
  for (let row = 0; row < scores.length; row++) {
    const score = scores[row];
    let below = 0;
    for (let step = bounds.length >> 1; step > 0; step >>= 1)
      below += Math.imul(step, +(bounds[below + step - 1] < score));
    counts[row] = below;
  }
}

function rowComparator(
  { column, descending, nullsLast }: SortColumn,
  other: Column,
): (row: number, at: number) => number {
  const compare = comparator(column, other);
  return (row, at) => {
    const [has, otherHas] = [isValid(column, row), isValid(other, at)];
    if (has && otherHas) return descending ? -compare(row, at) : compare(row, at);
    return has === otherHas ? 0 : has === nullsLast ? -1 : 1;
  };
}

/** The range of each row. The first key's score settles most rows, and the others are compared in full. */
export function rangesOf(
  sortKeys: SortColumn[],
  firstRow: number,
  splitters: Splitters,
  allocator: Allocator,
): Int32Array {
  const keys = sortKeys.map((key) => ({ ...key, column: keyColumn(key.column) }));
  const others = splitters.keys.map(keyColumn);
  const { rowNumbers } = splitters;
  const start =
    others[0].layout === "text" ? commonStart(textOf(others[0]), (row) => isValid(others[0], row)) : new Uint8Array(0);
  const bounds = new Float64Array(2 ** Math.ceil(Math.log2(rowNumbers.length + 1))).fill(Infinity);
  bounds.set(scoresOf({ ...keys[0], column: others[0] }, start, allocator));
  const scores = scoresOf(keys[0], start, allocator);
  const ranges = allocator.integers(scores.length);
  countBelow(bounds, scores, ranges);
  const comparators = keys.map((key, index) => rowComparator(key, others[index]));
  const isBefore = (row: number, at: number): boolean => {
    for (const compare of comparators) {
      const order = compare(row, at);
      if (order !== 0) return order < 0;
    }
    return firstRow + row < rowNumbers[at];
  };
  for (let row = 0; row < ranges.length; row++) {
    if (bounds[ranges[row]] !== scores[row]) continue;
    for (let end = rowNumbers.length; ranges[row] < end;) {
      const middle = (ranges[row] + end) >> 1;
      if (bounds[middle] > scores[row] || isBefore(row, middle)) end = middle;
      else ranges[row] = middle + 1;
    }
  }
  return ranges;
}
