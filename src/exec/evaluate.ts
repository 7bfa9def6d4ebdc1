import { listed } from "../plan/binder/errors";
import { columnsIn, isReduction, isRowWise, isScalar, positionOf } from "../plan/bound";
import { isAggregateName, isWindowName } from "../plan/functions";
import type { BoundCall, BoundExpr, BoundSortKey } from "../plan/plan";
import { QueryError } from "../plan/problem";
import type { NodeId } from "../plan/query";
import type { Allocator } from "../table/allocator";
import type { Batch } from "../table/batch";
import type { Bitmap } from "../table/bitmap";
import { checkBudget, OverBudget, rowBytes, usedBytes } from "../table/budget";
import { columnFromValues } from "../table/build";
import type { Column } from "../table/column";
import { constantColumn } from "../table/constant";
import { gather, take, takeOrNull } from "../table/take";
import { NULL, type Schema } from "../table/types";
import { aggregate } from "./aggregates";
import { idColumn } from "./aggregates/holistic";
import { ROW_KERNELS } from "./kernels";
import { choose } from "./kernels/choose";
import { broadcast, invert, takeFrom, trueBits, ValueError } from "./kernels/kernel";
import { groupPerRow, groupRows, type Groups, oneGroup } from "./keys/groups";
import { rowsWhere } from "./selection";
import { type SortColumn, sortedRows } from "./sort/order";
import { fillFromNeighbours, WINDOW_KERNELS, type WindowKernel } from "./windows";

/** The rows that an expression is evaluated on. If `groups` is null they form one group. */
export interface RowSet {
  length: number;
  column(position: number): Column;
  groups: Groups | null;
  allocator?: Allocator;
  /**
   * Set while retrying after an error. Guarded parts then skip their first attempt, as nested retries would multiply.
   */
  isRetry?: boolean;
}

/** Gives a value for each row, or a single value that stands for all of them. */
export type Evaluator = (rowSet: RowSet) => Column;

export interface CompileContext {
  schema: Schema;
  /** The step that errors are reported on. */
  node: NodeId | undefined;
  /** Subexpressions that are already computed, with their positions among the input's columns. */
  given?: ReadonlyMap<BoundExpr, number>;
}

export function rowSetOf({ length, columns }: Batch, allocator?: Allocator): RowSet {
  return { length, column: (position) => columns[position], groups: null, allocator };
}

/** A subset of the rows. Columns are copied only when they are asked for. */
function narrowed(rowSet: RowSet, rows: Int32Array, groups: Groups | null = null): RowSet {
  const taken = new Map<number, Column>();
  const column = (position: number): Column => {
    const values = taken.get(position) ?? take(rowSet.column(position), rows);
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

export function withErrorContext<Result>(call: BoundExpr | null, node: NodeId | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError) throw new QueryError({ kind: "query", message: error.message, node });
    if (!(error instanceof ValueError)) throw error;
    const names = [...columnsIn(call ? [call] : [])];
    const place = names.length === 0 ? "" : ` in column${names.length > 1 ? "s" : ""} ${listed(names)}`;
    throw new QueryError({ kind: "value", message: `${error.message}${place}; ${error.advice}`, node });
  }
}

/**
 * For an expression of which only some rows are wanted. It runs on all of them, which copies nothing; if that fails, it
 * runs again on the wanted ones, so that a value which a condition rules out raises no error.
 */
export function compileGuarded(
  expr: BoundExpr,
  context: CompileContext,
): (rowSet: RowSet, wanted: () => Bitmap) => Column {
  const evaluate = compile(expr, context);
  if (!isRowWise(expr) && context.given === undefined) return evaluate;
  return (rowSet, wanted) => {
    try {
      if (!rowSet.isRetry) return evaluate(rowSet);
    } catch (error) {
      if (!(error instanceof QueryError || error instanceof OverBudget)) throw error;
    }
    const rows = rowsWhere(wanted(), rowSet.length);
    if (rows.length === 0) return constantColumn(expr.type, null, 1);
    const values = evaluate({ ...narrowed(rowSet, rows), isRetry: true });
    return takeOrNull(broadcast(values, rows.length), placesOf(rows, rowSet.length));
  };
}

/** The values that an aggregate takes in, and their groups. */
export function compileAggregateInput(
  call: BoundCall,
  context: CompileContext,
): (rowSet: RowSet, groups: Groups) => [Column, Groups] {
  const input = call.args.at(0);
  if (input === undefined) {
    const nothing = columnFromValues(NULL, []);
    return (_, groups) => [nothing, groups];
  }
  if (input.kind !== "call" || input.fn !== "filter") {
    const evaluate = compile(input, context);
    return (rowSet, groups) => [broadcast(evaluate(rowSet), rowSet.length), groups];
  }
  const [values, condition] = [compileGuarded(input.args[0], context), compile(input.args[1], context)];
  return (rowSet, { ids, count }) => {
    const wanted = trueBits(condition(rowSet), rowSet.length);
    const rows = rowsWhere(wanted, rowSet.length);
    const all = values(rowSet, () => wanted);
    return [takeFrom(all, rows), { ids: gather(ids, rows), count }];
  };
}

export function compileSortKeys(keys: BoundSortKey[], context: CompileContext): (rowSet: RowSet) => SortColumn[] {
  const evaluate = compileColumns(keys, context);
  return (rowSet) =>
    evaluate(rowSet).map((column, index) => ({
      column,
      descending: keys[index].descending,
      nullsLast: keys[index].nullsLast,
    }));
}

