import { isReduction, isScalar } from "../../plan/bound";
import {
  type AggregateName,
  type FunctionName,
  isAggregateName,
  isComparison,
  isWindowName,
} from "../../plan/functions";
import type { BoundCall, BoundExpr, BoundSortKey } from "../../plan/plan";
import { isNested, NULL } from "../../table/types";
import { literal, untypedInteger } from "./dialect";
import { ROW_WRITERS } from "./functions";
import { AGGREGATE_WRITERS, ofSingleValue } from "./functions/aggregates";
import { fillFromNeighbours, WINDOW_WRITERS } from "./functions/windows";
import { type Groups, guarded, type Scope } from "./scope";
import { cases, type OrderKey, over, refusal, type Sql, when } from "./syntax";

/**
 * In these functions, and in comparisons, an integer literal takes the 64 bits of the other operand. Elsewhere it is
 * written with a cast.
 */
const WIDENING = new Set<FunctionName>(["add", "subtract", "multiply", "floorDivide", "modulo", "fill_null", "clip"]);

function writeArguments({ fn, args }: BoundCall, scope: Scope): Sql[] {
  const isWidened = (WIDENING.has(fn) || isComparison(fn)) && args.some(({ kind }) => kind !== "literal");
  return args.map((arg) =>
    isWidened && arg.kind === "literal" && arg.type.kind === "Int64" && typeof arg.value === "number"
      ? untypedInteger(arg.value)
      : writeExpr(arg, scope),
  );
}

function writeWhen(expr: BoundExpr, outer: Scope): Sql {
  const branches: [Sql, Sql][] = [];
  let [rest, scope] = [expr, outer];
  while (rest.kind === "when") {
    const condition = writeExpr(rest.condition, scope);
    branches.push([condition, writeExpr(rest.value, guarded(scope, condition))]);
    [rest, scope] = [rest.otherwise, guarded(scope, `(${condition} IS NOT TRUE)`)];
  }
  return cases(branches, rest.kind === "literal" && rest.value === null ? undefined : writeExpr(rest, scope));
}

/** Aggregates and windows see every row, even inside a `when`. */
function unguarded(scope: Scope): Scope {
  return { ...scope, guard: undefined };
}

/** The engines order the items of lists in their own ways, above all where one is null. */
function checkOrderable({ type }: BoundExpr): void {
  if (isNested(type)) throw refusal("lists are ordered otherwise there than in Floe; order by another column");
}

export function writeSortKeys(keys: BoundSortKey[], scope: Scope): OrderKey[] {
  for (const { expr } of keys) checkOrderable(expr);
  return keys.map(({ expr, descending, nullsLast }) => ({ sql: writeExpr(expr, scope), descending, nullsLast }));
}

function writeOver({ input, keys, orderBy }: Extract<BoundExpr, { kind: "over" }>, outer: Scope): Sql {
  const scope = unguarded(outer);
  const { block } = scope;
  const partition = [...scope.partition, ...keys.map((key) => block.hoist(writeExpr(key, scope)))];
  const first = writeSortKeys(orderBy, scope).map((key) => ({ ...key, sql: block.hoist(key.sql) }));
  return writeExpr(input, { ...scope, partition, isGrouped: true, order: [...first, ...scope.order] });
}

function writeAggregate(name: AggregateName, call: BoundCall, scope: Scope): Sql {
  if (!isReduction(call)) return ofSingleValue(name, writeExpr(call.args[0], scope), scope, call);
  const groups: Groups = scope.groups ?? {
    rows: unguarded(scope),
    reduce: (aggregate) => over(aggregate, scope.partition),
  };
  const { rows } = groups;
  const input = call.args.at(0);
  const write = (value: Sql, condition: Sql | null): Sql =>
    AGGREGATE_WRITERS[name]({ ...groups, value: rows.block.windowless(value), condition }, scope, call);
  if (input?.kind !== "call" || input.fn !== "filter") return write(input ? writeExpr(input, rows) : "*", null);
  const condition = rows.block.windowless(writeExpr(input.args[1], rows));
  return write(when(condition, writeExpr(input.args[0], guarded(rows, condition))), condition);
}

function writeCall(call: BoundCall, scope: Scope): Sql {
  const { fn } = call;
  if (fn === "min" || fn === "max" || fn === "rank") checkOrderable(call.args[0]);
  if (isAggregateName(fn)) return writeAggregate(fn, call, scope);
  if (fn === "filter") throw new TypeError("A filter stands outside an aggregate.");
  if (!isWindowName(fn) && !(fn === "fill_null" && call.options.strategy !== null))
    return ROW_WRITERS[fn](writeArguments(call, scope), scope, call);
  if (isScalar(call)) throw refusal(`${fn} is applied to a single value, which has no neighbours; take it out`);
  const rows = unguarded(scope);
  const args = writeArguments(call, rows).map((arg) => rows.block.windowless(arg));
  return (isWindowName(fn) ? WINDOW_WRITERS[fn] : fillFromNeighbours)(args, rows, call);
}

export function writeExpr(expr: BoundExpr, scope: Scope): Sql {
  if (expr.kind === "column") return scope.block.names.column(expr.name);
  if (expr.type.kind === "Null") return literal(null, NULL, scope.dialect);
  switch (expr.kind) {
    case "literal":
      return literal(expr.value, expr.type, scope.dialect);
    case "when":
      return writeWhen(expr, scope);
    case "over":
      return writeOver(expr, scope);
    case "call":
      return writeCall(expr, scope);
  }
}
