import { rowRange } from "../../table/take";

/** Part of a sort key: one unsigned number of at most `bits` bits for each row. */
export interface Digits {
  values: Uint32Array;
  bits: number;
}

const PASS_BITS = 11;

function isAscending(values: Uint32Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false;
  return true;
}

function startsOf(keys: Uint32Array, shift: number, mask: number): Int32Array | null {
  const starts = new Int32Array(mask + 1);
  for (let i = 0; i < keys.length; i++) starts[(keys[i] >>> shift) & mask]++;
  for (let digit = 0, sum = 0; digit <= mask; digit++) {
    const size = starts[digit];
    if (size === keys.length) return null;
    starts[digit] = sum;
    sum += size;
  }
  return starts;
}

function scatter(
  keys: Uint32Array,
  rows: Int32Array,
  starts: Int32Array,
  shift: number,
  toKeys: Uint32Array | null,
  toRows: Int32Array,
): void {
  const mask = starts.length - 1;
  for (let i = 0; i < keys.length; i++) {
    const at = starts[(keys[i] >>> shift) & mask]++;
    if (toKeys !== null) toKeys[at] = keys[i];
    toRows[at] = rows[i];
  }
}

/** The rows in the stable order of their digits, the most significant first. It writes over the digits. */
export function radixOrder(digits: Digits[], length: number): Int32Array {
  let rows = rowRange(0, length);
  let spareRows: Int32Array = new Int32Array(length);
  let spareKeys: Uint32Array = new Uint32Array(length);
  let moved = false;
  for (const { values, bits } of digits.toReversed()) {
    let keys = values;
    if (moved) {
      for (let i = 0; i < length; i++) spareKeys[i] = values[rows[i]];
      [keys, spareKeys] = [spareKeys, keys];
    }
    if (isAscending(keys)) continue;
    moved = true;
    const width = Math.ceil(bits / Math.ceil(bits / (length < 1024 ? 6 : PASS_BITS)));
    for (let shift = 0; shift < bits; shift += width) {
      const starts = startsOf(keys, shift, (1 << width) - 1);
      if (starts === null) continue;
      const isLast = shift + width >= bits;
      scatter(keys, rows, starts, shift, isLast ? null : spareKeys, spareRows);
      [rows, spareRows] = [spareRows, rows];
      if (!isLast) [keys, spareKeys] = [spareKeys, keys];
    }
  }
  return rows;
}
