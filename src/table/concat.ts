import { type Allocator, HEAP } from "./allocator";
import { appendBits, type Bitmap, emptyBitmap } from "./bitmap";
import { columnFromValues } from "./build";
import {
  booleanColumn,
  type Column,
  entryCount,
  type ListColumn,
  listColumn,
  numberColumn,
  type Strings,
  type TextColumn,
  textColumn,
  wideColumn,
  wideValues,
} from "./column";
import { checkItemCount, checkTextSize } from "./limits";
import { packLists, rowRange } from "./take";
import { type DataType, isHeldAs, sameType, typeName } from "./types";

function concatBits<Part extends Column>(parts: Part[], length: number, bitsOf: (part: Part) => Bitmap | null): Bitmap {
  const bits = emptyBitmap(length);
  let at = 0;
  for (const part of parts) {
    appendBits(bits, at, bitsOf(part), part.length);
    at += part.length;
  }
  return bits;
}

function copyShifted(source: Int32Array, shift: number, target: Int32Array, at: number): void {
  for (let i = 0; i < source.length; i++) target[at + i] = source[i] + shift;
}

function concatStrings(pools: Strings[]): Strings {
  const size = pools.reduce((sum, pool) => sum + pool.offsets[entryCount(pool)], 0);
  checkTextSize(size);
  const offsets = new Int32Array(pools.reduce((sum, pool) => sum + entryCount(pool), 1));
  const bytes = new Uint8Array(size);
  let entry = 0;
  for (const pool of pools) {
    const base = offsets[entry];
    const count = entryCount(pool);
    bytes.set(pool.bytes.subarray(0, pool.offsets[count]), base);
    copyShifted(pool.offsets.subarray(1), base, offsets, entry + 1);
    entry += count;
  }
  return { offsets, bytes };
}

function concatText(parts: TextColumn[], length: number, validity: Bitmap | null, allocator: Allocator): TextColumn {
  if (parts.every((part) => part.codes === null)) {
    return textColumn(concatStrings(parts.map((part) => part.strings)), null, validity);
  }
  const firstEntries = new Map<Strings, number>();
  const codes = allocator.integers(length);
  let entries = 0;
  let at = 0;
  for (const { strings, codes: source, length: rows } of parts) {
    const base = firstEntries.get(strings) ?? entries;
    if (!firstEntries.has(strings)) entries += entryCount(strings);
    firstEntries.set(strings, base);
    copyShifted(source ?? rowRange(0, rows), base, codes, at);
    at += rows;
  }
  return textColumn(concatStrings([...firstEntries.keys()]), codes, validity);
}

function concatLists(inner: DataType, parts: ListColumn[], length: number, validity: Bitmap | null): ListColumn {
  checkItemCount(parts.reduce((sum, part) => sum + part.items.length, 0));
  const offsets = new Int32Array(length + 1);
  let at = 0;
  for (const part of parts) {
    copyShifted(part.offsets.subarray(1), offsets[at], offsets, at + 1);
    at += part.length;
  }
  const items = parts.map((part) => part.items);
  return listColumn(offsets, concatColumns(inner, items), validity);
}

/** Stacks columns that are all of `type`. */
export function concatColumns(type: DataType, parts: Column[], allocator: Allocator = HEAP): Column {
  if (parts.length === 0) return columnFromValues(type, []);
  if (parts.length === 1) return parts[0];
  const unexpected = parts.find((part) => !sameType(part.type, type));
  if (unexpected)
    throw new TypeError(`Cannot stack a ${typeName(unexpected.type)} column on a ${typeName(type)} column.`);
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const hasNulls = parts.some((part) => part.validity !== null);
  const validity = hasNulls ? concatBits(parts, length, (part) => part.validity) : null;
  if (isHeldAs(type, "text")) {
    const texts = parts.filter((part) => part.layout === "text");
    return concatText(texts, length, validity, allocator);
  }
  if (isHeldAs(type, "list")) {
    const lists = parts.filter((part) => part.layout === "list");
    return concatLists(type.inner, lists.map(packLists), length, validity);
  }
  if (isHeldAs(type, "boolean")) {
    const booleans = parts.filter((part) => part.layout === "boolean");
    const bits = concatBits(booleans, length, (part) => part.values);
    return booleanColumn(length, bits, validity);
  }
  const numbers = parts.filter((part) => part.layout === "number" || part.layout === "wide");
  let at = 0;
  if (numbers.every((part) => part.layout === "number")) {
    const values = allocator.floats(length);
    for (const part of numbers) {
      values.set(part.values, at);
      at += part.length;
    }
    return numberColumn(type, values, validity);
  }
  const values = new BigInt64Array(length);
  for (const part of numbers) {
    values.set(wideValues(part), at);
    at += part.length;
  }
  return wideColumn(type, values, validity);
}
