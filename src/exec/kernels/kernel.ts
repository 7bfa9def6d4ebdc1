import type { BoundCall } from "../../plan/plan";
import type { Allocator } from "../../table/allocator";
import { type Bitmap, emptyBitmap, getBit, intersectValidity, setBit } from "../../table/bitmap";
import { columnFromValues } from "../../table/build";
import {
  type BooleanColumn,
  booleanColumn,
  type Column,
  isValid,
  type ListColumn,
  numberColumn,
  type NumberColumn,
  type NumberType,
  type TextColumn,
  valueAt,
  type WideColumn,
} from "../../table/column";
import { constantColumn } from "../../table/constant";
import { formatValue } from "../../table/format";
import { take } from "../../table/take";
import { type DataType, integerOf, integerValue, isHeldAs, isInt64, typeName, type Value } from "../../table/types";

/** Each argument has `length` rows, or one row that stands for them all. */
export type Kernel = (args: Column[], length: number, allocator?: Allocator) => Column;
export type KernelMaker = (call: BoundCall) => Kernel;

/** A value that a kernel cannot work on. The evaluator adds the column and the step. */
export class ValueError extends Error {
  constructor(
    what: string,
    readonly advice: string,
  ) {
    super(what);
  }
}

export function overflow(sum: string): ValueError {
  return new ValueError(`Int64 overflow at ${sum}`, "cast to Float64 first");
}

const MAX_DESCRIBED = 80;

export function describeValue(value: Value, type: DataType): string {
  const text = formatValue(value, type);
  const short = text.length > MAX_DESCRIBED ? `${text.slice(0, MAX_DESCRIBED)}…` : text;
  return typeof value === "string" ? JSON.stringify(short) : short;
}

/**
 * `row & maskOf(column)` is the index of a row's value. It is 0 for a scalar, which therefore need not be broadcast.
 */
export function maskOf(column: Column): number {
  return column.length === 1 ? 0 : -1;
}

export function broadcast(column: Column, length: number): Column {
  return column.length === length ? column : constantColumn(column.type, valueAt(column, 0), length);
}

export function spreadValidity(column: Column, length: number): Bitmap | null {
  if (column.length === length) return column.validity;
  return isValid(column, 0) ? null : emptyBitmap(length);
}

/** The rows where no argument is null. */
export function validityOf(args: Column[], length: number): Bitmap | null {
  return args.reduce<Bitmap | null>((all, arg) => intersectValidity(all, spreadValidity(arg, length)), null);
}

export function isSet(validity: Bitmap | null, row: number): boolean {
  return validity === null || getBit(validity, row) === 1;
}

export function bitsWhere(length: number, test: (row: number) => boolean): Bitmap {
  const bits = emptyBitmap(length);
  for (let row = 0; row < length; row++) if (test(row)) setBit(bits, row);
  return bits;
}

export function booleansWhere(length: number, validity: Bitmap | null, test: (row: number) => boolean): Column {
  return booleanColumn(length, bitsWhere(length, test), validity);
}

/** The column with null wherever `test` fails. */
export function nullUnless(column: Column, test: (row: number) => boolean): Column {
  return { ...column, validity: intersectValidity(column.validity, bitsWhere(column.length, test)) };
}

export function invert(bits: Bitmap): Bitmap {
  const inverse = new Uint8Array(bits.length);
  for (let i = 0; i < bits.length; i++) inverse[i] = ~bits[i];
  return inverse;
}

export function numberType(type: DataType): NumberType {
  if (!isHeldAs(type, "number")) throw new TypeError(`${typeName(type)} is not held as numbers.`);
  return type;
}

export function hasFloats(column: Column): column is NumberColumn | WideColumn | BooleanColumn {
  return column.layout === "number" || column.layout === "wide" || column.layout === "boolean";
}

