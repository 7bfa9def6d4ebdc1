import { HEAP, isInArena, type Allocator } from "./allocator";
import { type Bitmap, emptyBitmap, getBit, keepBits, validityBits } from "./bitmap";
import { columnFromValues } from "./build";
import {
  booleanColumn,
  type Column,
  entryCount,
  type ListColumn,
  listColumn,
  numberColumn,
  type Strings,
  textColumn,
  viewsOf,
  wideColumn,
} from "./column";
import { checkItemCount, checkTextSize } from "./limits";

// Each hot loop is a small function of its own, which V8 optimizes quickly and only once for all its callers.

function gatherBits(bits: Bitmap, rows: Int32Array, taken: Bitmap): Bitmap {
  const last = rows.length - 1;
  for (let first = 0; first <= last; first += 8) {
    let byte = 0;
    for (let i = Math.min(first + 7, last); i >= first; i--)
      byte = (byte << 1) | ((bits[rows[i] >> 3] >> (rows[i] & 7)) & 1);
    taken[first >> 3] = byte;
  }
  return taken;
}

function gatherFloats(values: Float64Array, rows: Int32Array, taken: Float64Array): Float64Array {
  for (let i = 0; i < rows.length; i++) taken[i] = values[rows[i]];
  return taken;
}

function gatherIntegers(values: Int32Array, rows: Int32Array, taken: Int32Array): Int32Array {
  for (let i = 0; i < rows.length; i++) taken[i] = values[rows[i]];
  return taken;
}

function gatherWide(values: BigInt64Array, rows: Int32Array, taken: BigInt64Array): BigInt64Array {
  for (let i = 0; i < rows.length; i++) taken[i] = values[rows[i]];
  return taken;
}

export function takeBits(bits: Bitmap, rows: Int32Array, allocator: Allocator = HEAP): Bitmap {
  return gatherBits(bits, rows, allocator.bits(rows.length));
}

export function gather(values: Int32Array, rows: Int32Array, allocator: Allocator = HEAP): Int32Array {
  return gatherIntegers(values, rows, allocator.integers(rows.length));
}

/** Fills in the offsets of the taken lists, and gives their number of items. A null takes none. */
function measureLists(from: Int32Array, rows: Int32Array, validity: Bitmap, offsets: Int32Array): number {
  let size = 0;
  for (let i = 0; i < rows.length; i++) {
    if (getBit(validity, i) === 1) size += from[rows[i] + 1] - from[rows[i]];
    offsets[i + 1] = size;
  }
  return size;
}

function listItemRows(from: Int32Array, rows: Int32Array, offsets: Int32Array, itemRows: Int32Array): Int32Array {
  for (let i = 0; i < rows.length; i++)
    for (let at = offsets[i], item = from[rows[i]]; at < offsets[i + 1]; at++) itemRows[at] = item++;
  return itemRows;
}

function takeLists({ offsets: from, items }: ListColumn, rows: Int32Array, validity: Bitmap | null): ListColumn {
  const offsets = new Int32Array(rows.length + 1);
  const size = measureLists(from, rows, validityBits(validity, rows.length), offsets);
  checkItemCount(size);
  return listColumn(offsets, take(items, listItemRows(from, rows, offsets, new Int32Array(size))), validity);
}

/** The given rows, in that order. Text keeps its strings and takes only codes. */
export function take(column: Column, rows: Int32Array, allocator: Allocator = HEAP): Column {
  return takeValues(
    column,
    rows,
    column.validity === null ? null : takeBits(column.validity, rows, allocator),
    allocator,
  );
}

function takeValues(column: Column, rows: Int32Array, validity: Bitmap | null, allocator: Allocator): Column {
  const length = rows.length;
  switch (column.layout) {
    case "number":
      return numberColumn(column.type, gatherFloats(column.values, rows, allocator.floats(length)), validity);
    case "wide":
      return wideColumn(column.type, gatherWide(column.values, rows, new BigInt64Array(length)), validity);
    case "boolean":
      return booleanColumn(length, takeBits(column.values, rows, allocator), validity);
    case "text":
      return textColumn(column.strings, column.codes === null ? rows : gather(column.codes, rows, allocator), validity);
    case "list":
      return takeLists(column, rows, validity);
  }
}

