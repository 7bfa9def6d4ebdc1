import { conjunctsOf, positionOf } from "../plan/bound";
import type { BoundExpr, NamedExpr, Operator } from "../plan/plan";
import { type Batch, pickColumns, takeRows } from "../table/batch";
import { type Bitmap, fullBitmap, keepBits } from "../table/bitmap";
import type { Room } from "../table/room";
import { compileColumns, compileGuarded, type Context, scopeOf } from "./evaluate";
import { trueBits } from "./kernels/kernel";
import { rowsWhere } from "./selection";

export type Stage = (batch: Batch, room?: Room) => Batch;

export interface Reducer {
  /** It compacts whatever it keeps of a batch, which may therefore lie in scratch room. */
  readonly takesScratch?: boolean;
  push(batch: Batch, room?: Room): void;
  /** The task's partial, in one or more pieces. */
  finish(): Batch[];
}

export function contextOf({ inputSchemas, origins }: Operator, input = 0): Context {
  return { schema: inputSchemas[input], node: origins.at(0) };
}

/** A condition raises no error on a row that an earlier one has ruled out, so filters can be joined in order. */
export function filterStage(predicate: BoundExpr, operator: Operator): Stage {
  const conditions = conjunctsOf(predicate).map((condition) => compileGuarded(condition, contextOf(operator)));
  // A scan's filter leaves out the columns that only it needed.
  const outputs = operator.schema.map(({ name }) => positionOf(operator.inputSchemas[0], name));
  return (batch, room) => {
    const { length } = batch;
    const scope = scopeOf(batch, room);
    const kept: Bitmap = fullBitmap(length);
    const wanted = (): Bitmap => kept;
    for (const condition of conditions) keepBits(kept, trueBits(condition(scope, wanted), length));
    const rows = rowsWhere(kept, length, room);
    const picked = pickColumns(batch, outputs);
    return rows.length === length ? picked : takeRows(picked, rows, room);
  };
}

/** For `select` and `withColumns`: a column that no expression makes is the input's. */
export function projectionStage(exprs: NamedExpr[], operator: Operator): Stage {
  const context = contextOf(operator);
  const evaluate = compileColumns(
    exprs.map(({ expr }) => expr),
    context,
  );
  const made = new Map(exprs.map(({ name }, index) => [name, index]));
  const sources = operator.schema.map(({ name }) => made.get(name) ?? ~positionOf(context.schema, name));
  return (batch, room) => {
    const fresh = evaluate(scopeOf(batch, room));
    return {
      length: batch.length,
      columns: sources.map((source) => (source >= 0 ? fresh[source] : batch.columns[~source])),
    };
  };
}
