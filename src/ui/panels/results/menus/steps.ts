import { alias, call, col, type Expr, lit } from "../../../../plan/expr";
import { TEXT_PARSERS } from "../../../../plan/functions";
import { toLiteral } from "../../../../plan/literal";
import type { Step } from "../../../../plan/step";
import type { Field, TypeName, Value } from "../../../../table/types";

// The steps that the table's menus add.

export function sortStep(name: string, descending: boolean): Step {
  // As in a spreadsheet, nulls go last in either direction.
  return { kind: "sort", keys: [{ expr: col(name), descending, nullsLast: true }] };
}

const filter = (predicate: Expr): Step => ({ kind: "filter", predicate });

export function keepStep({ name, type }: Field, value: Value): Step {
  return filter(
    value === null ? call("is_null", [col(name)]) : call("equal", [col(name), lit(toLiteral(value, type))]),
  );
}

export function removeStep({ name, type }: Field, value: Value, hasNulls: boolean): Step {
  if (value === null) return filter(call("is_not_null", [col(name)]));
  const differs = call("notEqual", [col(name), lit(toLiteral(value, type))]);
  // `!=` alone would remove the nulls too.
  return filter(hasNulls ? call("or", [differs, call("is_null", [col(name)])]) : differs);
}

export function boundStep({ name, type }: Field, comparison: "greaterEqual" | "lessEqual", value: Value): Step {
  return filter(call(comparison, [col(name), lit(toLiteral(value, type))]));
}

/** It keeps every value until its form narrows it. */
export function rangeStep({ name, type }: Field, ends: Value[]): Step {
  return filter(call("is_between", [col(name), ...ends.map((end) => lit(toLiteral(end, type)))]));
}

/** It keeps every value until its form is given some text. */
export function containsStep(name: string): Step {
  return filter(call("str.contains", [col(name), lit({ type: "String", value: "" })], { literal: true }));
}

export function countStep(key: string): Step {
  const len = call("pl.len", []);
  return { kind: "groupBy", keys: [col(key)], aggregates: [key === "len" ? alias(len, "count") : len] };
}

export function totalStep(key: string, fn: "sum" | "mean", measure: string): Step {
  return { kind: "groupBy", keys: [col(key)], aggregates: [call(fn, [col(measure)])] };
}

export function renameStep(from: string, to: string): Step {
  return { kind: "rename", names: [{ from, to }], strict: true };
}

/** Rows with no items stay, so that the menu's step loses none unasked. */
export function explodeStep(name: string): Step {
  return { kind: "explode", columns: [name], emptyAsNull: true, keepNulls: true };
}

export function dropStep(columns: string[]): Step {
  return { kind: "drop", columns, strict: true };
}

export function changeTypeStep({ name, type: from }: Field, type: TypeName): Step {
  const parser = from.kind === "String" ? TEXT_PARSERS.get(type) : undefined;
  if (parser) return { kind: "withColumns", exprs: [call(parser, [col(name)])] };
  return { kind: "cast", columns: [{ name, type }], strict: true };
}
