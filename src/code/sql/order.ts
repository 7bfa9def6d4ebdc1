import { expressionsOf, isRowWise, someExpr } from "../../plan/bound";
import { type AggregateName, isAggregateName, isWindowName } from "../../plan/functions";
import { readersFirst, sharedPlans } from "../../plan/optimizer/rule";
import type { BoundExpr, OperationOf, Plan } from "../../plan/plan";
import { SUMMARIES } from "../../plan/step";

// SQL's rows have no order, so where Floe's matters it is carried in columns. This finds the plans that need them.

/** The aggregates that give the same for rows in any order. Any other is given the order. */
const IGNORE_ORDER = new Set<AggregateName>([
  ...SUMMARIES,
  ...(["pl.len", "len", "quantile", "n_unique", "any", "all"] as const),
]);

function mindsOrder(expr: BoundExpr): boolean {
  if (expr.kind !== "call") return false;
  const { fn, options } = expr;
  if (fn === "rank") return options.method === "ordinal";
  if (fn === "fill_null") return options.strategy !== null;
  if (fn === "first") return !options.single;
  return isWindowName(fn) || (isAggregateName(fn) && !IGNORE_ORDER.has(fn));
}

/** A sort by all of a grouping's keys meets no ties. */
function hasNoTies({ keys }: OperationOf<"sort">, { operation }: Plan): boolean {
  const sorted = new Set(keys.flatMap(({ expr }) => (expr.kind === "column" ? [expr.name] : [])));
  return operation.kind === "aggregate" && operation.keys.every(({ name }) => sorted.has(name));
}

export interface OrderNeeds {
  /** The plans that must give columns for their order. */
  ordered: Set<Plan>;
  /** Whether the result needs an ORDER BY. */
  sortsResult: boolean;
}

/** `readsInOrder` says whether the engine gives a scan's rows in order by itself, and keeps it through row-wise steps. */
export function findOrderNeeds(root: Plan, readsInOrder: (scan: Plan) => boolean): OrderNeeds {
  const shared = sharedPlans(root);
  const streams = (plan: Plan): boolean => {
    const { operation, inputs } = plan;
    if (shared.has(plan)) return false;
    if (operation.kind === "scan") return readsInOrder(plan);
    if (operation.kind === "slice") return operation.offset >= 0 && streams(inputs[0]);
    const keepsRows = operation.kind === "filter" || operation.kind === "select" || operation.kind === "withColumns";
    return keepsRows && expressionsOf(operation).every(isRowWise) && streams(inputs[0]);
  };

  const inputsNeeded = (plan: Plan, isOrdered: boolean): Plan[] => {
    const { operation, inputs } = plan;
    const ifAny = (needed: boolean): Plan[] => (needed ? inputs : []);
    if (expressionsOf(operation).some((expr) => someExpr(expr, mindsOrder))) return inputs;
    switch (operation.kind) {
      case "aggregate":
        return ifAny(isOrdered && operation.keys.length > 0);
      case "sort":
        return ifAny((isOrdered || operation.limit !== null) && !hasNoTies(operation, inputs[0]));
      case "slice":
        return ifAny(isOrdered || !streams(plan));
      case "unique":
        return ifAny(isOrdered || (operation.keep !== "none" && operation.subset.length < plan.schema.length));
      case "rowIndex":
        return inputs;
      case "join":
        return ifAny(isOrdered).slice(0, operation.how === "semi" || operation.how === "anti" ? 1 : 2);
      case "scan":
      case "table":
      case "filter":
      case "select":
      case "withColumns":
      case "reverse":
      case "unpivot":
      case "explode":
      case "union":
      case "cache":
        return ifAny(isOrdered);
    }
  };

  const isOneRow = root.operation.kind === "aggregate" && root.operation.keys.length === 0;
  const sortsResult = !isOneRow && !streams(root);
  const ordered = new Set(sortsResult ? [root] : []);
  for (const plan of readersFirst(root)) for (const input of inputsNeeded(plan, ordered.has(plan))) ordered.add(input);
  return { ordered, sortsResult };
}
