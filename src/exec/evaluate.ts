import { listed } from "../plan/binder/faults";
import { columnsIn, isReduction, isRowWise, isScalar, positionOf } from "../plan/bound";
import { isAggregateName, isWindowName } from "../plan/functions";
import type { BoundCall, BoundExpr, BoundSortKey } from "../plan/plan";
import { QueryError } from "../plan/problem";
import type { NodeId } from "../plan/query";
import type { Allocator } from "../table/allocator";
import type { Batch } from "../table/batch";
import type { Bitmap } from "../table/bitmap";
import { columnFromValues } from "../table/build";
import type { Column } from "../table/column";
import { constantColumn } from "../table/constant";
import { gather, take, takeOrNull } from "../table/take";
import { NULL, type Schema } from "../table/types";
import { aggregate } from "./aggregates";
import { idColumn } from "./aggregates/holistic";
import { ROW_KERNELS } from "./kernels";
import { choose } from "./kernels/choose";
import { broadcast, invert, takeFrom, trueBits, ValueFault } from "./kernels/kernel";
import { groupPerRow, groupRows, type Groups, oneGroup } from "./keys/groups";
import { rowsWhere } from "./selection";
import { type SortColumn, sortedRows } from "./sort/order";
import { fillFromNeighbours, WINDOW_KERNELS, type WindowKernel } from "./windows";

/** The rows that an expression is worked out on. Without groups they are all one. */
export interface Scope {
  length: number;
  column(position: number): Column;
  groups: Groups | null;
  allocator?: Allocator;
  /** Something has failed on these rows, so guarded parts do not try them all: retries within retries would multiply. */
  isRetry?: boolean;
}

/** Gives a value for each row of the scope, or one value that stands for them all. */
export type Evaluator = (scope: Scope) => Column;

export interface Context {
  schema: Schema;
  /** Takes the blame for a fault. */
  node: NodeId | undefined;
  /** Parts that are worked out already, with their positions among the scope's columns. */
  given?: ReadonlyMap<BoundExpr, number>;
}

export function scopeOf({ length, columns }: Batch, allocator?: Allocator): Scope {
  return { length, column: (position) => columns[position], groups: null, allocator };
}

/** Some rows of a scope. Only the columns that are asked for are copied. */
function narrowed(scope: Scope, rows: Int32Array, groups: Groups | null = null): Scope {
  const taken = new Map<number, Column>();
  const column = (position: number): Column => {
    const values = taken.get(position) ?? take(scope.column(position), rows);
    taken.set(position, values);
    return values;
  };
  return { length: rows.length, column, groups };
}

/** Where each of `length` rows stands among `rows`, or -1. */
function placesOf(rows: Int32Array, length: number): Int32Array {
  const places = new Int32Array(length).fill(-1);
  for (let i = 0; i < rows.length; i++) places[rows[i]] = i;
  return places;
}

export function blaming<Result>(call: BoundExpr | null, node: NodeId | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError) throw new QueryError({ kind: "query", message: error.message, node });
    if (!(error instanceof ValueFault)) throw error;
    const names = [...columnsIn(call ? [call] : [])];
    const place = names.length === 0 ? "" : ` in column${names.length > 1 ? "s" : ""} ${listed(names)}`;
    throw new QueryError({ kind: "value", message: `${error.message}${place}; ${error.advice}`, node });
  }
}

/**
 * For an expression of which only some rows are wanted. It runs on all of them, which copies nothing; if that fails, it
 * runs again on the wanted ones, so that a value which a condition rules out raises no error.
 */
export function compileGuarded(expr: BoundExpr, context: Context): (scope: Scope, wanted: () => Bitmap) => Column {
  const evaluate = compile(expr, context);
  if (!isRowWise(expr) && context.given === undefined) return evaluate;
  return (scope, wanted) => {
    try {
      if (!scope.isRetry) return evaluate(scope);
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
    }
    const rows = rowsWhere(wanted(), scope.length);
    if (rows.length === 0) return constantColumn(expr.type, null, 1);
    const values = evaluate({ ...narrowed(scope, rows), isRetry: true });
    return takeOrNull(broadcast(values, rows.length), placesOf(rows, scope.length));
  };
}

/** The values that an aggregate takes in, and their groups. */
export function compileFeed(call: BoundCall, context: Context): (scope: Scope, groups: Groups) => [Column, Groups] {
  const input = call.args.at(0);
  if (input === undefined) {
    const nothing = columnFromValues(NULL, []);
    return (_, groups) => [nothing, groups];
  }
  if (input.kind !== "call" || input.fn !== "filter") {
    const evaluate = compile(input, context);
    return (scope, groups) => [broadcast(evaluate(scope), scope.length), groups];
  }
  const [values, condition] = [compileGuarded(input.args[0], context), compile(input.args[1], context)];
  return (scope, { ids, count }) => {
    const wanted = trueBits(condition(scope), scope.length);
    const rows = rowsWhere(wanted, scope.length);
    return [
      takeFrom(
        values(scope, () => wanted),
        rows,
      ),
      { ids: gather(ids, rows), count },
    ];
  };
}

