import type { Expr } from "../../../../plan/expr";
import type { Keeps } from "./kept";

/** Any expression at all, as Polars code. `text` is null until the user types; `expr` is null while it is not valid. */
export interface Formula extends Keeps<Expr> {
  kind: "formula";
  text: string | null;
  expr: Expr | null;
  /** The user has just asked for it, so its box takes the focus. */
  isFresh?: boolean;
}

export function formulaOf(expr: Expr | null): Formula {
  return { kind: "formula", text: null, expr };
}

export function freshFormula(expr: Expr | null = null): Formula {
  return { ...formulaOf(expr), isFresh: true };
}
