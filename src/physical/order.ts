import { expressionsOf, isRowWise, needsOtherRows, someExpr } from "../plan/bound";
import type { FunctionName } from "../plan/functions";
import { readersFirst } from "../plan/optimizer/rule";
import type { Operation, Plan } from "../plan/plan";

/** Aggregates that give the same for their rows in any order, but for the last digits of a float. */
const ORDER_FREE = new Set<FunctionName>([
  "pl.len",
  "len",
  "count",
  "null_count",
  "sum",
  "mean",
  "min",
  "max",
  "median",
  "quantile",
  "std",
  "var",
  "n_unique",
  "any",
  "all",
  "filter",
]);

/** Whether no value of it depends on the order of its input. */
export function ignoresOrder(operation: Operation): boolean {
  return !expressionsOf(operation).some((expr) =>
    someExpr(expr, (part) => part.kind === "call" && needsOtherRows(part) && !ORDER_FREE.has(part.fn)),
  );
}

function readsInOrder({ operation }: Plan, input: number, keepsOrder: boolean): boolean {
  switch (operation.kind) {
    case "aggregate":
      return (keepsOrder && operation.keys.length > 0) || !ignoresOrder(operation);
    case "filter":
    case "select":
    case "withColumns":
      return keepsOrder || !expressionsOf(operation).every(isRowWise);
    case "join":
      return keepsOrder && (input === 0 || (operation.how !== "semi" && operation.how !== "anti"));
    case "union":
    case "cache":
    case "explode":
    case "unpivot":
      return keepsOrder;
    case "scan":
    case "table":
    case "sort":
    case "slice":
    case "unique":
    case "reverse":
    case "rowIndex":
      return true;
  }
}

/** The nodes whose order of rows bears on the result. */
export function orderedPlans(root: Plan): Set<Plan> {
  const ordered = new Set([root]);
  for (const plan of readersFirst(root))
    plan.inputs.forEach((input, index) => readsInOrder(plan, index, ordered.has(plan)) && ordered.add(input));
  return ordered;
}
