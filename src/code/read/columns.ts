import { alias, call, col, type Expr, lit } from "../../plan/expr";
import type { TypeKind, TypeName } from "../../table/types";
import { fail, type Span, spanning } from "../python/errors";
import { selectedColumn } from "../vocabulary";
import type { Arguments } from "./arguments";
import { measure } from "./graph";
import { asExactType, asLiteral, expected, isDataType, isText, oneOrMany, TYPES_BY_PATH, type Value } from "./value";

// Values as the columns and expressions that Polars takes them for.

export const ALL: Expr = { kind: "all", exclude: [] };

export function exprValue(expr: Expr, at: Span): Value & { kind: "expr" } {
  measure(expr, at);
  return { kind: "expr", ...spanning(at), expr };
}

export function asColumnName(value: Value): string {
  if (value.kind === "expr" && value.expr.kind === "column") return value.expr.name;
  if (!isText(value)) return expected(value, "a column's name");
  return selectedColumn(value.value) ?? fail(value, "Floe does not pick columns by a pattern here. List their names.");
}

export function asColumnNames(value: Value): string[] {
  return oneOrMany(value).flatMap((item) =>
    item.kind === "expr" && item.expr.kind === "columns" ? item.expr.names : [asColumnName(item)],
  );
}

/** A bare `pl.List` picks lists of anything. */
function asPickedType(value: Value): TypeName | TypeKind {
  return value.kind === "global" && TYPES_BY_PATH.get(value.path) === "List" ? "List" : asExactType(value);
}

/** What `pl.col` makes of its arguments. */
export function selectColumns(values: Value[]): Expr {
  const items = values.flatMap(oneOrMany);
  if (items.length > 0 && items.every(isDataType)) return { kind: "all", exclude: [], types: items.map(asPickedType) };
  if (items.length === 1 && isText(items[0]) && items[0].value === "*") return ALL;
  if (values.length === 1 && values[0].kind !== "list") return col(asColumnName(values[0]));
  return { kind: "columns", names: items.map(asColumnName) };
}

export function asExpr(value: Value, text: "column" | "literal" = "column"): Expr {
  if (value.kind === "expr") return value.expr;
  if (isText(value) && text === "column") return selectColumns([value]);
  if (value.kind === "constant" || value.kind === "moment" || value.kind === "list") return lit(asLiteral(value));
  return expected(value, 'an expression, such as pl.col("a"),');
}

export function asExprs(values: Value[]): Expr[] {
  return values.flatMap(oneOrMany).map((value) => asExpr(value));
}

/** `*exprs, **named_exprs`. */
export function namedExprs({ rest, extra }: Arguments): Expr[] {
  return [...asExprs(rest), ...extra.map(({ name, value }) => alias(asExpr(value), name))];
}

/** `*predicates, **constraints`. */
export function predicates({ rest, extra }: Arguments): Expr[] {
  return [...asExprs(rest), ...extra.map(({ name, value }) => call("equal", [col(name), asExpr(value, "literal")]))];
}

/** Halves a long list, so that many conditions do not make a deep expression. */
export function allOf(conditions: Expr[]): Expr | null {
  if (conditions.length <= 1) return conditions[0] ?? null;
  const cut = conditions.length <= 16 ? conditions.length - 1 : conditions.length >> 1;
  const halves = [conditions.slice(0, cut), conditions.slice(cut)].flatMap((half) => allOf(half) ?? []);
  return call("and", halves);
}
