import { isUtf8 } from "../../io/utf8";
import { type Bitmap, emptyBitmap, getBit, setBit } from "../../table/bitmap";
import { StringsBuilder } from "../../table/build";
import { booleanColumn, type Column, listColumn, textColumn } from "../../table/column";
import { constantColumn } from "../../table/constant";
import { checkItemCount } from "../../table/limits";
import { compact, takeOrNull, viewOf } from "../../table/take";
import { NULL } from "../../table/types";
import { checkSound } from "./damage";
import {
  decodeDecimals,
  decodeFloats,
  decodeIntegers,
  decodeTemporal,
  type Losses,
  type Slice,
  smallIntegers,
} from "./decode-numbers";
import type { IntegerEncoding } from "./layout";
import type { StoredArray } from "./messages";

// Arrow arrays to Floe's columns. Every buffer is a copy, so a cached column does not keep a whole batch alive.

export interface DecodeContext {
  dictionaries: Map<number, Column>;
  losses: Losses;
}

const VIEW_BYTES = 16;
const MAX_INLINE_BYTES = 12;

function sliceBits(bits: Uint8Array, start: number, end: number): Bitmap {
  checkSound(end <= bits.length * 8);
  const copy = emptyBitmap(end - start);
  const whole = start % 8 === 0 ? (end - start) >> 3 : 0;
  copy.set(bits.subarray(start >> 3, (start >> 3) + whole));
  for (let row = whole * 8; row < end - start; row++) if (getBit(bits, start + row)) setBit(copy, row);
  return copy;
}

/** The offsets of the slice's values, which must rise and stay within `limit`. */
function offsetsOf(slice: Slice, bytes: number, limit: number): Float64Array {
  // An empty array may leave its offsets out.
  if (slice.start === slice.end) return Float64Array.of(0);
  const offsets = smallIntegers({ ...slice, end: slice.end + 1 }, { bytes, isSigned: true });
  checkSound(offsets && offsets[offsets.length - 1] <= limit);
  for (let row = 0; row < offsets.length; row++) checkSound(offsets[row] >= (row > 0 ? offsets[row - 1] : 0));
  return offsets;
}

function hexOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function decodeText(slice: Slice, data: Uint8Array[], offsetBytes: number | null, isBinary: boolean): Column {
  const { buffer, start, end, validity } = slice;
  const offsets = offsetBytes === null ? null : offsetsOf(slice, offsetBytes, data[0].length);
  checkSound(offsets || end * VIEW_BYTES <= buffer.length);
  const views = viewOf(buffer);
  const builder = new StringsBuilder(end - start);
  const add = (bytes: Uint8Array | undefined, from: number, to: number): void => {
    checkSound(bytes && from >= 0 && from <= to && to <= bytes.length);
    if (isUtf8(bytes, from, to)) return builder.pushBytes(bytes, from, to);
    checkSound(isBinary);
    builder.push(hexOf(bytes.subarray(from, to)));
  };
  for (let row = 0; row < end - start; row++) {
    const at = (start + row) * VIEW_BYTES;
    if (validity && !getBit(validity, row)) add(buffer, 0, 0);
    else if (offsets) add(data[0], offsets[row], offsets[row + 1]);
    else {
      // A view holds a short string itself, and points to a longer one.
      const length = views.getInt32(at, true);
      const from = length <= MAX_INLINE_BYTES ? at + 4 : views.getInt32(at + 12, true);
      add(length <= MAX_INLINE_BYTES ? buffer : data[views.getInt32(at + 8, true)], from, from + length);
    }
  }
  return textColumn(builder.finish(), null, validity);
}

function decodeList(
  offsets: Float64Array,
  items: StoredArray,
  validity: Bitmap | null,
  context: DecodeContext,
): Column {
  const [first, last] = [offsets[0], offsets[offsets.length - 1]];
  checkItemCount(last - first);
  return listColumn(
    Int32Array.from(offsets, (offset) => offset - first),
    decodeArray(items, first, last, context),
    validity,
  );
}

function decodeCodes(slice: Slice, encoding: IntegerEncoding, dictionary: Column | undefined): Column {
  const codes = smallIntegers(slice, encoding);
  checkSound(codes && dictionary);
  const rows = new Int32Array(codes.length);
  for (let row = 0; row < rows.length; row++) {
    const isNull = slice.validity !== null && !getBit(slice.validity, row);
    checkSound(isNull || (codes[row] >= 0 && codes[row] < dictionary.length));
    rows[row] = isNull ? -1 : codes[row];
  }
  return compact(takeOrNull(dictionary, rows));
}

/** Rows `start` up to `end` of an array. */
export function decodeArray(array: StoredArray, start: number, end: number, context: DecodeContext): Column {
  const { encoding } = array.stored;
  const [nulls, buffer, ...data] = array.buffers;
  checkSound(start >= 0 && start <= end && end <= array.length);
  const validity = array.hasNulls && encoding.kind !== "null" ? sliceBits(nulls, start, end) : null;
  const slice = { buffer, start, end, validity };
  switch (encoding.kind) {
    case "null":
      return constantColumn(NULL, null, end - start);
    case "boolean":
      return booleanColumn(end - start, sliceBits(buffer, start, end), validity);
    case "integer":
      return decodeIntegers(slice, encoding, context.losses);
    case "float":
      return decodeFloats(slice, encoding.bytes);
    case "decimal":
      return decodeDecimals(slice, encoding.bytes, encoding.scale);
    case "temporal":
      return decodeTemporal(slice, encoding, context.losses);
    case "text":
      return decodeText(slice, data, encoding.offsetBytes, encoding.isBinary);
    case "list":
      return decodeList(
        offsetsOf(slice, encoding.offsetBytes, array.children[0].length),
        array.children[0],
        validity,
        context,
      );
    case "fixedList": {
      const offsets = Float64Array.from({ length: end - start + 1 }, (_, row) => (start + row) * encoding.size);
      return decodeList(offsets, array.children[0], validity, context);
    }
    case "dictionary":
      return decodeCodes(slice, encoding.codes, context.dictionaries.get(encoding.id));
    case "unsupported":
      throw new TypeError(`A column of ${encoding.title} was not left out.`);
  }
}
