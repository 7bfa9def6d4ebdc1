import { type Bitmap, countBits, getBit } from "./bitmap";
import { BOOLEAN, type HeldAs, listOf, STRING, type Value, integerValue } from "./types";

// Every layout below is an Arrow array's. Columns are never changed once made, so buffers are shared freely.

export type NumberType = HeldAs<"number">;

/**
 * Holds floats, and integers as long as all of them are within 2^53. One kernel then serves every numeric and temporal
 * type with no `bigint` in its loop. The slot of a null holds an arbitrary number.
 */
export interface NumberColumn {
  layout: "number";
  type: NumberType;
  length: number;
  validity: Bitmap | null;
  values: Float64Array;
}

/** Int64, Datetime or Duration with a value past 2^53. Batches of one column may differ in layout. */
export interface WideColumn {
  layout: "wide";
  type: NumberType;
  length: number;
  validity: Bitmap | null;
  values: BigInt64Array;
}

export interface BooleanColumn {
  layout: "boolean";
  type: HeldAs<"boolean">;
  length: number;
  validity: Bitmap | null;
  values: Bitmap;
}

/** UTF-8 strings: entry `i` is `bytes[offsets[i] .. offsets[i + 1]]`. */
export interface Strings {
  offsets: Int32Array;
  bytes: Uint8Array;
}

/**
 * Row `i` is entry `codes[i]` of `strings`, or entry `i` when there are no codes. Entries may repeat or go unused;
 * a null's code still names some entry.
 */
export interface TextColumn {
  layout: "text";
  type: HeldAs<"text">;
  length: number;
  validity: Bitmap | null;
  strings: Strings;
  codes: Int32Array | null;
}

/**
 * Row `i` is rows `offsets[i] .. offsets[i + 1]` of `items`. The offsets never fall, but they need not start at 0, and
 * a null may span items, which then mean nothing.
 */
export interface ListColumn {
  layout: "list";
  type: HeldAs<"list">;
  length: number;
  validity: Bitmap | null;
  offsets: Int32Array;
  items: Column;
}

/** A column with no other column inside it. */
export type FlatColumn = NumberColumn | WideColumn | BooleanColumn | TextColumn;
export type Column = FlatColumn | ListColumn;

export function numberColumn(type: NumberType, values: Float64Array, validity: Bitmap | null): NumberColumn {
  return { layout: "number", type, length: values.length, validity, values };
}

export function wideColumn(type: NumberType, values: BigInt64Array, validity: Bitmap | null): WideColumn {
  return { layout: "wide", type, length: values.length, validity, values };
}

export function booleanColumn(length: number, values: Bitmap, validity: Bitmap | null): BooleanColumn {
  return { layout: "boolean", type: BOOLEAN, length, validity, values };
}

export function textColumn(strings: Strings, codes: Int32Array | null, validity: Bitmap | null): TextColumn {
  return { layout: "text", type: STRING, length: codes?.length ?? entryCount(strings), validity, strings, codes };
}

export function listColumn(offsets: Int32Array, items: Column, validity: Bitmap | null): ListColumn {
  return { layout: "list", type: listOf(items.type), length: offsets.length - 1, validity, offsets, items };
}

export function entryCount(strings: Strings): number {
  return strings.offsets.length - 1;
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Up to this length, building ASCII text by hand is several times as fast as a call to the decoder. */
const SHORT_TEXT_BYTES = 12;

export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT_TEXT_BYTES) {
    let text = "";
    let at = start;
    for (; at < end && bytes[at] < 0x80; at++) text += String.fromCharCode(bytes[at]);
    if (at === end) return text;
  }
  return decoder.decode(bytes.subarray(start, end));
}

export function entryAt(strings: Strings, entry: number): string {
  return decodeText(strings.bytes, strings.offsets[entry], strings.offsets[entry + 1]);
}

export function isValid(column: Column, row: number): boolean {
  return column.validity === null || getBit(column.validity, row) === 1;
}

export function nullCount(column: Column): number {
  return column.validity === null ? 0 : column.length - countBits(column.validity, column.length);
}

/** For display and cold paths; kernels loop over the buffers. */
export function valueAt(column: Column, row: number): Value {
  if (!isValid(column, row)) return null;
  switch (column.layout) {
    case "number":
      return column.values[row];
    case "wide":
      return integerValue(column.values[row]);
    case "boolean":
      return getBit(column.values, row) === 1;
    case "text":
      return entryAt(column.strings, column.codes === null ? row : column.codes[row]);
    case "list": {
      const start = column.offsets[row];
      return Array.from({ length: column.offsets[row + 1] - start }, (_, item) => valueAt(column.items, start + item));
    }
  }
}

export function valuesOf(column: Column): Value[] {
  return Array.from({ length: column.length }, (_, row) => valueAt(column, row));
}

/** The values of a whole-number column as 64-bit integers. */
export function wideValues(column: NumberColumn | WideColumn): BigInt64Array {
  if (column.layout === "wide") return column.values;
  const wide = new BigInt64Array(column.length);
  for (let row = 0; row < column.length; row++) if (isValid(column, row)) wide[row] = BigInt(column.values[row]);
  return wide;
}

function dataViews(column: Column): (ArrayBufferView | null)[] {
  switch (column.layout) {
    case "number":
    case "wide":
    case "boolean":
      return [column.values];
    case "text":
      return [column.strings.offsets, column.strings.bytes, column.codes];
    case "list":
      return [column.offsets, ...viewsOf(column.items)];
  }
}

export function viewsOf(column: Column): ArrayBufferView[] {
  return [...dataViews(column), column.validity].filter((view) => view !== null);
}

/** Whether it holds dictionary-encoded text, whose strings `take` shares with the column that it took from. */
export function hasDictionary(column: Column): boolean {
  switch (column.layout) {
    case "number":
    case "wide":
    case "boolean":
      return false;
    case "text":
      return column.codes !== null;
    case "list":
      return hasDictionary(column.items);
  }
}

export function byteSize(column: Column): number {
  return viewsOf(column).reduce((sum, view) => sum + view.byteLength, 0);
}
