import type { Expr } from "../plan/expr";
import type { Query } from "../plan/query";
import { oneLine } from "./python/layout";
import { writeExpr } from "./write/expression";
import { type Spelling, withImports, writeProgram } from "./write/program";
import { writeScan } from "./write/scan";
import { writeStep } from "./write/steps";

const AS_WRITTEN: Spelling = {
  scan: (step, _node, extra) => writeScan(step, extra),
  step: (step, other) => writeStep(step, other, false),
};

/** The query as Polars code, which `parseProgram` reads back as the same query. */
export function printProgram(query: Query): string {
  const { statements, output } = writeProgram(query, AS_WRITTEN);
  if (statements.length === 0) return withImports([]);
  if (!output) return withImports([...statements, "pl.LazyFrame()  # No step is the result yet."]);
  return withImports([
    ...statements,
    `print(${output.paths ? `pl.collect_all(${output.name})` : `${output.name}.collect()`})`,
  ]);
}

/** On one line, for a formula box. */
export function printExpression(expr: Expr): string {
  return oneLine(writeExpr(expr));
}
