import type { Plan } from "../../../plan/plan";
import type { NodeId } from "../../../plan/query";
import type { NodeCost } from "../../../runtime/protocol";
import { formatCount } from "../../controls/format";

/** What one rule does to a node. `lines` are those of its text that differ. */
export interface Change {
  word: "removed" | "added" | "moves" | "moved" | "changes" | "changed";
  lines: Set<string>;
}

/** One box of a drawing, whether of Floe's plan or of Polars'. */
export interface PlanNode {
  /** The same from one run to the next. */
  id: string;
  label: string;
  /** What Polars' label leaves out. */
  notes: string[];
  inputs: PlanNode[];
  origins: NodeId[];
  /** Which input of each union or sink above leads here. It tells one file's copy of a step from another's. */
  branch: string;
  /** Null where they were not counted. */
  rows: number | null;
  plan?: Plan;
  cost?: NodeCost;
  change?: Change;
  /** A word on its border. */
  flag?: string;
  isCostliest?: boolean;
  /** For the top of one file's plan. */
  part?: { name: string; problem: string | null };
  /** Why the run stopped here. */
  problem?: string;
  /** Set on a placeholder for inputs that are not drawn: the id of their reader, and those of the hidden nodes. */
  folded?: { under: string; ids: string[] };
}

export function blankNode(id: string, label: string): PlanNode {
  return { id, label, notes: [], inputs: [], origins: [], branch: "", rows: null };
}

export function reachedFrom(roots: PlanNode[]): Set<PlanNode> {
  const reached = new Set(roots);
  for (const node of reached) for (const input of node.inputs) reached.add(input);
  return reached;
}

/** Every node after all of its readers. Nodes on a loop are left out. */
export function readersBeforeInputs(roots: PlanNode[]): PlanNode[] {
  const readers = new Map<PlanNode, number>();
  for (const { inputs } of reachedFrom(roots))
    for (const input of inputs) readers.set(input, (readers.get(input) ?? 0) + 1);
  const order = [...roots];
  for (const { inputs } of order) {
    for (const input of inputs) {
      const left = (readers.get(input) ?? 0) - 1;
      readers.set(input, left);
      if (left === 0) order.push(input);
    }
  }
  return order;
}

/** For each node's id, the indexes of the inputs that the user has chosen to draw. */
export type Unfolded = ReadonlyMap<string, number[]>;

const MOST_UNFOLDED = 3;

export function isFoldable({ inputs }: PlanNode): boolean {
  return inputs.length > MOST_UNFOLDED;
}

export function drawnInputs(node: PlanNode, unfolded: Unfolded): number[] {
  if (!isFoldable(node)) return [...node.inputs.keys()];
  return (unfolded.get(node.id) ?? [0, 1]).filter((place) => place < node.inputs.length);
}

function placeholderFor(reader: PlanNode, hidden: PlanNode[]): PlanNode {
  const noun = (hidden[0].part ? "file" : "input") + (hidden.length === 1 ? "" : "s");
  const counted = hidden.flatMap(({ rows }) => rows ?? []);
  const failures = hidden.filter(({ part }) => part?.problem).length;
  return {
    ...blankNode(`${reader.id} folded`, `${formatCount(hidden.length)} more ${noun}`),
    rows: counted.length + failures < hidden.length ? null : counted.reduce((sum, rows) => sum + rows, 0),
    notes: failures > 0 ? [`${formatCount(failures)} failed`] : [],
  };
}

/** The nodes to draw, readers first. Of many inputs only a few are drawn, beside one box for the rest. */
export function fold(roots: PlanNode[], unfolded: Unfolded): PlanNode[] {
  const copies = new Map(roots.map((root) => [root, { ...root }]));
  const folds: { under: string; box: PlanNode; hidden: PlanNode[] }[] = [];
  for (const [node, copy] of copies) {
    const drawn = new Set(drawnInputs(node, unfolded));
    copy.inputs = node.inputs.flatMap((input, place) => {
      if (!drawn.has(place)) return [];
      const own = copies.get(input) ?? { ...input };
      copies.set(input, own);
      return own;
    });
    const hidden = node.inputs.filter((_, place) => !drawn.has(place));
    if (hidden.length === 0) continue;
    const box = placeholderFor(node, hidden);
    copy.inputs.push(box);
    folds.push({ under: node.id, box, hidden });
  }
  for (const { under, box, hidden } of folds) {
    const inside = [...reachedFrom(hidden)].filter((node) => !copies.has(node));
    box.folded = { under, ids: inside.map(({ id }) => id) };
    box.isCostliest = inside.some(({ isCostliest }) => isCostliest);
    if (inside.some(({ change }) => change)) box.flag = "changes inside";
  }
  return readersBeforeInputs(roots.flatMap((root) => copies.get(root) ?? []));
}

/** Adds to what is drawn, where that is needed to bring `target` into view. */
export function unfoldTo(target: PlanNode, all: PlanNode[], unfolded: Unfolded): Unfolded {
  const opened = new Map(unfolded);
  const leadsThere = (input: PlanNode): boolean => reachedFrom([input]).has(target);
  for (const node of all.filter(isFoldable)) {
    const drawn = drawnInputs(node, unfolded);
    const place = drawn.some((at) => leadsThere(node.inputs[at])) ? -1 : node.inputs.findIndex(leadsThere);
    if (place >= 0) opened.set(node.id, [...drawn, place]);
  }
  return opened;
}

export function isAddedByOptimizer({ plan }: PlanNode): boolean {
  return plan?.operation.kind === "cache" || (plan?.operation.kind === "select" && plan.operation.simple === true);
}

/** The nodes of another stage of the plan that do the work of the same steps. */
export function counterparts(node: PlanNode, others: Iterable<PlanNode>): PlanNode[] {
  return [...others].filter(
    (other) =>
      other.id === node.id ||
      (!isAddedByOptimizer(node) &&
        !isAddedByOptimizer(other) &&
        other.origins.some((origin) => node.origins.includes(origin)) &&
        (other.branch.startsWith(node.branch) || node.branch.startsWith(other.branch))),
  );
}
