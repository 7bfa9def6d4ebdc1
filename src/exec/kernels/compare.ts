import { type Bitmap, emptyBitmap } from "../../table/bitmap";
import {
  booleanColumn,
  type Column,
  type NumberColumn,
  type Strings,
  type WideColumn,
  wideValues,
} from "../../table/column";
import { keyColumn } from "../keys/row-encoding";
import { perEntry } from "./entries";
import { bitsOf, booleansWhere, floatsOf, invert, type Kernel, maskOf, textOf, validityOf } from "./kernel";

/** Negative when row `i` of one column comes before row `j` of another, and zero when they are equal. */
export type Comparator = (i: number, j: number) => number;

export function compareEntries(a: Strings, i: number, b: Strings, j: number, skip = 0): number {
  const aEnd = a.offsets[i + 1];
  const bEnd = b.offsets[j + 1];
  let x = a.offsets[i] + skip;
  let y = b.offsets[j] + skip;
  for (; x < aEnd && y < bEnd; x++, y++) if (a.bytes[x] !== b.bytes[y]) return a.bytes[x] - b.bytes[y];
  return aEnd - x - (bEnd - y);
}

function holdsNumbers(column: Column): column is NumberColumn | WideColumn {
  return column.layout === "number" || column.layout === "wide";
}

/** For values that are not null. Text goes by its bytes; NaN comes last and equals itself. */
export function comparator(left: Column, right: Column): Comparator {
  const a = keyColumn(left);
  const b = right === left ? a : keyColumn(right);
  if (a.layout === "text" && b.layout === "text") {
    return (i, j) =>
      compareEntries(a.strings, a.codes === null ? i : a.codes[i], b.strings, b.codes === null ? j : b.codes[j]);
  }
  if (holdsNumbers(a) && holdsNumbers(b) && (a.layout === "wide" || b.layout === "wide")) {
    const [x, y] = [wideValues(a), wideValues(b)];
    return (i, j) => (x[i] < y[j] ? -1 : x[i] > y[j] ? 1 : 0);
  }
  const [x, y] = [floatsOf(a), floatsOf(b)];
  return (i, j) => (x[i] < y[j] ? -1 : x[i] > y[j] ? 1 : Number(Number.isNaN(x[i])) - Number(Number.isNaN(y[j])));
}

/** Whether row `i` of `a` is a better minimum (sign -1) or maximum (1) than row `j` of `b`. Any number beats NaN. */
export function beats(a: Column, b: Column, sign: number): (i: number, j: number) => boolean {
  if (a.layout === "number" && b.layout === "number") {
    const [x, y] = [a.values, b.values];
    return (i, j) => x[i] * sign > y[j] * sign || (Number.isNaN(y[j]) && !Number.isNaN(x[i]));
  }
  const compare = comparator(a, b);
  return (i, j) => compare(i, j) * sign > 0;
}

// The usual filter compares a column with one number. This loop does eight rows at a time, with no data-dependent
// branch. The leftover rows go first, because V8 would compile code after the long loop before it had run, and then
// deoptimize.
function belowBits(a: Float64Array, limit: number, bits: Bitmap): Bitmap {
  const whole = a.length & ~7;
  for (let i = whole; i < a.length; i++) bits[i >> 3] |= +(a[i] < limit) << (i & 7);
  for (let i = 0; i < whole; i += 8) {
    const low = +(a[i] < limit) | (+(a[i + 1] < limit) << 1) | (+(a[i + 2] < limit) << 2) | (+(a[i + 3] < limit) << 3);
    const high =
      +(a[i + 4] < limit) | (+(a[i + 5] < limit) << 1) | (+(a[i + 6] < limit) << 2) | (+(a[i + 7] < limit) << 3);
    bits[i >> 3] = low | (high << 4);
  }
  return bits;
}

const probe = new Float64Array(1);
const probeBits = new BigInt64Array(probe.buffer);

/** The least double above `value`. */
function nextUp(value: number): number {
  probe[0] = value + 0;
  probeBits[0] += value < 0 ? -1n : 1n;
  return probe[0];
}

/** NaN is neither below nor above anything. */
function strictlyLessBits(a: Float64Array, aMask: number, b: Float64Array, bMask: number, length: number): Bitmap {
  const bits = emptyBitmap(length);
  for (let i = 0; i < length; i++) bits[i >> 3] |= Number(a[i & aMask] < b[i & bMask]) << (i & 7);
  return bits;
}

function lessBits(a: Float64Array, aMask: number, b: Float64Array, bMask: number, length: number): Bitmap {
  if (bMask === 0 && !Number.isNaN(b[0])) return belowBits(a, b[0], emptyBitmap(length));
  if (aMask === 0 && a[0] < Infinity) return invert(belowBits(b, nextUp(a[0]), emptyBitmap(length)));
  const bits = emptyBitmap(length);
  for (let i = 0; i < length; i++) {
    const x = a[i & aMask];
    bits[i >> 3] |= (Number(x >= b[i & bMask]) ^ Number(x === x)) << (i & 7);
  }
  return bits;
}

function equalBits(a: Float64Array, aMask: number, b: Float64Array, bMask: number, length: number): Bitmap {
  const bits = emptyBitmap(length);
  for (let i = 0; i < length; i++) {
    const x = a[i & aMask];
    const y = b[i & bMask];
    if (x === y || (x !== x && y !== y)) bits[i >> 3] |= 1 << (i & 7);
  }
  return bits;
}

function comparison(loop: typeof lessBits, holds: (order: number) => boolean): Kernel {
  return perEntry((args, length) => {
    const [a, b] = args;
    const [aMask, bMask] = args.map(maskOf);
    const validity = validityOf(args, length);
    if (args.every(({ layout }) => layout === "number" || layout === "boolean")) {
      return booleanColumn(length, loop(floatsOf(a), aMask, floatsOf(b), bMask, length), validity);
    }
    const compare = comparator(a, b);
    return booleansWhere(length, validity, (row) => holds(compare(row & aMask, row & bMask)));
  });
}

const equalValues = comparison(equalBits, (order) => order === 0);

const equalTexts = perEntry((args, length) => {
  const [a, b] = args.map((arg) => textOf(arg).strings);
  const [aMask, bMask] = args.map(maskOf);
  const bits = emptyBitmap(length);
  for (let row = 0; row < length; row++) {
    let x = a.offsets[(row & aMask) + 1];
    let y = b.offsets[(row & bMask) + 1];
    const start = a.offsets[row & aMask];
    if (x - start !== y - b.offsets[row & bMask]) continue;
    // From the end, where codes and ids differ.
    while (x > start && a.bytes[x - 1] === b.bytes[--y]) x--;
    if (x === start) bits[row >> 3] |= 1 << (row & 7);
  }
  return booleanColumn(length, bits, validityOf(args, length));
});

export const equal: Kernel = (args, length) =>
  (args[0].type.kind === "String" ? equalTexts : equalValues)(args, length);

export const less = comparison(lessBits, (order) => order < 0);
export const strictlyLess = comparison(strictlyLessBits, (order) => order < 0);

export const notEqual: Kernel = (args, length) => opposite(equal(args, length));
export const greater: Kernel = ([a, b], length) => less([b, a], length);
export const lessEqual: Kernel = (args, length) => opposite(greater(args, length));
export const greaterEqual: Kernel = (args, length) => opposite(less(args, length));

export function opposite(column: Column): Column {
  return booleanColumn(column.length, invert(bitsOf(column)), column.validity);
}