export function compileSortKeys(keys: BoundSortKey[], context: Context): (scope: Scope) => SortColumn[] {
  const evaluators = keys.map(({ expr }) => compile(expr, context));
  return (scope) =>
    keys.map(({ descending, nullsLast }, index) => ({
      column: broadcast(evaluators[index](scope), scope.length),
      descending,
      nullsLast,
    }));
}

/** Gives whole columns, single values spread over every row. */
export function compileColumns(exprs: BoundExpr[], context: Context): (scope: Scope) => Column[] {
  const evaluators = exprs.map((expr) => compile(expr, context));
  return (scope) => evaluators.map((evaluate) => broadcast(evaluate(scope), scope.length));
}

function compileWhen(expr: Extract<BoundExpr, { kind: "when" }>, context: Context): Evaluator {
  const condition = compile(expr.condition, context);
  const [value, otherwise] = [compileGuarded(expr.value, context), compileGuarded(expr.otherwise, context)];
  return (scope) => {
    const test = condition(scope);
    const picks = trueBits(test, scope.length);
    const [a, b] = [value(scope, () => picks), otherwise(scope, () => invert(picks))];
    // Single values stay single, so that an aggregate of no rows still has its one.
    return [test, a, b].every((part) => part.length === 1)
      ? choose(trueBits(test, 1), a, b, 1)
      : choose(picks, a, b, scope.length);
  };
}

function compileOver({ input, keys, orderBy }: Extract<BoundExpr, { kind: "over" }>, context: Context): Evaluator {
  const [evaluate, keyColumns, sortKeys] = [
    compile(input, context),
    compileColumns(keys, context),
    compileSortKeys(orderBy, context),
  ];
  return (scope) => {
    const outer = scope.groups === null ? [] : [idColumn(scope.groups.ids)];
    const groups = groupRows([...outer, ...keyColumns(scope)], scope.length);
    if (orderBy.length === 0) return broadcast(evaluate({ ...scope, groups }), scope.length);
    const order = sortedRows(sortKeys(scope), scope.length);
    const sorted = narrowed(scope, order, { ids: gather(groups.ids, order), count: groups.count });
    return takeFrom(evaluate(sorted), placesOf(order, scope.length));
  };
}

function compileAggregate(call: BoundCall, context: Context): Evaluator {
  if (!isReduction(call)) {
    const evaluate = compile(call.args[0], context);
    return (scope) => {
      const values = evaluate(scope);
      return aggregate(call, values, groupPerRow(values.length));
    };
  }
  const feed = compileFeed(call, context);
  return (scope) => {
    const groups = scope.groups ?? oneGroup(scope.length);
    const results = aggregate(call, ...feed(scope, groups));
    return groups.count === 1 ? results : take(results, groups.ids);
  };
}

function compileWindow(kernel: WindowKernel, call: BoundCall, context: Context): Evaluator {
  const evaluators = call.args.map((arg) => compile(arg, context));
  const single = isScalar(call);
  return (scope) => {
    const [input, ...rest] = evaluators.map((evaluate) => evaluate(scope));
    const length = single && [input, ...rest].every((arg) => arg.length === 1) ? 1 : scope.length;
    const groups = single ? groupPerRow(length) : (scope.groups ?? oneGroup(length));
    return kernel([broadcast(input, length), ...rest], groups, call);
  };
}

function compileCall(call: BoundCall, context: Context): Evaluator {
  const { fn } = call;
  if (isAggregateName(fn)) return compileAggregate(call, context);
  if (isWindowName(fn)) return compileWindow(WINDOW_KERNELS[fn], call, context);
  if (fn === "fill_null" && call.options.strategy !== null) return compileWindow(fillFromNeighbours, call, context);
  if (fn === "filter") throw new TypeError("A filter stands outside an aggregate.");
  const kernel = ROW_KERNELS[fn](call);
  const evaluators = call.args.map((arg) => compile(arg, context));
  return (scope) => {
    const args = evaluators.map((evaluate) => evaluate(scope));
    return kernel(args, args.every((arg) => arg.length === 1) ? 1 : scope.length, scope.allocator);
  };
}

/** Chooses kernels once, for any number of batches. */
export function compile(expr: BoundExpr, outer: Context): Evaluator {
  const given = outer.given?.get(expr);
  if (given !== undefined) return (scope) => scope.column(given);
  const context = expr.origin === undefined ? outer : { ...outer, node: expr.origin };
  switch (expr.kind) {
    case "column": {
      const position = positionOf(context.schema, expr.name);
      if (position < 0) throw new TypeError(`The plan lacks the column ${expr.name}.`);
      return (scope) => scope.column(position);
    }
    case "literal": {
      const value = columnFromValues(expr.type, [expr.value]);
      return () => value;
    }
    case "when":
      return compileWhen(expr, context);
    case "over":
      return compileOver(expr, context);
    case "call": {
      const evaluate = blaming(expr, context.node, () => compileCall(expr, context));
      return (scope) => blaming(expr, context.node, () => evaluate(scope));
    }
  }
}
