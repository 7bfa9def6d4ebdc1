import { expressionsOf, mayFail } from "../../plan/bound";
import { prune } from "../../plan/optimizer/prune";
import { readersFirst, rewrite } from "../../plan/optimizer/rule";
import type { Plan } from "../../plan/plan";

function isPick({ operation }: Plan): boolean {
  return operation.kind === "select" && operation.simple === true;
}

/** Merges away the projections that pruning inserts. They are not steps of the query, so they get no CTE. */
function absorbPick(plan: Plan): Plan {
  const input = plan.inputs.at(0);
  if (input === undefined) return plan;
  if (plan.operation.kind === "sort" && isPick(input)) return { ...plan, inputs: input.inputs };
  if (!isPick(plan) || input.operation.kind !== "select" || input.origins[0] !== plan.origins[0]) return plan;
  // It stands above the select that fits an input to a union.
  const picked = new Set(plan.schema.map(({ name }) => name));
  const exprs = input.operation.exprs.filter(({ name }) => picked.has(name));
  return { ...input, operation: { kind: "select", exprs }, schema: plan.schema };
}

function countFallible(root: Plan): number {
  return readersFirst(root).flatMap(({ operation }) => expressionsOf(operation).filter(mayFail)).length;
}

/**
 * The same steps, without the columns that would be read and carried for nothing. Unused formulas stay, as the user
 * wrote them, unless one may fail: Floe never runs it, and an engine might.
 */
export function narrow(root: Plan): Plan {
  const context = { evaluate: undefined, note: (): void => undefined };
  const lean = prune(root, "formulas", context);
  return rewrite(prune(countFallible(lean) < countFallible(root) ? lean : root, "columns", context), absorbPick);
}
