import { childrenOf, columnOf, expressionsOf, isRowWise, needsOtherRows, positionOf, someExpr } from "../../plan/bound";
import { exactJson } from "../../plan/fingerprint";
import { FUNCTIONS } from "../../plan/functions";
import type { BoundExpr, Operator } from "../../plan/plan";

/** Whether, within a group or a window, it still looks at rows of other groups, as guessing a date's format does. */
function looksPastGroups(expr: BoundExpr): boolean {
  return someExpr(
    expr,
    (part) =>
      part.kind === "call" && part.fn !== "fill_null" && FUNCTIONS[part.fn].scope === "row" && needsOtherRows(part),
  );
}

/** The keys of each outermost window. A part that looks at all rows counts as a window with none. */
function windowKeys(expr: BoundExpr): BoundExpr[][] {
  if (expr.kind === "over")
    return [[...expr.keys, ...expr.orderBy.map((key) => key.expr)].every(isRowWise) ? expr.keys : []];
  return expr.kind === "call" && needsOtherRows(expr) ? [[]] : childrenOf(expr).flatMap(windowKeys);
}

function sharedWindowKeys(exprs: BoundExpr[]): BoundExpr[] {
  const [first = [], ...others] = exprs.flatMap(windowKeys);
  return first.filter((key) => others.every((keys) => keys.some((other) => exactJson(other) === exactJson(key))));
}

function candidateKeys({ operation, inputSchemas: [schema] }: Operator): BoundExpr[][] {
  switch (operation.kind) {
    case "filter":
    case "select":
    case "withColumns":
      return [sharedWindowKeys(expressionsOf(operation))];
    case "aggregate":
      return [operation.keys.map(({ expr }) => expr)];
    case "unique":
      return [operation.subset.map((name) => columnOf(schema[positionOf(schema, name)]))];
    case "join":
      return [operation.keys.map(({ left }) => left), operation.keys.map(({ right }) => right)];
    case "scan":
    case "table":
    case "sort":
    case "slice":
    case "reverse":
    case "rowIndex":
    case "unpivot":
    case "explode":
    case "union":
    case "cache":
      return [[]];
  }
}

/** For each input, keys such that rows which differ in them never bear on each other. Null if there are none. */
export function partitionKeysOf(operator: Operator): BoundExpr[][] | null {
  const keys = candidateKeys(operator);
  const isLocal = keys.flat().every(isRowWise) && !expressionsOf(operator.operation).some(looksPastGroups);
  return keys[0].length > 0 && isLocal ? keys : null;
}
