import { planLabel } from "../../../plan/explain";
import { RULE_NAMES, type RuleName } from "../../../plan/optimizer/optimize";
import type { Plan } from "../../../plan/plan";
import type { InspectedPlan, Inspection, NodeCost } from "../../../runtime/protocol";
import { changesOf } from "./changes";
import { identityOf, notesOf } from "./describe";
import { blankNode, type Change, type PlanNode, reachedFrom } from "./graph";

export const SINK = "sink";

/** The plan at one point on its way through the optimizer. */
export interface Stage {
  title: string;
  roots: PlanNode[];
  /** That point in one file's plan. */
  planOf: (inspected: InspectedPlan) => Plan;
}

/** The rules that changed any of the plans, in the order that they ran, with what each did to the first. */
export function firedRules({ plans }: Inspection): { rule: RuleName; sentence: string }[] {
  const firings = plans.flatMap((plan) => plan.firings);
  return RULE_NAMES.flatMap((name) => firings.find(({ rule }) => rule === name) ?? []);
}

interface Marks {
  costs?: Map<Plan, NodeCost>;
  changes?: Map<Plan, Change>;
}

function nodeMaker(): (plan: Plan, branch: string, marks: Marks) => PlanNode {
  const made = new Map<Plan, PlanNode>();
  const uses = new Map<string, number>();
  const share = (node: PlanNode): void => {
    if (node.branch === "") return;
    node.branch = "";
    node.inputs.forEach(share);
  };
  return function nodeOf(plan, branch, marks) {
    const known = made.get(plan);
    if (known) {
      if (known.branch !== branch) share(known);
      return known;
    }
    const name = branch + identityOf(plan);
    uses.set(name, (uses.get(name) ?? 0) + 1);
    const cost = marks.costs?.get(plan);
    const node: PlanNode = {
      id: `${name} ${uses.get(name)}`,
      label: planLabel(plan),
      notes: notesOf(plan),
      inputs: plan.inputs.map((input, place) =>
        nodeOf(input, plan.operation.kind === "union" ? `${branch}${place}/` : branch, marks),
      ),
      origins: plan.origins,
      branch,
      rows: cost && !cost.isShared ? cost.rowsOut : null,
      plan,
      cost,
      change: marks.changes?.get(plan),
    };
    made.set(plan, node);
    return node;
  };
}

function rootOf(inspection: Inspection, planOf: Stage["planOf"], marksOf: (plan: InspectedPlan) => Marks): PlanNode {
  const nodeOf = nodeMaker();
  const { perFile, parts, plans } = inspection;
  if (!perFile) return nodeOf(planOf(plans[0]), "", marksOf(plans[0]));
  const byName = new Map(plans.map((plan) => [plan.name, plan]));
  const inputs = parts.map(({ name, problem }, place): PlanNode => {
    const inspected = byName.get(name);
    const top = inspected
      ? nodeOf(planOf(inspected), `${place}/`, marksOf(inspected))
      : { ...blankNode(`${place}/`, name), problem: problem?.message };
    return { ...top, part: { name, problem: problem?.message ?? null } };
  });
  return { ...blankNode(SINK, "SINK MULTIPLE"), inputs };
}

function measured(inspection: Inspection): PlanNode {
  const root = rootOf(
    inspection,
    ({ optimized }) => optimized,
    ({ costs }) => ({ costs }),
  );
  inspection.parts.forEach(({ rows, problem }, place) => {
    const top = inspection.perFile ? root.inputs[place] : root;
    top.rows = rows;
    if (!problem) return;
    const blamed = [...reachedFrom([top])].findLast(({ origins }) => origins.some((origin) => origin === problem.node));
    (blamed ?? top).problem = problem.message;
  });
  const timed = [...reachedFrom([root])].filter(({ cost }) => cost);
  const msOf = (node: PlanNode): number => node.cost?.ms ?? 0;
  const costliest = timed.reduce((most, node) => (msOf(node) > msOf(most) ? node : most), root);
  if (timed.length > 1 && msOf(costliest) > 0) costliest.isCostliest = true;
  return root;
}

/** A file's plan once this many rules have had their turn. */
function planAfter({ firings, optimized }: InspectedPlan, turns: number): Plan {
  return firings.find(({ rule }) => RULE_NAMES.indexOf(rule) >= turns)?.before ?? firings.at(-1)?.after ?? optimized;
}

function aroundRule(inspection: Inspection, name: RuleName): Stage[] {
  const changes = new Map(
    inspection.plans.map((plan) => [plan, plan.firings.filter(({ rule }) => rule === name).map(changesOf)[0]]),
  );
  return (["before", "after"] as const).map((side, turn) => {
    const planOf: Stage["planOf"] = (plan) => planAfter(plan, RULE_NAMES.indexOf(name) + turn);
    const root = rootOf(inspection, planOf, (plan) => ({ changes: changes.get(plan)?.[side] }));
    return { title: side === "before" ? "Before the rule" : "After the rule", roots: [root], planOf };
  });
}

/** The two plans to set side by side: as written and as run, or before and after one rule. */
export function stagesOf(inspection: Inspection, rule: RuleName | null): Stage[] {
  if (rule !== null) return aroundRule(inspection, rule);
  const asWritten: Stage["planOf"] = ({ written }) => written;
  return [
    { title: "As written", roots: [rootOf(inspection, asWritten, () => ({}))], planOf: asWritten },
    { title: "Optimized", roots: [measured(inspection)], planOf: ({ optimized }) => optimized },
  ];
}
