import type { TypeKind, TypeName } from "../table/types";
import type { FunctionName } from "./functions";

// Expressions as the user wrote them. All of it is plain JSON, so that documents can hold it as it is.

/**
 * Int64 is its decimal digits, so that it stays exact. Float64 is a number, or `NaN`, `inf` or `-inf` as text.
 * Date, Datetime and Time are ISO text; Duration is microseconds, in digits. A list's items have one type, or are null.
 */
export type Literal =
  | { type: "Null" }
  | { type: "Boolean"; value: boolean }
  | { type: "Float64"; value: number | "NaN" | "inf" | "-inf" }
  | { type: "Int64" | "String" | "Date" | "Datetime" | "Duration" | "Time"; value: string }
  | { type: "List"; items: Literal[] };

/** An argument that is a constant, not an expression. A data type is its name. */
export type OptionValue = null | boolean | number | string | Literal[];

export type Expr =
  | { kind: "column"; name: string }
  /** `pl.col("a", "b")`: the expression around it runs once for each. */
  | { kind: "columns"; names: string[] }
  /** `pl.all()`, `pl.exclude(...)`, and with `types`, `pl.col(pl.Int64)`. A kind stands for all of its types. */
  | { kind: "all"; exclude: string[]; types?: (TypeName | TypeKind)[] }
  | { kind: "literal"; literal: Literal }
  | { kind: "alias"; input: Expr; name: string }
  /** `name.prefix` and `name.suffix`. */
  | { kind: "affix"; input: Expr; side: "prefix" | "suffix"; text: string }
  | { kind: "when"; branches: { condition: Expr; value: Expr }[]; otherwise: Expr | null }
  | { kind: "over"; input: Expr; keys: Expr[]; orderBy?: Expr[]; descending?: boolean; nullsLast?: boolean }
  | Call;

/**
 * An operator, method or root function. `args` are the receiver, if any, then the definition's expression parameters
 * in order, with defaults filled in. `options` holds the constant parameters that differ from their defaults.
 */
export interface Call {
  kind: "call";
  fn: FunctionName;
  args: Expr[];
  options: Record<string, OptionValue>;
}

export const MAX_EXPRESSION_DEPTH = 200;

export function col(name: string): Expr {
  return { kind: "column", name };
}

export function lit(literal: Literal): Expr {
  return { kind: "literal", literal };
}

export function alias(input: Expr, name: string): Expr {
  return { kind: "alias", input, name };
}

export function call(fn: FunctionName, args: Expr[], options: Record<string, OptionValue> = {}): Call {
  return { kind: "call", fn, args, options };
}

export function mapOperands(expr: Expr, change: (operand: Expr) => Expr): Expr {
  switch (expr.kind) {
    case "alias":
    case "affix":
      return { ...expr, input: change(expr.input) };
    case "when": {
      const branches = expr.branches.map(({ condition, value }) => ({
        condition: change(condition),
        value: change(value),
      }));
      return { kind: "when", branches, otherwise: expr.otherwise && change(expr.otherwise) };
    }
    case "over":
      return { ...expr, input: change(expr.input), keys: expr.keys.map(change), orderBy: expr.orderBy?.map(change) };
    case "call":
      return { ...expr, args: expr.args.map(change) };
    case "column":
    case "columns":
    case "all":
    case "literal":
      return expr;
  }
}

export function operandsOf(expr: Expr): Expr[] {
  const found: Expr[] = [];
  mapOperands(expr, (operand) => {
    found.push(operand);
    return operand;
  });
  return found;
}
