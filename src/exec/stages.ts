import { type Batch, pickColumns, takeRows } from "../table/batch";
import { type Bitmap, fullBitmap } from "../table/bitmap";
import { conjunctsOf, positionOf } from "../plan/bound";
import type { BoundExpr, NamedExpr, Operator } from "../plan/plan";
import { compileColumns, compileGuarded, type Context, scopeOf } from "./evaluate";
import { trueBits } from "./kernels/kernel";
import { rowsWhere } from "./selection";

export type Stage = (batch: Batch) => Batch;

export interface Reducer {
  push(batch: Batch): void;
  finish(): Batch;
}

export function contextOf({ inputSchemas, origins }: Operator, input = 0): Context {
  return { schema: inputSchemas[input], node: origins.at(0) };
}

/** A condition raises no error on a row that an earlier one has ruled out, so filters can be joined in order. */
export function filterStage(predicate: BoundExpr, operator: Operator): Stage {
  const conditions = conjunctsOf(predicate).map((condition) => compileGuarded(condition, contextOf(operator)));
  // A scan's filter leaves out the columns that only it needed.
  const outputs = operator.schema.map(({ name }) => positionOf(operator.inputSchemas[0], name));
  return (batch) => {
    const scope = scopeOf(batch);
    const kept: Bitmap = fullBitmap(batch.length);
    for (const condition of conditions) {
      const bits = trueBits(
        condition(scope, () => kept),
        batch.length,
      );
      for (let i = 0; i < kept.length; i++) kept[i] &= bits[i];
    }
    const rows = rowsWhere(kept, batch.length);
    const picked = pickColumns(batch, outputs);
    return rows.length === batch.length ? picked : takeRows(picked, rows);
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
  return (batch) => {
    const fresh = evaluate(scopeOf(batch));
    return {
      length: batch.length,
      columns: sources.map((source) => (source >= 0 ? fresh[source] : batch.columns[~source])),
    };
  };
}