/** A wide column's values are rounded; booleans are 0 and 1. */
export function floatsOf(column: Column): Float64Array {
  if (column.layout === "number") return column.values;
  if (!hasFloats(column)) throw new TypeError(`${typeName(column.type)} is not held as numbers.`);
  const floats = new Float64Array(column.length);
  if (column.layout === "wide") for (let row = 0; row < floats.length; row++) floats[row] = Number(column.values[row]);
  else for (let row = 0; row < floats.length; row++) floats[row] = getBit(column.values, row);
  return floats;
}

/** As a typed array's own `map`, which is several times slower. */
export function mapNumbers(values: Float64Array, change: (value: number, row: number) => number): Float64Array {
  const changed = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) changed[row] = change(values[row], row);
  return changed;
}

/** A column of `type` with each value changed. Nulls stay null. */
export function mapColumn(input: Column, type: NumberType, change: (value: number) => number): Column {
  return numberColumn(type, mapNumbers(floatsOf(input), change), input.validity);
}

export function bitsOf(column: Column, length = column.length): Bitmap {
  if (column.layout !== "boolean") throw new TypeError(`${typeName(column.type)} is not held as bits.`);
  return column.length === length ? column.values : emptyBitmap(length).fill(-getBit(column.values, 0));
}

/** The rows of a Boolean column that are true, and not null. */
export function trueBits(column: Column, length: number): Bitmap {
  const bits = bitsOf(column, length);
  return intersectValidity(bits, spreadValidity(column, length)) ?? bits;
}

export function textOf(column: Column): TextColumn {
  if (column.layout !== "text") throw new TypeError(`${typeName(column.type)} is not text.`);
  return column;
}

export function listsOf(column: Column): ListColumn {
  if (column.layout !== "list") throw new TypeError(`${typeName(column.type)} is not a list.`);
  return column;
}

/** The slow and general way: null where any argument is. */
function mapValues(args: Column[], length: number, type: DataType, change: (values: Value[]) => Value): Column {
  const values = Array.from({ length }, (_, row) => {
    const cells = args.map((arg) => valueAt(arg, row & maskOf(arg)));
    return cells.includes(null) ? null : change(cells);
  });
  return columnFromValues(type, values);
}

/** Exact arithmetic for whole numbers past 2^53. */
export function mapIntegers(
  args: Column[],
  length: number,
  type: DataType,
  symbol: string,
  change: (...integers: bigint[]) => bigint | null,
): Column {
  return mapValues(args, length, type, (values) => {
    const whole = change(...values.map((value) => BigInt(integerOf(value))));
    if (whole === null || isInt64(whole)) return whole === null ? null : integerValue(whole);
    throw overflow(values.length === 1 ? `${symbol}(${String(values[0])})` : values.join(` ${symbol} `));
  });
}

export function areSafe(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) if (Math.abs(values[row]) > Number.MAX_SAFE_INTEGER) return false;
  return true;
}

/** Floats cut to whole numbers; one that is not finite, or past Int64, becomes null. */
export function integersFrom(type: NumberType, floats: Float64Array, validity: Bitmap | null): Column {
  const values = new Float64Array(floats.length);
  let plain = true;
  for (let row = 0; row < values.length; row++) {
    values[row] = Math.trunc(floats[row]) + 0;
    if (!(Math.abs(values[row]) <= Number.MAX_SAFE_INTEGER)) plain = false;
  }
  const column = numberColumn(type, values, validity);
  if (plain) return column;
  return mapValues([column], column.length, type, ([value]) =>
    typeof value === "number" && value >= -(2 ** 63) && value < 2 ** 63 ? integerValue(BigInt(value)) : null,
  );
}

/** The first row that was valid before a conversion and is null after it, or -1. */
export function firstLost(before: Bitmap | null, after: Column): number {
  if (after.validity === null || after.validity === before) return -1;
  for (let row = 0; row < after.length; row++) if (isSet(before, row) && !isValid(after, row)) return row;
  return -1;
}

/** Keeps the given rows of a column that may be a single value. */
export function takeFrom(column: Column, rows: Int32Array): Column {
  return column.length === 1 ? broadcast(column, rows.length) : take(column, rows);
}
