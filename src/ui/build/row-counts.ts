import { create } from "zustand";
import { inFlowOrder } from "../../document/graph";
import type { NodeId, Query } from "../../plan/query";
import type { StepKind } from "../../plan/step";
import { engine } from "../state/engine";
import { useWorkspace } from "../state/store";

/** Rows that nodes give. A run counts only as far as its target, so a count is kept until something below it changes. */
export const useRowCounts = create<ReadonlyMap<NodeId, number>>(() => new Map());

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

useWorkspace.subscribe(({ document: { query } }, { document: { query: before } }) => {
  if (query === before) return;
  const untouched = untouchedNodes(before, query);
  useRowCounts.setState((counts) => new Map([...counts].filter(([id]) => untouched.has(id))), true);
});

const KEEP_EVERY_ROW: StepKind[] = ["sort", "reverse", "withColumns", "rename", "cast", "fillNull", "rowIndex"];

/** A step that keeps every row tells the count of its input, which the run may have fused away. */
function spread(counts: Map<NodeId, number>, query: Query): void {
  for (const {
    id,
    step,
    disabled,
    inputs: [input],
  } of inFlowOrder(query.nodes).toReversed()) {
    const count = counts.get(id);
    if (input && count !== undefined && (disabled || KEEP_EVERY_ROW.includes(step.kind))) counts.set(input, count);
  }
}

let last = engine.getState();

function takeCounts(): void {
  const { run, revision } = engine.getState();
  if (run.revision !== revision) return;
  const counts = new Map([...useRowCounts.getState(), ...Object.entries(run.rowCounts)]);
  if (run.state === "done" && run.target !== null && run.tables.length > 0) {
    counts.set(
      run.target,
      run.tables.reduce((total, table) => total + table.rowCount, 0),
    );
  }
  if (run.tables.every(({ problem }) => problem === null)) spread(counts, useWorkspace.getState().document.query);
  useRowCounts.setState(counts, true);
}

takeCounts();
engine.subscribe(() => {
  const before = last;
  last = engine.getState();
  if (last.files !== before.files) useRowCounts.setState(new Map(), true);
  if (last.run !== before.run) takeCounts();
});
