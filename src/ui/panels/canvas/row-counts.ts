import { createStore } from "zustand";
import { inFlowOrder } from "../../../document/graph";
import type { NodeId, Query } from "../../../plan/query";
import type { StepKind } from "../../../plan/step";
import { perPage } from "../../state/page";
import { watch } from "../../state/watch";

function untouchedNodes(before: Query, now: Query): Set<NodeId> {
  const old = new Map(before.nodes.map((node) => [node.id, node]));
  const untouched = new Set<NodeId>();
  for (const { id, step, inputs, disabled } of inFlowOrder(now.nodes)) {
    const was = old.get(id);
    const isSame = was?.step === step && was.disabled === disabled && was.inputs.join() === inputs.join();
    if (isSame && inputs.every((input) => input === null || untouched.has(input))) untouched.add(id);
  }
  return untouched;
}

const KEEP_EVERY_ROW: StepKind[] = ["sort", "reverse", "withColumns", "rename", "cast", "fillNull", "rowIndex"];

/** Copies each row-preserving step's count to its input, which has none of its own if the run fused the two. */
function spread(counts: Map<NodeId, number>, query: Query): void {
  for (const { id, step, disabled, inputs } of inFlowOrder(query.nodes).toReversed()) {
    const [input] = inputs;
    const count = counts.get(id);
    if (input && count !== undefined && (disabled || KEEP_EVERY_ROW.includes(step.kind))) counts.set(input, count);
  }
}

/**
 * Each node's row count. A run counts only as far as its target, so a count is kept until something below it changes.
 */
export const rowCountsOf = perPage(({ engine, workspace }) => {
  const store = createStore<ReadonlyMap<NodeId, number>>(() => new Map());

  function takeCounts(): void {
    const { run, revision } = engine.getState();
    if (run.revision !== revision) return;
    const counts = new Map([...store.getState(), ...Object.entries(run.rowCounts)]);
    const total = run.tables.reduce((sum, table) => sum + table.rowCount, 0);
    if (run.state === "done" && run.target !== null && run.tables.length > 0) counts.set(run.target, total);
    if (run.tables.every(({ problem }) => problem === null)) spread(counts, workspace.query);
    store.setState(counts, true);
  }

  takeCounts();
  workspace.onQueryChange((now, before) => {
    const untouched = untouchedNodes(before, now);
    store.setState((counts) => new Map([...counts].filter(([id]) => untouched.has(id))), true);
  });
  watch(engine, "files", () => store.setState(new Map(), true));
  watch(engine, "run", takeCounts);
  return store;
});
