import { alias, call, col, type Expr, lit } from "../../../../../plan/expr";
import { toLiteral } from "../../../../../plan/literal";
import type { Step } from "../../../../../plan/step";
import {
  type DataType,
  DATETIME,
  type Field,
  FLOAT64,
  INT64,
  STRING,
  typeName,
  type Value,
} from "../../../../../table/types";
import { isMoment } from "../choose";

// The pieces of a chart's side queries. Each starts by selecting its columns under these names.

export const X = col("x");
export const Y = col("y");
export const COLOR = col("color");
export const ROWS = call("pl.len", []);

const NANOS_PER_HOUR = 3.6e12;

export const float = (value: number | "inf"): Expr => lit({ type: "Float64", value });
const cast = (expr: Expr, dtype: DataType): Expr => call("cast", [expr], { dtype: typeName(dtype) });

export function onlyIf(condition: Expr, value: Expr): Expr {
  return { kind: "when", branches: [{ condition, value }], otherwise: null };
}

/** A column whose values are told apart. */
export function asLabel({ name, type }: Field): Expr {
  return cast(col(name), labelType(type));
}

export const labelType = (type: DataType): DataType => (type.kind === "Null" ? STRING : type);

/** A column that is placed along an axis: a Datetime or a float, and null where it has no place. */
export function asPosition({ name, type }: Field): Expr {
  if (isMoment(type)) return cast(col(name), DATETIME);
  if (type.kind === "Duration") return call("dt.total_seconds", [col(name)], { fractional: true });
  if (type.kind === "Time") return call("divide", [cast(col(name), FLOAT64), float(NANOS_PER_HOUR)]);
  const number = cast(col(name), FLOAT64);
  return type.kind === "Float64" ? onlyIf(call("less", [call("abs", [number]), float("inf")]), number) : number;
}

export function milliseconds(datetime: Expr): Expr {
  return call("divide", [cast(datetime, INT64), float(1000)]);
}

/** The bin that starts at the result times `width`. The nudge puts 0.3 in the bin that starts at 3 × 0.1. */
export function binOf(number: Expr, width: number): Expr {
  return call("floor", [call("add", [call("divide", [number, float(width)]), float(1e-9)])]);
}

export function isOneOf(expr: Expr, values: Value[], type: DataType): Expr {
  return call("is_in", [expr], { other: values.map((value) => toLiteral(value, type)), nulls_equal: true });
}

export const named = (exprs: Record<string, Expr>): Expr[] => Object.entries(exprs).map(([name, e]) => alias(e, name));

export const select = (exprs: Record<string, Expr>): Step => ({ kind: "select", exprs: named(exprs) });
export const filter = (predicate: Expr | null): Step => ({ kind: "filter", predicate });

export function groupBy(keys: Record<string, Expr>, aggregates: Record<string, Expr>): Step {
  return { kind: "groupBy", keys: named(keys), aggregates: named(aggregates) };
}

export function largestFirst(expr: Expr): Step {
  return { kind: "sort", keys: [{ expr, descending: true, nullsLast: true }] };
}
