import type { Expr } from "../../plan/expr";
import type { NodeId, QueryNode } from "../../plan/query";
import type { Step } from "../../plan/step";
import { hasTrait } from "../step-traits";
import { isGlob } from "../vocabulary";

// Polars' optimizer drops a `maintain_order` that it thinks nothing can observe, and is wrong in two cases. Collecting
// the frame at the right place stops it.

function mayGiveOneRow(step: Step): boolean {
  const isColumn = (expr: Expr): boolean => ["column", "columns", "all"].includes(expr.kind);
  return step.kind === "summarize" || (step.kind === "select" && !step.exprs.some(isColumn));
}

function scansManyFiles(step: Step): boolean {
  return step.kind === "scan" && step.mode === "oneTable" && (step.sources.length > 1 || step.sources.some(isGlob));
}

function countsFromEnd(step: Step): boolean {
  return step.kind === "tail" || (step.kind === "slice" && step.offset < 0);
}

/** The nodes that pass `test`, and all that read them. `nodes` has inputs before their readers. */
export function fromOnwards(nodes: QueryNode[], test: (step: Step, id: NodeId) => boolean): Set<NodeId | null> {
  const found = new Set<NodeId | null>();
  for (const { id, step, inputs } of nodes)
    if (test(step, id) || inputs.some((input) => found.has(input))) found.add(id);
  return found;
}

/** The nodes that a step which passes `test` reads, however far down. */
export function feeding(nodes: QueryNode[], test: (step: Step) => boolean): Set<NodeId | null> {
  const found = new Set<NodeId | null>();
  for (const { id, step, inputs } of nodes.toReversed()) {
    if (found.has(id) || test(step)) for (const input of inputs) found.add(input);
  }
  return found;
}

/** The nodes whose frames must be collected before they are read. */
export function nodesToCollect(nodes: QueryNode[]): Set<NodeId | null> {
  const summaries = fromOnwards(nodes, mayGiveOneRow);
  const reordered = fromOnwards(nodes, (step) => hasTrait(step, "reorders"));
  const unobserved = feeding(nodes, (step) => hasTrait(step, "reorders") || mayGiveOneRow(step));
  const [scanned, tailed] = [fromOnwards(nodes, scansManyFiles), feeding(nodes, countsFromEnd)];
  return new Set(
    nodes.flatMap(({ id, step, inputs }) => {
      // Which rows a slice keeps depends on the order, even if what follows does not.
      if (hasTrait(step, "slices")) return reordered.has(id) && unobserved.has(id) ? [id] : [];
      // Polars 1.44 can hang if it moves both a row index and a tail into a scan of several files.
      if (step.kind === "rowIndex") return scanned.has(id) && tailed.has(id) && !reordered.has(id) ? [id] : [];
      // Polars drops `maintain_order` from a full join whose left side has one row.
      return step.kind === "join" && step.how === "full" && summaries.has(inputs[0]) ? [inputs[0]] : [];
    }),
  );
}
