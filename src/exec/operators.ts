import { expressionsOf, isRowWise, someExpr } from "../plan/bound";
import type { BoundExpr, Operator } from "../plan/plan";
import { type Batch, concatBatches, type Table } from "../table/batch";
import { columnFromValues } from "../table/build";
import { valuesOf } from "../table/column";
import type { Value } from "../table/types";
import { compileColumns, rowSetOf } from "./evaluate";
import { explodeTransform } from "./explode";
import { blockingAggregate, groupReducer, GroupTable, isDecomposable } from "./group-by";
import { canProbe, blockingJoin, probeTransform } from "./join";
import { usesRegex } from "./kernels/patterns";
import { loadRegexEngine } from "./kernels/regex";
import {
  topCandidateRows,
  firstUniqueReducer,
  reverse,
  sortTransform,
  topReducer,
  unique,
  unpivot,
  withRowIndex,
} from "./rows";
import { filterTransform, projectionTransform, type Reducer, type Transform } from "./transforms";

// The runtime's entry point to the operators. The runtime itself handles scans, unions, slices and caches.

export type { Reducer, Transform };

/**
 * A `stream` operator handles each batch on its own, and a `probe` matches each batch against a join's build side. A
 * `reduce` makes a partial in each task and merges them. A `blocking` one needs all of its rows at once.
 */
export type Execution = "stream" | "probe" | "reduce" | "blocking";

/** Past this, keeping each task's best rows costs more than one sort of them all. */
const MAX_TOP_ROWS = 100_000;

export function executionOf({ operation }: Operator): Execution {
  switch (operation.kind) {
    case "filter":
    case "select":
    case "withColumns":
      return expressionsOf(operation).every(isRowWise) ? "stream" : "blocking";
    case "join":
      return canProbe(operation) ? "probe" : "blocking";
    case "aggregate":
      return isDecomposable(operation) ? "reduce" : "blocking";
    case "sort":
      return (operation.limit ?? Infinity) <= MAX_TOP_ROWS && expressionsOf(operation).every(isRowWise)
        ? "reduce"
        : "blocking";
    case "unique":
      return operation.keep === "first" ? "reduce" : "blocking";
    case "explode":
      return "stream";
    case "scan":
    case "table":
    case "slice":
    case "reverse":
    case "rowIndex":
    case "unpivot":
    case "union":
    case "cache":
      return "blocking";
  }
}

/** Loads the regular expression engine if these use it. Await this before running them. */
export async function prepareExpressions(exprs: BoundExpr[]): Promise<void> {
  if (exprs.some((expr) => someExpr(expr, (part) => part.kind === "call" && usesRegex(part)))) await loadRegexEngine();
}

export function prepareOperators(operators: Operator[]): Promise<void> {
  return prepareExpressions(operators.flatMap(({ operation }) => expressionsOf(operation)));
}

function misuse({ operation }: Operator, execution: Execution): TypeError {
  return new TypeError(`A ${operation.kind} cannot run as "${execution}".`);
}

export function createTransform(operator: Operator): Transform {
  const { operation } = operator;
  if (operation.kind === "filter") return filterTransform(operation.predicate, operator);
  if (operation.kind === "select" || operation.kind === "withColumns")
    return projectionTransform(operation.exprs, operator);
  if (operation.kind === "explode") return explodeTransform(operation, operator);
  throw misuse(operator, "stream");
}

export function createProbe(operator: Operator, right: Batch): Transform {
  if (operator.operation.kind !== "join") throw misuse(operator, "probe");
  return probeTransform(operator.operation, operator, right);
}

/** `finish` gives one task's partial. */
export function createReducer(operator: Operator): Reducer {
  const { operation } = operator;
  if (operation.kind === "sort") return topReducer(operation, operator);
  if (operation.kind === "unique") return firstUniqueReducer(operation, operator);
  if (operation.kind !== "aggregate") throw misuse(operator, "reduce");
  return groupReducer(operation, operator);
}

/** The partials must be in the order of their rows. */
export function mergePartials(operator: Operator, partials: Batch[]): Batch {
  const { operation } = operator;
  if (operation.kind === "aggregate") {
    const largest = partials.reduce((most, { length }) => Math.max(most, length), 0);
    const table = new GroupTable(operation, operator, largest);
    for (const partial of partials) table.merge(partial);
    return table.result();
  }
  const reducer = createReducer(operator);
  for (const partial of partials) reducer.push(partial);
  return reducer.finish()[0];
}

/** Leaves out the rows of a batch that cannot be among those of a top-k. Columns after its input's are carried along. */
export function keepTopCandidates(operator: Operator, batch: Batch): Batch {
  if (operator.operation.kind !== "sort") throw misuse(operator, "reduce");
  return topCandidateRows(operator.operation, operator, batch);
}

/** Runs an operator on all the rows of each of its inputs. */
export function runBlocking(operator: Operator, inputs: Batch[]): Batch {
  const { operation, schema } = operator;
  const [input] = inputs;
  switch (operation.kind) {
    case "table": {
      const columns = schema.map(({ type }, index) => columnFromValues(type, operation.columns[index]));
      return { length: operation.columns.at(0)?.length ?? 0, columns };
    }
    case "filter":
    case "select":
    case "withColumns":
    case "explode":
      return createTransform(operator)(input);
    case "aggregate":
      return blockingAggregate(operation, operator, input);
    case "sort":
      return sortTransform(operation, operator)(input);
    case "unique":
      return unique(operation, operator, input);
    case "reverse":
      return reverse(input);
    case "rowIndex":
      return withRowIndex(operation, input);
    case "unpivot":
      return unpivot(operation, operator, input);
    case "join":
      return blockingJoin(operation, operator, inputs);
    case "scan":
    case "union":
    case "slice":
    case "cache":
      throw misuse(operator, "blocking");
  }
}

/** An expression's value for each row of a small table: how the optimizer reaches the kernels. */
export function evaluateValues(expr: BoundExpr, input: Table): Value[] {
  const evaluate = compileColumns([{ expr }], { schema: input.schema, node: undefined });
  const [column] = evaluate(rowSetOf(concatBatches(input)));
  return valuesOf(column);
}
