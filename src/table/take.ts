import { type Bitmap, emptyBitmap } from "./bitmap";
import { checkTextSize, constantColumn } from "./build";
import { booleanColumn, type Column, entryCount, numberColumn, type Strings, textColumn, wideColumn } from "./column";

export function takeBits(bits: Bitmap, rows: Int32Array): Bitmap {
  const taken = emptyBitmap(rows.length);
  // Each byte is built up in a variable and only ever written, which is twice as fast as or-ing into it.
  for (let i = 0, byte = 0; i < rows.length; i++) {
    const row = rows[i];
    byte = ((i & 7) === 0 ? 0 : byte) | (((bits[row >> 3] >> (row & 7)) & 1) << (i & 7));
    taken[i >> 3] = byte;
  }
  return taken;
}

/** The given rows, in that order. Text keeps its strings and takes only codes. */
export function take(column: Column, rows: Int32Array): Column {
  const length = rows.length;
  const validity = column.validity === null ? null : takeBits(column.validity, rows);
  switch (column.layout) {
    case "number": {
      const source = column.values;
      const values = new Float64Array(length);
      for (let i = 0; i < length; i++) values[i] = source[rows[i]];
      return numberColumn(column.type, values, validity);
    }
    case "wide": {
      const source = column.values;
      const values = new BigInt64Array(length);
      for (let i = 0; i < length; i++) values[i] = source[rows[i]];
      return wideColumn(column.type, values, validity);
    }
    case "boolean":
      return booleanColumn(length, takeBits(column.values, rows), validity);
    case "text": {
      const source = column.codes;
      if (source === null) return textColumn(column.strings, rows, validity);
      const codes = new Int32Array(length);
      for (let i = 0; i < length; i++) codes[i] = source[rows[i]];
      return textColumn(column.strings, codes, validity);
    }
  }
}

/** As `take`, where a negative row gives null. */
export function takeOrNull(column: Column, rows: Int32Array): Column {
  if (column.length === 0) return constantColumn(column.type, null, rows.length);
  const present = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) present[i] = Math.max(rows[i], 0);
  const taken = take(column, present);
  const validity = emptyBitmap(rows.length);
  for (let i = 0; i < rows.length; i++) validity[i >> 3] |= (~rows[i] >>> 31) << (i & 7);
  if (taken.validity !== null) for (let i = 0; i < validity.length; i++) validity[i] &= taken.validity[i];
  return { ...taken, validity };
}

export function rowRange(start: number, end: number): Int32Array {
  const rows = new Int32Array(Math.max(0, end - start));
  for (let i = 0; i < rows.length; i++) rows[i] = start + i;
  return rows;
}

/** The given entries, in that order. */
export function takeStrings({ offsets: from, bytes: source }: Strings, entries: Int32Array): Strings {
  const offsets = new Int32Array(entries.length + 1);
  let size = 0;
  for (let i = 0; i < entries.length; i++) offsets[i + 1] = size += from[entries[i] + 1] - from[entries[i]];
  checkTextSize(size);
  const bytes = new Uint8Array(size);
  const [reader, writer] = [source, bytes].map((own) => new DataView(own.buffer, own.byteOffset, own.byteLength));
  const [lastRead, lastWrite] = [source.length - 8, size - 8];
  for (let i = 0; i < entries.length; i++) {
    let start = from[entries[i]];
    let at = offsets[i];
    const end = offsets[i + 1];
    // Eight bytes at a time; any past the entry's end are written over by the next.
    for (; at < end && at <= lastWrite && start <= lastRead; at += 8, start += 8) {
      writer.setInt32(at, reader.getInt32(start, true), true);
      writer.setInt32(at + 4, reader.getInt32(start + 4, true), true);
    }
    while (at < end) bytes[at++] = source[start++];
  }
  return { offsets, bytes };
}

/** Lets go of strings that no row uses, before a column is kept or sent to another worker. */
export function compact(column: Column): Column {
  if (column.layout !== "text" || column.codes === null || entryCount(column.strings) <= column.length) return column;
  return textColumn(takeStrings(column.strings, column.codes), null, column.validity);
}
