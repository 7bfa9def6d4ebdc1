import { useSyncExternalStore } from "react";
import { EngineClient, type EngineState } from "../../runtime/client";
import { describeSchema } from "../../table/types";
import { disabledRules, useRuleSwitches } from "./rules";
import { targetOf, useWorkspace } from "./store";
import { useView } from "./view";

/** The page's one engine. It follows the workspace: an edit or a new selection starts a run, a mere move does not. */
export const engine = new EngineClient();

const showsPlan = (): boolean => useView.getState().tab === "plan";

function show(): void {
  const now = useWorkspace.getState();
  const { query } = now.document;
  engine.show(query, targetOf(now), {
    knownScans: now.slot.scans.recall(query),
    disabledRules: disabledRules(),
    usesSubtotals: !showsPlan(),
  });
}

useWorkspace.subscribe((now, before) => {
  if (now.document.query !== before.document.query || targetOf(now) !== targetOf(before)) show();
});
useRuleSwitches.subscribe(show);

// The plan gives figures of real rows, so a run that did without them is made again.
for (const store of [engine, useView]) {
  store.subscribe(() => {
    const { run, revision } = engine.getState();
    if (run.isFromSubtotals && run.revision === revision && showsPlan()) show();
  });
}

let fileCount = 0;

// A scan whose files are taken away goes on with the columns that have been learned since the last edit.
engine.subscribe(() => {
  const before = fileCount;
  fileCount = engine.getState().files.length;
  if (fileCount < before) show();
});

let learned = engine.getState().analysis;

// Remembers each scan's files and columns, for when the files are not here.
engine.subscribe(() => {
  const { analysis, revision } = engine.getState();
  if (analysis === learned || analysis.revision !== revision) return;
  learned = analysis;
  const { document, slot } = useWorkspace.getState();
  for (const { id, step } of document.query.nodes) {
    const report = analysis.scans[id];
    if (step.kind !== "scan" || !report || report.missing.length > 0 || report.schema.length === 0) continue;
    slot.scans.remember(step, { paths: report.files.map(({ path }) => path), schema: describeSchema(report.schema) });
  }
});

/** The selector must give a part of the state or a primitive; wrap any other in zustand's `useShallow`. */
export function useEngine<Selected>(selector: (state: EngineState) => Selected): Selected {
  return useSyncExternalStore(engine.subscribe, () => selector(engine.getState()));
}
