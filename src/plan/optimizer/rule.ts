import type { Table } from "../../table/batch";
import type { Value } from "../../table/types";
import { memoized } from "../memoized";
import type { BoundExpr, Plan } from "../plan";
import type { NodeId } from "../query";

export type Evaluate = (expr: BoundExpr, input: Table) => Value[];

export interface RuleContext {
  /** Absent where the kernels are not loaded; rules that need them then do nothing. */
  evaluate: Evaluate | undefined;
  /** Records one change. The sentence is built only if there is an observer. */
  note: (sentence: () => string) => void;
}

export interface Rule {
  title: string;
  help: string;
  /** Gives a plan with the same schema and rows. The plan is used only if the rule made a note. */
  apply(plan: Plan, context: RuleContext): Plan;
}

/** Every node once, each after all of its readers. */
export function readersFirst<Node extends { inputs: Node[] }>(root: Node): Node[] {
  const seen = new Set<Node>();
  const visit = (plan: Node): void => {
    if (seen.has(plan)) return;
    plan.inputs.forEach(visit);
    seen.add(plan);
  };
  visit(root);
  return [...seen].reverse();
}

/** The nodes with several readers. One reader's filter or slice must not be pushed into them. */
export function sharedPlans(root: Plan): Set<Plan> {
  const [read, shared] = [new Set<Plan>(), new Set<Plan>()];
  for (const plan of readersFirst(root)) for (const input of plan.inputs) (read.has(input) ? shared : read).add(input);
  return shared;
}

/** The same object when no input changes. */
export function mapInputs(plan: Plan, change: (input: Plan, index: number) => Plan): Plan {
  const inputs = plan.inputs.map(change);
  return inputs.every((input, index) => input === plan.inputs[index]) ? plan : { ...plan, inputs };
}

export function withOrigins(plan: Plan, more: NodeId[]): Plan {
  return { ...plan, origins: [...new Set([...plan.origins, ...more])] };
}

/** Changes each node once, from the sources up. `change` gets the node on its new inputs, and the node as it was. */
export function rewrite(root: Plan, change: (plan: Plan, original: Plan) => Plan): Plan {
  const visit = memoized((plan: Plan): Plan => change(mapInputs(plan, visit), plan));
  return visit(root);
}

const NODE_WORDS: Record<Plan["operation"]["kind"], string> = {
  scan: "the scan",
  table: "the table",
  filter: "a filter",
  select: "the choice of columns",
  withColumns: "the new columns",
  aggregate: "the grouping",
  sort: "the sort",
  slice: "the slice",
  unique: "the removal of duplicates",
  reverse: "the reversal",
  rowIndex: "the row numbers",
  unpivot: "the unpivot",
  explode: "the explode",
  join: "the join",
  union: "the union",
  cache: "the cache",
};

export function rowsInWords(count: number): string {
  return `${count.toLocaleString("en")} ${count === 1 ? "row" : "rows"}`;
}

export function inWords({ operation }: Plan): string {
  return NODE_WORDS[operation.kind];
}
