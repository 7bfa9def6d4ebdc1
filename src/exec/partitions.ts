import { type Batch, compactBatch, concatBatches, rowCount, takeRows } from "../table/batch";
import { numberColumn } from "../table/column";
import type { OperationOf, Operator } from "../plan/plan";
import { GroupTable } from "./group-by";
import { floatsOf } from "./kernels/kernel";
import { membersOf } from "./keys/groups";
import { hashRows } from "./keys/words";
import { sortedRows } from "./sort/order";

// Merging many groups in parallel. Each part carries a last column that says where each of its groups was first seen.

const ROWS_PER_TASK = 2 ** 31;

function aggregateOf({ operation }: Operator): OperationOf<"aggregate"> {
  if (operation.kind !== "aggregate" || operation.keys.length === 0)
    throw new TypeError("Only groups can be partitioned.");
  return operation;
}

function placesOf({ columns }: Batch): Float64Array {
  return floatsOf(columns[columns.length - 1]);
}

/** Splits one task's partial so that equal keys of all tasks get the same partition. */
export function partitionPartial(operator: Operator, partial: Batch, taskIndex: number, partitions: number): Batch[] {
  const ids = hashRows(partial.columns.slice(0, aggregateOf(operator).keys.length), partial.length);
  // The top bits, as the tables that merge a partition go by the bottom ones.
  for (let row = 0; row < ids.length; row++) ids[row] = ((ids[row] >>> 16) * partitions) >>> 16;
  const { rows, starts } = membersOf({ ids, count: partitions });
  return Array.from({ length: partitions }, (_, partition) => {
    const own = rows.slice(starts[partition], starts[partition + 1]);
    const places = new Float64Array(own.length);
    for (let i = 0; i < own.length; i++) places[i] = taskIndex * ROWS_PER_TASK + own[i];
    const { length, columns } = compactBatch(takeRows(partial, own));
    return { length, columns: [...columns, numberColumn("Int64", places, null)] };
  });
}

/** Merges one partition's parts, which may come in any order. */
export function mergePartition(operator: Operator, parts: Batch[]): Batch {
  const ordered = parts.filter((part) => part.length > 0).sort((a, b) => placesOf(a)[0] - placesOf(b)[0]);
  const table = new GroupTable(
    aggregateOf(operator),
    operator,
    parts.reduce((most, part) => Math.max(most, part.length), 0),
  );
  const firsts = ordered.map((part) => table.merge(part));
  const { length, columns } = table.result();
  const places = new Float64Array(length);
  let at = 0;
  ordered.forEach((part, index) => {
    const [own, rows] = [placesOf(part), firsts[index]];
    for (let i = 0; i < rows.length; i++) places[at++] = own[rows[i]];
  });
  return { length, columns: [...columns, numberColumn("Int64", places, null)] };
}

export function joinPartitions(operator: Operator, merged: Batch[]): Batch {
  const { columns } = concatBatches({ schema: [...operator.schema, { name: "", type: "Int64" }], batches: merged });
  const length = rowCount(merged);
  const order = sortedRows([{ column: columns[columns.length - 1], descending: false, nullsLast: false }], length);
  return takeRows({ length, columns: columns.slice(0, -1) }, order);
}
