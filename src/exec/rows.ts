import { positionOf } from "../plan/bound";
import type { OperationOf, Operator } from "../plan/plan";
import { type Batch, batchBytes, compactBatch, concatBatches, takeRows } from "../table/batch";
import { checkBudget, rowBytes } from "../table/budget";
import { columnFromValues } from "../table/build";
import { type Column, numberColumn } from "../table/column";
import { concatColumns } from "../table/concat";
import { take } from "../table/take";
import { INT64, STRING } from "../table/types";
import { compileSortKeys, rowSetOf } from "./evaluate";
import { checkSize } from "./join";
import { lenientCast } from "./kernels/cast";
import { bitsWhere } from "./kernels/kernel";
import { Grouper } from "./keys/grouper";
import { firstRows, groupRows, groupSizes, idsIn } from "./keys/groups";
import { rowsWhere } from "./selection";
import { sortedRows, topRows } from "./sort/order";
import { permute } from "./sort/permute";
import { contextOf, type Reducer, type Transform } from "./transforms";

// Operators that order, choose or reshape rows.

function columnsNamed(names: string[], { inputSchemas }: Operator, { columns }: Batch): Column[] {
  return names.map((name) => columns[positionOf(inputSchemas[0], name)]);
}

export function sortTransform({ keys, limit }: OperationOf<"sort">, operator: Operator): Transform {
  const keysOf = compileSortKeys(keys, contextOf(operator));
  return (batch) => {
    const columns = keysOf(rowSetOf(batch));
    if (limit === null) return permute(batch, sortedRows(columns, batch.length));
    return compactBatch(takeRows(batch, topRows(columns, batch.length, limit)));
  };
}

/** The rows that a sort with a limit would give, in the order that they have now. */
export function topCandidateRows({ keys, limit }: OperationOf<"sort">, operator: Operator, batch: Batch): Batch {
  const columns = compileSortKeys(keys, contextOf(operator))(rowSetOf(batch));
  return compactBatch(takeRows(batch, topRows(columns, batch.length, limit ?? batch.length).toSorted()));
}

export function topReducer(sort: OperationOf<"sort">, operator: Operator): Reducer {
  const top = sortTransform(sort, operator);
  const limit = sort.limit ?? Infinity;
  let batches: Batch[] = [];
  let rows = 0;
  const finish = (): Batch[] => [top(concatBatches({ schema: operator.schema, batches }))];
  const push = (batch: Batch): void => {
    batches.push(batch.length > limit ? top(batch) : batch);
    rows += Math.min(batch.length, limit);
    checkBudget(Math.min(rows, limit) * rowBytes(operator.schema));
    if (rows < 4 * limit + 4096) return;
    batches = finish();
    rows = limit;
  };
  return { push, finish };
}

export function firstUniqueReducer({ subset }: OperationOf<"unique">, operator: Operator): Reducer {
  const grouper = new Grouper();
  const batches: Batch[] = [];
  let known = 0;
  let bytes = 0;
  const push = (batch: Batch): void => {
    if (batch.length === 0) return;
    const ids = idsIn(grouper, columnsNamed(subset, operator, batch), batch.length);
    const rows = firstRows({ ids, count: grouper.count }, known);
    known = grouper.count;
    if (rows.length === 0) return;
    const kept = compactBatch(rows.length === batch.length ? batch : takeRows(batch, rows));
    checkBudget((bytes += batchBytes(kept)));
    batches.push(kept);
  };
  return { push, finish: () => [concatBatches({ schema: operator.schema, batches })] };
}

export function unique({ subset, keep }: OperationOf<"unique">, operator: Operator, input: Batch): Batch {
  const groups = groupRows(columnsNamed(subset, operator, input), input.length);
  const { ids } = groups;
  const sizes = groupSizes(groups);
  const left = sizes.slice();
  const kept = bitsWhere(input.length, (row) => {
    const remaining = left[ids[row]]--;
    return keep === "none" ? sizes[ids[row]] === 1 : remaining === (keep === "last" ? 1 : sizes[ids[row]]);
  });
  return takeRows(input, rowsWhere(kept, input.length));
}

export function reverse(input: Batch): Batch {
  const rows = new Int32Array(input.length).map((_, row) => input.length - 1 - row);
  return takeRows(input, rows);
}

export function withRowIndex({ offset }: OperationOf<"rowIndex">, { length, columns }: Batch): Batch {
  const numbers = new Float64Array(length);
  for (let row = 0; row < length; row++) numbers[row] = offset + row;
  return { length, columns: [numberColumn(INT64, numbers, null), ...columns] };
}

export function unpivot({ on, index }: OperationOf<"unpivot">, operator: Operator, input: Batch): Batch {
  const length = input.length * on.length;
  checkSize(length, operator, "unpivot", "choose fewer columns, filter the table first");
  const { type } = operator.schema[operator.schema.length - 1];
  const [rows, names] = [new Int32Array(length), new Int32Array(length)];
  for (let at = 0; at < length; at++) {
    names[at] = at / input.length;
    rows[at] = at - names[at] * input.length;
  }
  const values = columnsNamed(on, operator, input).map((column) =>
    lenientCast(column.type, type)([column], input.length),
  );
  const kept = columnsNamed(index, operator, input).map((column) => take(column, rows));
  return { length, columns: [...kept, take(columnFromValues(STRING, on), names), concatColumns(type, values)] };
}
