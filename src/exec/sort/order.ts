import type { Bitmap } from "../../table/bitmap";
import { type Column, type FlatColumn, isValid, nullCount, type WideColumn } from "../../table/column";
import { gather, take } from "../../table/take";
import { floatsOf, hasFloats, isSet } from "../kernels/kernel";
import type { Groups } from "../keys/groups";
import { keyColumn } from "../keys/row-encoding";
import { floatWords } from "../keys/words";
import { type Digits, radixOrder } from "./radix";
import { textRanks } from "./text-ranks";

export interface SortColumn {
  column: Column;
  descending: boolean;
  nullsLast: boolean;
}

const SIGN = 1 << 31;
const WORD = 2 ** 32;
/** Most floats in files are decimals with a few places, which sort as whole numbers in far fewer passes. */
const SCALES = [1, 100, 10_000, 1_000_000];

function bitsFor(largest: number): number {
  return 32 - Math.clz32(largest);
}

function scaledDigits(values: Float64Array, validity: Bitmap | null, scale: number): Digits[] | null {
  let least = Infinity;
  let most = -Infinity;
  for (let row = 0; row < values.length; row++) {
    if (validity !== null && !isSet(validity, row)) continue;
    const value = values[row];
    if (Math.floor(value * scale + 0.5) / scale !== value) return null;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  if (!(Math.max(-least, most) * scale < 2 ** 51)) return null;
  const base = Math.floor(least * scale + 0.5);
  const range = Math.max(0, Math.floor(most * scale + 0.5) - base);
  const low = new Uint32Array(values.length);
  for (let row = 0; row < values.length; row++) low[row] = Math.floor(values[row] * scale + 0.5) - base;
  if (range < WORD) return [{ values: low, bits: bitsFor(range) }];
  const high = new Uint32Array(values.length);
  for (let row = 0; row < values.length; row++) high[row] = (Math.floor(values[row] * scale + 0.5) - base) / WORD;
  return [
    { values: high, bits: bitsFor(range / WORD) },
    { values: low, bits: 32 },
  ];
}

/** Flips the bits of floats, or of signed integers, so that they order as unsigned numbers. */
function bitDigits(words: Int32Array, areFloats: boolean): Digits[] {
  const [high, low] = [new Uint32Array(words.length / 2), new Uint32Array(words.length / 2)];
  for (let row = 0; row < high.length; row++) {
    const flip = areFloats ? words[2 * row + 1] >> 31 : 0;
    high[row] = words[2 * row + 1] ^ (flip | SIGN);
    low[row] = words[2 * row] ^ flip;
  }
  return [high, low].map((values) => ({ values, bits: 32 }));
}

function wideDigits({ values }: WideColumn): Digits[] {
  return bitDigits(new Int32Array(values.buffer, values.byteOffset, values.length * 2), false);
}

function valueDigits(column: FlatColumn): Digits[] {
  if (column.layout === "text") return [textRanks(column)];
  if (column.layout === "wide") return wideDigits(column);
  const values = floatsOf(column);
  for (const scale of SCALES) {
    const digits = scaledDigits(values, column.validity, scale);
    if (digits !== null) return digits;
  }
  return bitDigits(floatWords(column), true);
}

function digitsOf({ column, descending, nullsLast }: SortColumn): Digits[] {
  const digits = valueDigits(keyColumn(column)).filter(({ bits }) => bits > 0);
  if (descending) {
    for (const { values, bits } of digits)
      for (let row = 0, all = 2 ** bits - 1; row < values.length; row++) values[row] ^= all;
  }
  if (nullCount(column) === 0) return digits;
  const flags = new Uint32Array(column.length);
  for (let row = 0; row < flags.length; row++) {
    const valid = isValid(column, row);
    flags[row] = Number(valid !== nullsLast);
    if (!valid) for (const { values } of digits) values[row] = 0;
  }
  return [{ values: flags, bits: 1 }, ...digits];
}

function isInOrder({ column, descending }: SortColumn): boolean {
  if (column.layout !== "number" || nullCount(column) > 0) return false;
  const { values } = column;
  for (let row = 1; row < values.length; row++) {
    if (!(descending ? values[row] <= values[row - 1] : values[row] >= values[row - 1])) return false;
  }
  return true;
}

/** The rows in sorted order, or those of one group after another. Ties keep theirs. */
export function sortedRows(keys: SortColumn[], length: number, groups?: Groups): Int32Array {
  // Trailing keys that are already in order, such as an id, can be skipped, because the sort is stable.
  const deciding = keys.slice(0, keys.findLastIndex((key) => !isInOrder(key)) + 1);
  const leading =
    groups && groups.count > 1 ? [{ values: new Uint32Array(groups.ids), bits: bitsFor(groups.count - 1) }] : [];
  return radixOrder([...leading, ...deciding.flatMap(digitsOf)], length);
}

/** The rows that may be among the first `limit`, going by a rough score of the first key; ties all stay. */
function topCandidates({ column, descending, nullsLast }: SortColumn, limit: number): Int32Array {
  const values = floatsOf(column);
  const { validity } = column;
  const sign = descending ? -1 : 1;
  const scoreAt = (row: number): number => {
    if (validity !== null && !isSet(validity, row)) return nullsLast ? Infinity : -Infinity;
    return sign * (Number.isNaN(values[row]) ? Infinity : values[row]);
  };
  const best = new Float64Array(2 * limit).fill(Infinity);
  const rows: number[] = [];
  let held = 0;
  let bar = Infinity;
  for (let row = 0; row < values.length; row++) {
    const score = scoreAt(row);
    if (score > bar) continue;
    rows.push(row);
    if (score === bar) continue;
    best[held++] = score;
    if (held < best.length) continue;
    bar = best.sort()[limit - 1];
    held = limit;
  }
  return Int32Array.from(rows.filter((row) => scoreAt(row) <= bar));
}

/** The first `limit` of `sortedRows`. */
export function topRows(keys: SortColumn[], length: number, limit: number): Int32Array {
  if (limit === 0) return new Int32Array(0);
  if (keys.length === 0 || !hasFloats(keys[0].column) || limit * 8 > length)
    return sortedRows(keys, length).slice(0, limit);
  const rows = topCandidates(keys[0], limit);
  const order = sortedRows(
    keys.map((key) => ({ ...key, column: take(key.column, rows) })),
    rows.length,
  );
  return gather(rows, order.subarray(0, limit));
}