/** Gives full-length columns, with scalars broadcast. */
export function compileColumns(exprs: { expr: BoundExpr }[], context: CompileContext): (rowSet: RowSet) => Column[] {
  const evaluators = exprs.map(({ expr }) => compile(expr, context));
  const isMade = exprs.map(({ expr }) => expr.kind !== "column" && !context.given?.has(expr));
  const madeBytes = rowBytes(exprs.filter((_, index) => isMade[index]).map(({ expr }) => expr));
  return (rowSet) => {
    checkBudget(rowSet.length * madeBytes);
    let bytes = 0;
    return evaluators.map((evaluate, index) => {
      const column = broadcast(evaluate(rowSet), rowSet.length);
      if (isMade[index]) checkBudget((bytes += usedBytes(column)));
      return column;
    });
  };
}

function compileWhen(expr: Extract<BoundExpr, { kind: "when" }>, context: CompileContext): Evaluator {
  const condition = compile(expr.condition, context);
  const [value, otherwise] = [compileGuarded(expr.value, context), compileGuarded(expr.otherwise, context)];
  return (rowSet) => {
    const test = condition(rowSet);
    const picks = trueBits(test, rowSet.length);
    const [a, b] = [value(rowSet, () => picks), otherwise(rowSet, () => invert(picks))];
    // Scalars must stay scalars, so that an aggregate over no rows still gives one value.
    return [test, a, b].every((part) => part.length === 1)
      ? choose(trueBits(test, 1), a, b, 1)
      : choose(picks, a, b, rowSet.length);
  };
}

function compileOver(
  { input, keys, orderBy }: Extract<BoundExpr, { kind: "over" }>,
  context: CompileContext,
): Evaluator {
  const evaluate = compile(input, context);
  const partition = keys.map((expr) => ({ expr }));
  const keyColumns = compileColumns(partition, context);
  const sortKeys = compileSortKeys(orderBy, context);
  return (rowSet) => {
    const outer = rowSet.groups === null ? [] : [idColumn(rowSet.groups.ids)];
    const groups = groupRows([...outer, ...keyColumns(rowSet)], rowSet.length);
    if (orderBy.length === 0) return broadcast(evaluate({ ...rowSet, groups }), rowSet.length);
    const order = sortedRows(sortKeys(rowSet), rowSet.length);
    const sorted = narrowed(rowSet, order, { ids: gather(groups.ids, order), count: groups.count });
    return takeFrom(evaluate(sorted), placesOf(order, rowSet.length));
  };
}

function compileAggregate(call: BoundCall, context: CompileContext): Evaluator {
  if (!isReduction(call)) {
    const evaluate = compile(call.args[0], context);
    return (rowSet) => {
      const values = evaluate(rowSet);
      return aggregate(call, values, groupPerRow(values.length));
    };
  }
  const feed = compileAggregateInput(call, context);
  return (rowSet) => {
    const groups = rowSet.groups ?? oneGroup(rowSet.length);
    const results = aggregate(call, ...feed(rowSet, groups));
    return groups.count === 1 ? results : take(results, groups.ids);
  };
}

function compileWindow(kernel: WindowKernel, call: BoundCall, context: CompileContext): Evaluator {
  const evaluators = call.args.map((arg) => compile(arg, context));
  const single = isScalar(call);
  return (rowSet) => {
    const [input, ...rest] = evaluators.map((evaluate) => evaluate(rowSet));
    const length = single && [input, ...rest].every((arg) => arg.length === 1) ? 1 : rowSet.length;
    const groups = single ? groupPerRow(length) : (rowSet.groups ?? oneGroup(length));
    return kernel([broadcast(input, length), ...rest], groups, call);
  };
}

function compileCall(call: BoundCall, context: CompileContext): Evaluator {
  const { fn } = call;
  if (isAggregateName(fn)) return compileAggregate(call, context);
  if (isWindowName(fn)) return compileWindow(WINDOW_KERNELS[fn], call, context);
  if (fn === "fill_null" && call.options.strategy !== null) return compileWindow(fillFromNeighbours, call, context);
  if (fn === "filter") throw new TypeError("A filter stands outside an aggregate.");
  const kernel = ROW_KERNELS[fn](call);
  const evaluators = call.args.map((arg) => compile(arg, context));
  return (rowSet) => {
    const args = evaluators.map((evaluate) => evaluate(rowSet));
    return kernel(args, args.every((arg) => arg.length === 1) ? 1 : rowSet.length, rowSet.allocator);
  };
}

/** Chooses kernels once, for any number of batches. */
export function compile(expr: BoundExpr, outer: CompileContext): Evaluator {
  const given = outer.given?.get(expr);
  if (given !== undefined) return (rowSet) => rowSet.column(given);
  const context = expr.origin === undefined ? outer : { ...outer, node: expr.origin };
  switch (expr.kind) {
    case "column": {
      const position = positionOf(context.schema, expr.name);
      if (position < 0) throw new TypeError(`The plan lacks the column ${expr.name}.`);
      return (rowSet) => rowSet.column(position);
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
      const evaluate = withErrorContext(expr, context.node, () => compileCall(expr, context));
      return (rowSet) => withErrorContext(expr, context.node, () => evaluate(rowSet));
    }
  }
}
