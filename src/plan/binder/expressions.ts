import { BOOLEAN, NULL, type Schema } from "../../table/types";
import { columnOf, constant, isCall } from "../bound";
import type { Expr } from "../expr";
import { commonType, describeType, mismatch } from "../functions/signatures";
import type { BoundExpr, NamedExpr } from "../plan";
import { QueryError } from "../problem";
import { bindCall, LOOSE_FILTER, subject } from "./calls";
import { bindLiteral, coerce } from "./coerce";
import { fieldNamed, queryError, typeError } from "./errors";
import { expand, outputName } from "./expand";

export function asCondition(expr: BoundExpr, title: string): BoundExpr {
  if (expr.type.kind === "Boolean" || expr.type.kind === "Null") return coerce(expr, BOOLEAN);
  const advice = "compare it with something, as in == 1";
  throw typeError(`${subject(title, [expr])}: needs true or false, not ${describeType(expr.type)}; ${advice}`);
}

/** Polars takes `then("yes")` for a column, which is seldom what was meant. */
function bindOutcome(expr: Expr, schema: Schema): BoundExpr {
  try {
    return bindOne(expr, schema);
  } catch (error) {
    if (expr.kind !== "column" || !(error instanceof QueryError) || error.message.includes("pl.lit")) throw error;
    throw queryError(`${error.message} (to mean the text, write pl.lit(${JSON.stringify(expr.name)}))`);
  }
}

function bindWhen({ branches, otherwise }: Extract<Expr, { kind: "when" }>, schema: Schema): BoundExpr {
  const values = branches.map(({ value }) => bindOutcome(value, schema));
  const last = otherwise === null ? constant(NULL, null) : bindOutcome(otherwise, schema);
  const types = [...values, last].map((value) => value.type);
  const type = commonType(types);
  if (type === undefined) throw typeError(`${subject("when", [...values, last])}: ${mismatch("mix", types)}`);
  return branches.reduceRight<BoundExpr>(
    (rest, { condition }, index) => ({
      kind: "when",
      type,
      condition: asCondition(bindOne(condition, schema), "when"),
      value: coerce(values[index], type),
      otherwise: rest,
    }),
    coerce(last, type),
  );
}

function bindPart(expr: Expr, schema: Schema): BoundExpr {
  switch (expr.kind) {
    case "column":
      return columnOf(fieldNamed(schema, expr.name));
    case "literal":
      return bindLiteral(expr.literal);
    case "alias":
    case "affix":
      return bindPart(expr.input, schema);
    case "when":
      return bindWhen(expr, schema);
    case "over": {
      const input = bindOne(expr.input, schema);
      const order = { descending: expr.descending ?? false, nullsLast: expr.nullsLast ?? false };
      const orderBy = (expr.orderBy ?? []).map((key) => ({ expr: bindOne(key, schema), ...order }));
      return { kind: "over", type: input.type, input, keys: expr.keys.map((key) => bindOne(key, schema)), orderBy };
    }
    case "call":
      return bindCall(
        expr.fn,
        expr.args.map((arg) => bindPart(arg, schema)),
        expr.options,
      );
    case "columns":
    case "all":
      throw queryError("only one column can stand here");
  }
}

/** Binds an expression that has been expanded. */
export function bindOne(expr: Expr, schema: Schema): BoundExpr {
  const bound = bindPart(expr, schema);
  if (isCall(bound, "filter")) throw queryError(LOOSE_FILTER);
  return bound;
}

export function bindExprs(exprs: Expr[], schema: Schema): NamedExpr[] {
  return exprs
    .flatMap((expr) => expand(expr, schema))
    .map((one) => ({ name: outputName(one), expr: bindOne(one, schema) }));
}