/** As `take`, where a negative row gives null. */
export function takeOrNull(column: Column, rows: Int32Array): Column {
  const present = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) present[i] = Math.max(rows[i], 0);
  const validity = emptyBitmap(rows.length);
  for (let i = 0; i < rows.length; i++) validity[i >> 3] |= (~rows[i] >>> 31) << (i & 7);
  const source = column.length === 0 ? columnFromValues(column.type, [null]) : column;
  if (source.validity !== null) keepBits(validity, takeBits(source.validity, present));
  return takeValues(source, present, validity, HEAP);
}

function countFrom(start: number, rows: Int32Array): Int32Array {
  for (let i = 0; i < rows.length; i++) rows[i] = start + i;
  return rows;
}

export function rowRange(start: number, end: number, allocator: Allocator = HEAP): Int32Array {
  return countFrom(start, allocator.integers(Math.max(0, end - start)));
}

function measureEntries(from: Int32Array, entries: Int32Array, offsets: Int32Array): number {
  let size = 0;
  for (let i = 0; i < entries.length; i++) offsets[i + 1] = size += from[entries[i] + 1] - from[entries[i]];
  return size;
}

/** Writes the entries where the offsets `to` say, from its entry `first` on. */
export function copyEntries(
  reader: DataView,
  from: Int32Array,
  entries: Int32Array,
  writer: DataView,
  to: Int32Array,
  first = 0,
): void {
  const lastRead = reader.byteLength - 8;
  const lastWrite = writer.byteLength - 8;
  for (let i = 0; i < entries.length; i++) {
    let start = from[entries[i]];
    let at = to[first + i];
    const end = to[first + i + 1];
    // Eight bytes at a time; any past the entry's end are written over by the next.
    for (; at < end && at <= lastWrite && start <= lastRead; at += 8, start += 8) {
      writer.setInt32(at, reader.getInt32(start, true), true);
      writer.setInt32(at + 4, reader.getInt32(start + 4, true), true);
    }
    while (at < end) writer.setUint8(at++, reader.getUint8(start++));
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The given entries, in that order. */
export function takeStrings(strings: Strings, entries: Int32Array): Strings {
  const offsets = new Int32Array(entries.length + 1);
  return copyStrings(strings, entries, offsets, measureEntries(strings.offsets, entries, offsets));
}

function copyStrings(
  { offsets: from, bytes: source }: Strings,
  entries: Int32Array,
  offsets: Int32Array,
  size: number,
): Strings {
  checkTextSize(size);
  const bytes = new Uint8Array(size);
  copyEntries(viewOf(source), from, entries, viewOf(bytes), offsets);
  return { offsets, bytes };
}

function outOfArena(column: Column): Column {
  const validity = column.validity?.slice() ?? null;
  switch (column.layout) {
    case "number":
      return numberColumn(column.type, column.values.slice(), validity);
    case "wide":
      return wideColumn(column.type, column.values, validity);
    case "boolean":
      return booleanColumn(column.length, column.values.slice(), validity);
    case "text":
      return textColumn(column.strings, column.codes?.slice() ?? null, validity);
    case "list":
      return listColumn(column.offsets.slice(), outOfArena(column.items), validity);
  }
}

/** A list column whose offsets start at 0 and cover all of its items, none of them under a null. */
export function packLists(column: ListColumn): ListColumn {
  const { offsets, items, length, validity } = column;
  let isPacked = offsets[0] === 0 && offsets[length] === items.length;
  for (let row = 0; validity !== null && isPacked && row < length; row++)
    isPacked = getBit(validity, row) === 1 || offsets[row] === offsets[row + 1];
  return isPacked ? column : takeLists(column, rowRange(0, length), validity);
}

function withoutUnused(column: Column): Column {
  switch (column.layout) {
    case "number":
    case "wide":
    case "boolean":
      return column;
    case "text": {
      const { strings, codes, length, validity } = column;
      if (codes === null || entryCount(strings) <= length) return column;
      const offsets = new Int32Array(length + 1);
      const size = measureEntries(strings.offsets, codes, offsets);
      // Rows that repeat a long entry would take more on their own than the whole dictionary does.
      if (size > strings.bytes.length + strings.offsets.byteLength) return column;
      return textColumn(copyStrings(strings, codes, offsets, size), null, validity);
    }
    case "list": {
      const packed = packLists(column);
      return { ...packed, items: withoutUnused(packed.items) };
    }
  }
}

/** Readies a column to be kept or sent to another worker. It drops what no row uses, and leaves scratch memory. */
export function compact(column: Column): Column {
  const lean = withoutUnused(column);
  return viewsOf(lean).some(isInArena) ? outOfArena(lean) : lean;
}
