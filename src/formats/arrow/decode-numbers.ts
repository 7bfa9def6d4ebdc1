import { type Bitmap, getBit } from "../../table/bitmap";
import { columnFromValues } from "../../table/build";
import { MICROS_PER_DAY, MICROS_PER_SECOND } from "../../table/calendar";
import { type Column, numberColumn } from "../../table/column";
import { viewOf } from "../../table/take";
import { type DataType, FLOAT64, INT64, INT64_MAX, INT64_MIN, type Value, integerValue } from "../../table/types";
import { checkSound } from "./damage";
import type { IntegerEncoding, TemporalEncoding } from "./layout";

/** Values `start` up to `end` of a buffer. `validity` counts from `start`. */
export interface Slice {
  buffer: Uint8Array;
  start: number;
  end: number;
  validity: Bitmap | null;
}

/** What decoding a column has had to give up. */
export interface Losses {
  /** Nanoseconds were cut to microseconds. */
  hasLostDigits: boolean;
  /** The first value that Floe's type cannot hold. */
  outOfRange: string | null;
}

type Width = Pick<IntegerEncoding, "bytes" | "isSigned">;
type NarrowArray = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => ArrayLike<number>;

const NARROW: Record<number, [unsigned: NarrowArray, signed: NarrowArray]> = {
  1: [Uint8Array, Int8Array],
  2: [Uint16Array, Int16Array],
  4: [Uint32Array, Int32Array],
};

/** The high word of a 64-bit integer that is safely within 2^53. */
const MAX_HIGH_WORD = 2 ** 21 - 1;

function typed(Values: NarrowArray, bytes: number, { buffer, start, end }: Slice): ArrayLike<number> {
  checkSound(end * bytes <= buffer.length);
  return new Values(buffer.buffer, buffer.byteOffset + start * bytes, end - start);
}

function joinWords(words: Int32Array, isSigned: boolean, values: Float64Array): boolean {
  const least = isSigned ? -MAX_HIGH_WORD : 0;
  for (let row = 0; row < values.length; row++) {
    const high = words[2 * row + 1];
    if (high < least || high > MAX_HIGH_WORD) return false;
    values[row] = high * 2 ** 32 + (words[2 * row] >>> 0);
  }
  return true;
}

/** The integers as floats, or null if that would not be exact. */
export function smallIntegers(slice: Slice, { bytes, isSigned }: Width): Float64Array | null {
  const { buffer, start, end } = slice;
  if (bytes < 8) return new Float64Array(typed(NARROW[bytes][Number(isSigned)], bytes, slice));
  checkSound(end * bytes <= buffer.length);
  if (bytes > 8) return null;
  const values = new Float64Array(end - start);
  return joinWords(new Int32Array(buffer.buffer, buffer.byteOffset + start * 8, 2 * values.length), isSigned, values)
    ? values
    : null;
}

/** The slow way, for integers of any width. */
function mapIntegers(slice: Slice, width: Width, type: DataType, convert: (integer: bigint) => Value): Column {
  const { start, end, validity } = slice;
  const { bytes, isSigned } = width;
  const narrow = bytes < 8 ? smallIntegers(slice, width) : null;
  checkSound(end * bytes <= slice.buffer.length);
  const view = viewOf(slice.buffer);
  const values: Value[] = [];
  for (let row = 0; row < end - start; row++) {
    const at = (start + row) * bytes;
    let integer = narrow
      ? BigInt(narrow[row])
      : isSigned
        ? view.getBigInt64(at + bytes - 8, true)
        : view.getBigUint64(at + bytes - 8, true);
    for (let word = bytes - 16; word >= 0; word -= 8) integer = (integer << 64n) | view.getBigUint64(at + word, true);
    values.push(validity && !getBit(validity, row) ? null : convert(integer));
  }
  return columnFromValues(type, values);
}

function fitted(integer: bigint, losses: Losses, least = INT64_MIN, most = INT64_MAX): Value {
  if (integer >= least && integer <= most) return integerValue(integer);
  losses.outOfRange ??= String(integer);
  return null;
}

export function decodeIntegers(slice: Slice, encoding: IntegerEncoding, losses: Losses): Column {
  const values = smallIntegers(slice, encoding);
  if (values) return numberColumn(INT64, values, slice.validity);
  return mapIntegers(slice, encoding, INT64, (integer) => fitted(integer, losses));
}

export function decodeFloats(slice: Slice, bytes: number): Column {
  return numberColumn(
    FLOAT64,
    new Float64Array(typed(bytes === 4 ? Float32Array : Float64Array, bytes, slice)),
    slice.validity,
  );
}

/** Each becomes the nearest float. */
export function decodeDecimals(slice: Slice, bytes: number, scale: number): Column {
  return mapIntegers(slice, { bytes, isSigned: true }, FLOAT64, (integer) => Number(`${integer}e${-scale}`));
}

export function decodeTemporal(slice: Slice, { type, bytes, perSecond }: TemporalEncoding, losses: Losses): Column {
  const width = { bytes, isSigned: true };
  const factor = perSecond === null ? 1 : MICROS_PER_SECOND / perSecond;
  const isTime = type.kind === "Time";
  const values = factor === 1 && !isTime ? smallIntegers(slice, width) : null;
  if (values) return numberColumn(type, values, slice.validity);
  const toMicros = (ticks: bigint): bigint => {
    if (factor >= 1) return ticks * BigInt(factor);
    const rest = ticks % 1000n;
    losses.hasLostDigits ||= rest !== 0n;
    // As in Polars, a moment is rounded down and a duration towards zero.
    return ticks / 1000n - (rest < 0n && type.kind !== "Duration" ? 1n : 0n);
  };
  const [least, most] = isTime ? [0n, BigInt(MICROS_PER_DAY - 1)] : [INT64_MIN, INT64_MAX];
  return mapIntegers(slice, width, type, (ticks) => fitted(toMicros(ticks), losses, least, most));
}
