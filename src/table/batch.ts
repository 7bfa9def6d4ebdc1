import { HEAP, type Allocator } from "./allocator";
import { byteSize, type Column, valueAt } from "./column";
import { concatColumns } from "./concat";
import { compact, rowRange, take } from "./take";
import type { Schema, Value } from "./types";

/** Some rows of a table, with columns in its schema's order. It may have rows and no columns. */
export interface Batch {
  length: number;
  columns: Column[];
}

export interface Table {
  schema: Schema;
  batches: Batch[];
}

export function rowCount(batches: Batch[]): number {
  return batches.reduce((sum, batch) => sum + batch.length, 0);
}

export function batchBytes({ columns }: Batch): number {
  return columns.reduce((sum, column) => sum + byteSize(column), 0);
}

export function bytesOf(batches: Batch[]): number {
  return batches.reduce((sum, batch) => sum + batchBytes(batch), 0);
}

export function takeRows(batch: Batch, rows: Int32Array, allocator: Allocator = HEAP): Batch {
  return { length: rows.length, columns: batch.columns.map((column) => take(column, rows, allocator)) };
}

export function pickColumns({ length, columns }: Batch, indices: number[]): Batch {
  return { length, columns: indices.map((index) => columns[index]) };
}

export function compactBatch(batch: Batch): Batch {
  return { length: batch.length, columns: batch.columns.map(compact) };
}

export function concatBatches({ schema, batches }: Table): Batch {
  const columnAt = (index: number): Column[] => batches.map((batch) => batch.columns[index]);
  return { length: rowCount(batches), columns: schema.map(({ type }, index) => concatColumns(type, columnAt(index))) };
}

/** Rows `start` up to `end`; either may lie outside the table. */
export function sliceBatches(batches: Batch[], start: number, end: number): Batch[] {
  const kept: Batch[] = [];
  let first = 0;
  for (const batch of batches) {
    const from = Math.max(start - first, 0);
    const to = Math.min(end - first, batch.length);
    if (to > from) kept.push(to - from === batch.length ? batch : takeRows(batch, rowRange(from, to)));
    first += batch.length;
  }
  return kept;
}

export function rowsOf(batch: Batch): Value[][] {
  return Array.from({ length: batch.length }, (_, row) => batch.columns.map((column) => valueAt(column, row)));
}
