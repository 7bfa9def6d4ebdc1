import { evaluateValues } from "../../exec/operators";
import { type Firing, optimize, type RuleName } from "../../plan/optimizer/optimize";
import { readersFirst } from "../../plan/optimizer/rule";
import type { Plan } from "../../plan/plan";
import type { InspectedPlan, NodeCost } from "../protocol";
import type { Profile } from "./profile";

/** A union does no work of its own: its rows are its inputs'. */
function unionCost(inputs: (NodeCost | undefined)[]): NodeCost | undefined {
  const known = inputs.filter((cost) => cost !== undefined);
  const sum = (key: "rowsOut" | "bytesOut"): number => known.reduce((total, cost) => total + cost[key], 0);
  if (known.length < inputs.length) return undefined;
  const [rows, bytes] = [sum("rowsOut"), sum("bytesOut")];
  return {
    rowsIn: rows,
    rowsOut: rows,
    bytesOut: bytes,
    ms: 0,
    isFused: true,
    isShared: false,
    files: [],
  };
}

/** `ran` is the optimized plan that was executed, if it has been; `profile` knows its nodes. */
export function inspectPlan(
  name: string,
  written: Plan,
  ran: Plan | undefined,
  disabled: ReadonlySet<RuleName>,
  profile: Profile,
): InspectedPlan {
  const firings: Firing[] = [];
  const optimized = optimize(written, {
    disabled,
    evaluate: evaluateValues,
    observe: (firing) => firings.push(firing),
  });
  const costs = new Map<Plan, NodeCost>();
  for (const plan of ran ? readersFirst(ran).reverse() : []) {
    const cost =
      plan.operation.kind === "union"
        ? unionCost(plan.inputs.map((input) => costs.get(input)))
        : profile.costs.get(plan);
    if (cost) costs.set(plan, cost);
  }
  return { name, written, optimized: ran ?? optimized, firings, costs };
}
