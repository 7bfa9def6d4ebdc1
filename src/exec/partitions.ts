import type { OperationOf, Operator } from "../plan/plan";
import { withArena } from "../table/allocator";
import { type Batch, compactBatch, concatBatches, rowCount, takeRows } from "../table/batch";
import { numberColumn } from "../table/column";
import { concatColumns } from "../table/concat";
import { take } from "../table/take";
import { INT64 } from "../table/types";
import { GroupTable } from "./group-by";
import { floatsOf } from "./kernels/kernel";
import { hashRows } from "./keys/words";

// Merging many groups in parallel. Each part carries a last column that says where each of its groups was first seen.

const ROWS_PER_TASK = 2 ** 31;
/** Smaller parts are concatenated first, since sending each would cost more than copying it. */
const LEAST_PART_ROWS = 2048;

function aggregateOf({ operation }: Operator): OperationOf<"aggregate"> {
  if (operation.kind !== "aggregate" || operation.keys.length === 0)
    throw new TypeError("Only groups can be partitioned.");
  return operation;
}

function placesOf({ columns }: Batch): Float64Array {
  return floatsOf(columns[columns.length - 1]);
}

function joinedUpTo(rows: number, pieces: Batch[]): Batch[] {
  const runs: Batch[][] = [];
  let held = rows;
  for (const piece of pieces) {
    if (held >= rows) {
      runs.push([]);
      held = 0;
    }
    runs[runs.length - 1].push(piece);
    held += piece.length;
  }
  return runs.map((batches) =>
    concatBatches({ schema: batches[0].columns.map(({ type }) => ({ name: "", type })), batches }),
  );
}

/** Partitions by the top bits of the hashes, because the hash tables that merge a partition use the bottom bits. */
function listPartition(hashes: Int32Array, partitions: number, partition: number, rows: Int32Array): number {
  let count = 0;
  for (let row = 0; row < hashes.length; row++) {
    rows[count] = row;
    count += +(((hashes[row] >>> 16) * partitions) >>> 16 === partition);
  }
  return count;
}

function placesFrom(first: number, rows: Int32Array, places: Float64Array): Float64Array {
  for (let i = 0; i < rows.length; i++) places[i] = first + rows[i];
  return places;
}

/**
 * Splits each piece of one task's partial so that equal keys of all tasks get the same partition. Part `i` of those
 * given belongs to partition `i % partitions`.
 */
export function partitionPartial(operator: Operator, pieces: Batch[], taskIndex: number, partitions: number): Batch[] {
  const keyCount = aggregateOf(operator).keys.length;
  let next = taskIndex * ROWS_PER_TASK;
  return joinedUpTo(partitions * LEAST_PART_ROWS, pieces).flatMap((piece) =>
    withArena((arena) => {
      const hashes = hashRows(piece.columns.slice(0, keyCount), piece.length, arena);
      const rows = arena.integers(piece.length);
      const first = next;
      next += piece.length;
      return Array.from({ length: partitions }, (_, partition) => {
        const own = rows.subarray(0, listPartition(hashes, partitions, partition, rows));
        const places = placesFrom(first, own, new Float64Array(own.length));
        const { length, columns } = compactBatch(takeRows(piece, own.slice()));
        return { length, columns: [...columns, numberColumn(INT64, places, null)] };
      });
    }),
  );
}

function mergeParts(operator: Operator, parts: Batch[], finish: (table: GroupTable) => Batch): Batch {
  const ordered = parts.filter((part) => part.length > 0).sort((a, b) => placesOf(a)[0] - placesOf(b)[0]);
  const table = new GroupTable(aggregateOf(operator), operator);
  const places = ordered.map((part) => take(part.columns[part.columns.length - 1], table.merge(part)));
  const { length, columns } = finish(table);
  return { length, columns: [...columns, concatColumns(INT64, places)] };
}

/** The rows of all partitions, stacked, in the order of their places. */
function firstSeenOrder(partitions: Float64Array[], length: number): Int32Array {
  const order = new Int32Array(length);
  const next = new Int32Array(partitions.length);
  const bases = partitions.map((_, index) =>
    partitions.slice(0, index).reduce((sum, places) => sum + places.length, 0),
  );
  let slots = new Int32Array(0);
  // One task at a time: its groups are dropped into the slots of their rows, which are then read in order.
  for (let done = 0; done < length;) {
    const first = Math.min(
      ...partitions.map((places, index) => (next[index] < places.length ? places[next[index]] : Infinity)),
    );
    const limit = (Math.floor(first / ROWS_PER_TASK) + 1) * ROWS_PER_TASK;
    let used = 0;
    partitions.forEach((places, index) => {
      let end = next[index];
      while (end < places.length && places[end] < limit) end++;
      if (end > next[index]) used = Math.max(used, places[end - 1] - first + 1);
      if (used > slots.length) slots = widened(slots, 2 * used);
      for (let row = next[index]; row < end; row++) slots[places[row] - first] = bases[index] + row + 1;
      next[index] = end;
    });
    for (let slot = 0; slot < used; slot++) if (slots[slot] !== 0) order[done++] = slots[slot] - 1;
    slots.fill(0, 0, used);
  }
  return order;
}

function widened(slots: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const wider = new Int32Array(length);
  wider.set(slots);
  return wider;
}

/** Merges one partition's parts, which may come in any order. */
export function mergePartition(operator: Operator, parts: Batch[]): Batch {
  return mergeParts(operator, parts, (table) => table.result());
}

/** Makes one part of the parts of tasks that follow each other. */
export function foldPartition(operator: Operator, parts: Batch[]): Batch {
  return mergeParts(operator, parts, (table) => table.partial());
}

export function joinPartitions({ schema }: Operator, merged: Batch[]): Batch {
  return takeRows(concatBatches({ schema, batches: merged }), firstSeenOrder(merged.map(placesOf), rowCount(merged)));
}
