import { conjunctsOf, positionOf } from "../plan/bound";
import type { BoundExpr, NamedExpr, Operator } from "../plan/plan";
import type { Allocator } from "../table/allocator";
import { type Batch, pickColumns, takeRows } from "../table/batch";
import { type Bitmap, fullBitmap, keepBits } from "../table/bitmap";
import { compileColumns, compileGuarded, type CompileContext, rowSetOf } from "./evaluate";
import { trueBits } from "./kernels/kernel";
import { rowsWhere } from "./selection";

export type Transform = (batch: Batch, allocator?: Allocator) => Batch;

export interface Reducer {
  /** Set if it compacts whatever it keeps of a batch, so that the batch may be in an arena. */
  readonly acceptsArena?: boolean;
  push(batch: Batch, allocator?: Allocator): void;
  /** The task's partial, in one or more pieces. */
  finish(): Batch[];
}

export function contextOf({ inputSchemas, origins }: Operator, input = 0): CompileContext {
  return { schema: inputSchemas[input], node: origins.at(0) };
}

/** A condition raises no error on a row that an earlier one has ruled out, so filters can be joined in order. */
export function filterTransform(predicate: BoundExpr, operator: Operator): Transform {
  const conditions = conjunctsOf(predicate).map((condition) => compileGuarded(condition, contextOf(operator)));
  // A scan's filter leaves out the columns that only it needed.
  const outputs = operator.schema.map(({ name }) => positionOf(operator.inputSchemas[0], name));
  return (batch, allocator) => {
    const { length } = batch;
    const rowSet = rowSetOf(batch, allocator);
    const kept: Bitmap = fullBitmap(length);
    const wanted = (): Bitmap => kept;
    for (const condition of conditions) keepBits(kept, trueBits(condition(rowSet, wanted), length));
    const rows = rowsWhere(kept, length, allocator);
    const picked = pickColumns(batch, outputs);
    return rows.length === length ? picked : takeRows(picked, rows, allocator);
  };
}

/** For `select` and `withColumns`: a column that no expression makes is the input's. */
export function projectionTransform(exprs: NamedExpr[], operator: Operator): Transform {
  const context = contextOf(operator);
  const evaluate = compileColumns(exprs, context);
  const made = new Map(exprs.map(({ name }, index) => [name, index]));
  const sources = operator.schema.map(({ name }) => made.get(name) ?? ~positionOf(context.schema, name));
  return (batch, allocator) => {
    const fresh = evaluate(rowSetOf(batch, allocator));
    return {
      length: batch.length,
      columns: sources.map((source) => (source >= 0 ? fresh[source] : batch.columns[~source])),
    };
  };
}
