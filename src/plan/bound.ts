import { BOOLEAN, type DataType, type Field, sameType, type Schema, type Value } from "../table/types";
import type { OptionValue } from "./expr";
import { type FunctionName, FUNCTIONS, isAggregateName, withDefaults } from "./functions";
import { memoized } from "./memoized";
import type { BoundCall, BoundExpr, NamedExpr, Operation } from "./plan";

// Making, walking and classifying bound expressions.

export function columnOf({ name, type }: Field): BoundExpr {
  return { kind: "column", name, type };
}

export function keptColumn(field: Field): NamedExpr {
  return { name: field.name, expr: columnOf(field) };
}

export function constant(type: DataType, value: Value): BoundExpr {
  return { kind: "literal", type, value };
}

export function boundCall(
  fn: FunctionName,
  type: DataType,
  args: BoundExpr[],
  options: Record<string, OptionValue> = {},
): BoundCall {
  return { kind: "call", fn, type, args, options: withDefaults(fn, options) };
}

export function schemaOf(exprs: NamedExpr[]): Schema {
  return exprs.map(({ name, expr }) => ({ name, type: expr.type }));
}

const positionsIn = memoized((schema: Schema) => new Map(schema.map(({ name }, index) => [name, index])));

/** A column's place in a schema, or -1. */
export function positionOf(schema: Schema, name: string): number {
  return positionsIn(schema).get(name) ?? -1;
}

/** A name for a hidden column, which none of the schemas has. */
export function unusedName(wanted: string, schemas: Schema[]): string {
  return schemas.some((schema) => positionOf(schema, wanted) >= 0) ? unusedName(`${wanted}'`, schemas) : wanted;
}

export function sameSchema(a: Schema, b: Schema): boolean {
  return (
    a === b ||
    (a.length === b.length && a.every(({ name, type }, i) => name === b[i].name && sameType(type, b[i].type)))
  );
}

export function childrenOf(expr: BoundExpr): BoundExpr[] {
  switch (expr.kind) {
    case "column":
    case "literal":
      return [];
    case "call":
      return expr.args;
    case "when":
      return [expr.condition, expr.value, expr.otherwise];
    case "over":
      return [expr.input, ...expr.keys, ...expr.orderBy.map((key) => key.expr)];
  }
}

/** The same object when no child changes. */
export function mapChildren(expr: BoundExpr, change: (child: BoundExpr) => BoundExpr): BoundExpr {
  const before = childrenOf(expr);
  const after = before.map(change);
  if (after.every((child, index) => child === before[index])) return expr;
  switch (expr.kind) {
    case "call":
      return { ...expr, args: after };
    case "when":
      return { ...expr, condition: after[0], value: after[1], otherwise: after[2] };
    case "over": {
      const keys = after.slice(1, 1 + expr.keys.length);
      const orderBy = expr.orderBy.map((key, index) => ({ ...key, expr: after[1 + keys.length + index] }));
      return { ...expr, input: after[0], keys, orderBy };
    }
    case "column":
    case "literal":
      return expr;
  }
}

export function someExpr(expr: BoundExpr, test: (part: BoundExpr) => boolean): boolean {
  return test(expr) || childrenOf(expr).some((child) => someExpr(child, test));
}

export function columnsIn(exprs: BoundExpr[], names = new Set<string>()): Set<string> {
  for (const expr of exprs) {
    if (expr.kind === "column") names.add(expr.name);
    else columnsIn(childrenOf(expr), names);
  }
  return names;
}

export function textOption({ options }: BoundCall, name: string): string {
  const value = options[name];
  return typeof value === "string" ? value : "";
}

export function isCall(expr: BoundExpr, fn: FunctionName): boolean {
  return expr.kind === "call" && expr.fn === fn;
}

/** Whether the call itself, its arguments aside, looks at other rows. */
export function needsOtherRows({ fn, options }: BoundCall): boolean {
  if (fn === "fill_null") return options.strategy !== null;
  // The first value decides whether the year or the day comes first, and values in the other order become null.
  if (fn === "str.to_date" || fn === "str.to_datetime") return options.format === null && options.strict === false;
  return FUNCTIONS[fn].scope !== "row";
}

/** Whether each row's value depends on that row alone. */
export function isRowWise(expr: BoundExpr): boolean {
  return !someExpr(expr, (part) => part.kind === "over" || (part.kind === "call" && needsOtherRows(part)));
}

/** Whether some row's values could make it raise an error. */
export function mayFail(expr: BoundExpr): boolean {
  return someExpr(expr, (part) => part.kind === "call" && FUNCTIONS[part.fn].mayFail(part));
}

export function isConstant(expr: BoundExpr): boolean {
  return !someExpr(expr, (part) => part.kind === "column" || part.kind === "over" || isCall(part, "pl.len"));
}

/** Whether it has one value for a whole table or group. */
export function isScalar(expr: BoundExpr): boolean {
  if (expr.kind === "column" || expr.kind === "over") return false;
  return (expr.kind === "call" && isAggregateName(expr.fn)) || childrenOf(expr).every(isScalar);
}

/** Whether it aggregates a column, as opposed to a scalar such as `pl.lit(1).sum()`. */
export function isReduction(expr: BoundExpr): boolean {
  return expr.kind === "call" && isAggregateName(expr.fn) && (expr.args.length === 0 || !isScalar(expr.args[0]));
}

export function conjunctsOf(predicate: BoundExpr): BoundExpr[] {
  if (predicate.kind !== "call" || predicate.fn !== "and") return [predicate];
  return predicate.args.flatMap(conjunctsOf);
}

/** Joins conditions with `and`, in order. The tree is balanced so that thousands of them stay shallow. */
export function allOf(conditions: BoundExpr[]): BoundExpr {
  if (conditions.length <= 1) return conditions[0] ?? constant(BOOLEAN, true);
  const half = Math.ceil(conditions.length / 2);
  return boundCall("and", BOOLEAN, [allOf(conditions.slice(0, half)), allOf(conditions.slice(half))]);
}

export function expressionsOf(operation: Operation): BoundExpr[] {
  const found: BoundExpr[] = [];
  mapExpressions(operation, (expr) => {
    found.push(expr);
    return expr;
  });
  return found;
}

export function mapExpressions(operation: Operation, change: (expr: BoundExpr) => BoundExpr): Operation {
  const within = <Holder extends { expr: BoundExpr }>(holders: Holder[]): Holder[] =>
    holders.map((holder) => ({ ...holder, expr: change(holder.expr) }));
  switch (operation.kind) {
    case "scan":
      return { ...operation, predicate: operation.predicate && change(operation.predicate) };
    case "filter":
      return { ...operation, predicate: change(operation.predicate) };
    case "select":
    case "withColumns":
      return { ...operation, exprs: within(operation.exprs) };
    case "aggregate":
      return { ...operation, keys: within(operation.keys), aggregates: within(operation.aggregates) };
    case "sort":
      return { ...operation, keys: within(operation.keys) };
    case "join":
      return {
        ...operation,
        keys: operation.keys.map(({ left, right }) => ({ left: change(left), right: change(right) })),
      };
    case "table":
    case "slice":
    case "unique":
    case "reverse":
    case "rowIndex":
    case "unpivot":
    case "explode":
    case "union":
    case "cache":
      return operation;
  }
}
