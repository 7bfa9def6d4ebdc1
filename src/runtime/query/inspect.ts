import { evaluateValues } from "../../exec/operators";
import { describePhysical } from "../../physical/describe";
import type { PhysicalPlan } from "../../physical/plan";
import type { Resources } from "../../physical/sizes";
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
    partitions: 0,
    peakBytes: 0,
    spilledBytes: 0,
  };
}

/** A plan as it was run. The run's profile knows the nodes of `physical`. */
export interface ExecutedPlan {
  optimized: Plan;
  physical: PhysicalPlan;
}

function costsOf(
  root: PhysicalPlan,
  profile: Profile,
): { physical: Map<Plan, NodeCost>; logical: Map<Plan, NodeCost> } {
  const [physical, logical] = [new Map<Plan, NodeCost>(), new Map<Plan, NodeCost>()];
  for (const plan of readersFirst(root).reverse()) {
    const inputs = plan.inputs.map((input) => physical.get(input));
    const cost = plan.operation.kind === "union" ? unionCost(inputs) : profile.costs.get(plan);
    if (cost) physical.set(plan, cost);
    if (cost && plan.logical) logical.set(plan.logical, cost);
  }
  return { physical, logical };
}

export interface InspectSetting {
  disabled: ReadonlySet<RuleName>;
  profile: Profile;
  resources: Resources;
  /** For a plan that has not run. */
  lower(optimized: Plan): PhysicalPlan;
}

export function inspectPlan(
  name: string,
  written: Plan,
  ran: ExecutedPlan | undefined,
  setting: InspectSetting,
): InspectedPlan {
  const firings: Firing[] = [];
  const planned = optimize(written, {
    disabled: setting.disabled,
    evaluate: evaluateValues,
    observe: (firing) => firings.push(firing),
  });
  const { optimized, physical } = ran ?? { optimized: planned, physical: setting.lower(planned) };
  const costs = costsOf(physical, setting.profile);
  const lines = describePhysical(physical, costs.physical, setting.resources);
  return { name, written, optimized, firings, costs: costs.logical, physical: lines };
}
