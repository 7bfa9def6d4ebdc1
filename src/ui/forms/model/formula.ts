import type { Expr } from "../../../plan/expr";

/** Any expression at all, as Polars code. `text` is null until the user types; `expr` is null while it is not valid. */
export interface Formula {
  kind: "formula";
  text: string | null;
  expr: Expr | null;
}

export function formulaOf(expr: Expr | null): Formula {
  return { kind: "formula", text: null, expr };
}
