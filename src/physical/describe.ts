import { planLabel } from "../plan/explain/label";
import type { Plan } from "../plan/plan";
import type { Method, PhysicalPlan } from "./plan";
import { estimatedBytes, estimatedPartitions, isOneJob, type Resources, sortsWhole } from "./sizes";

/** What a node took when it ran. */
export interface Actuals {
  rowsOut: number;
  /** How many jobs its rows were shared among, or 0 if they were not partitioned. */
  partitions: number;
  /** The most of its rows that waited in memory between two of its stages. */
  peakBytes: number;
  spilledBytes: number;
}

/** One node of a physical plan, in words. Its inputs follow it, one level deeper. */
export interface PhysicalLine {
  depth: number;
  label: string;
  /** How it runs. */
  method: string;
  /** What it is to the join above it. */
  role: "build" | "probe" | null;
  estimatedRows: number;
  actuals: Actuals | null;
}

const METHODS: Record<Method, string> = {
  scan: "parallel scan",
  stream: "streamed",
  probe: "hash join, build side sent to every worker",
  keyFilter: "filter by the build side's keys",
  reduce: "partial in each task",
  hash: "by hash",
  range: "by range",
  single: "one worker",
  coordinate: "coordinator",
};

function methodInWords(plan: PhysicalPlan, actuals: Actuals | null, resources: Resources): string {
  const { method, operation, inputs } = plan;
  const rows = inputs.reduce((sum, input) => sum + input.estimatedRows, 0);
  const bytes = estimatedBytes(inputs);
  const isWhole =
    operation.kind === "sort" ? sortsWhole(operation, rows, bytes, resources) : isOneJob(rows, bytes, resources);
  const isDealt = (method === "hash" || method === "range") && !isWhole;
  const partitions = actuals?.partitions ?? (isDealt ? estimatedPartitions(plan, resources) : 0);
  const dealt = `${partitions} ${partitions === 1 ? "partition" : "partitions"}`;
  const words = [METHODS[method]];
  if (method === "hash" || method === "range")
    words[0] = partitions > 0 ? `${dealt} ${METHODS[method]}` : METHODS.single;
  else if (partitions > 0) words[0] = `${method === "probe" ? "hash join" : words[0]}, ${dealt} by hash`;
  if (plan.isSwapped) words.push("sides swapped");
  if (!plan.keepsOrder && (plan.isSwapped || partitions > 0)) words.push("order not kept");
  if (plan.logical === null && operation.kind !== "join") words.push("to restore the order");
  return words.join(", ");
}

/** A node that has several readers is listed with its inputs only the first time. */
export function describePhysical(
  root: PhysicalPlan,
  costs: ReadonlyMap<Plan, Actuals>,
  resources: Resources,
): PhysicalLine[] {
  const lines: PhysicalLine[] = [];
  const seen = new Set<Plan>();
  const visit = (plan: PhysicalPlan, depth: number, role: PhysicalLine["role"]): void => {
    const { operation } = plan;
    const cost = costs.get(plan);
    const actuals = cost
      ? {
          rowsOut: cost.rowsOut,
          partitions: cost.partitions,
          peakBytes: cost.peakBytes,
          spilledBytes: cost.spilledBytes,
        }
      : null;
    const isRepeat = seen.size === seen.add(plan).size;
    const method = isRepeat ? "as above" : methodInWords(plan, actuals, resources);
    const label = planLabel(plan).replaceAll("\n", " ");
    lines.push({ depth, label, method, role, estimatedRows: Math.round(plan.estimatedRows), actuals });
    if (isRepeat) return;
    const built = operation.kind === "join" ? Number(operation.how !== "right") : null;
    plan.inputs.forEach((input, index) =>
      visit(input, depth + 1, built === null ? null : index === built ? "build" : "probe"),
    );
  };
  visit(root, 0, null);
  return lines;
}
