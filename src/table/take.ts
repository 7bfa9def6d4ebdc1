import { type Bitmap, emptyBitmap } from "./bitmap";
import { constantColumn, StringsBuilder } from "./build";
import { booleanColumn, type Column, entryCount, numberColumn, textColumn, wideColumn } from "./column";

function takeBits(bits: Bitmap, rows: Int32Array): Bitmap {
  const taken = emptyBitmap(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    taken[i >> 3] |= ((bits[row >> 3] >> (row & 7)) & 1) << (i & 7);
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

/** Lets go of strings that no row uses, before a column is kept or sent to another worker. */
export function compact(column: Column): Column {
  if (column.layout !== "text" || column.codes === null || entryCount(column.strings) <= column.length) return column;
  const { offsets, bytes } = column.strings;
  const builder = new StringsBuilder(column.length);
  for (const code of column.codes) builder.pushBytes(bytes, offsets[code], offsets[code + 1]);
  return textColumn(builder.finish(), null, column.validity);
}
