import type { EngineClient } from "../../runtime/client";
import { describeSchema } from "../../table/types";
import { disabledRules, type RuleSwitches } from "./rules";
import { watch } from "./watch";
import { targetOf, type Workspace } from "./workspace";

/** The client's public members, as an interface that a test can implement. */
export type Engine = Pick<EngineClient, keyof EngineClient>;

/** Makes the engine follow the workspace: an edit or a new selection starts a run, and moving a node does not. */
export function connectEngine(engine: Engine, workspace: Workspace, rules: RuleSwitches): void {
  function show(): void {
    const { query, session } = workspace;
    engine.show(query, targetOf(workspace.getState()), {
      knownScans: session.scans.recall(query),
      disabledRules: disabledRules(rules),
    });
  }
  workspace.onTargetChange(show);
  rules.subscribe(show);

  // A scan whose files are removed keeps its columns, which the engine has to be sent in `knownScans`.
  watch(engine, "files", (now, before) => now.length < before.length && show());

  // Each scan's files and columns are remembered, so that the query can still be edited without its files.
  watch(engine, "analysis", ({ revision, scans }) => {
    if (revision !== engine.getState().revision) return;
    for (const { id, step } of workspace.query.nodes) {
      const report = scans[id];
      if (step.kind !== "scan" || !report || report.missing.length > 0 || report.schema.length === 0) continue;
      workspace.session.scans.remember(step, {
        paths: report.files.map(({ path }) => path),
        schema: describeSchema(report.schema),
      });
    }
  });
}
