import { readersOf } from "../../../document/graph";
import { applyRemedy } from "../../../formats/options";
import type { PageState } from "../page";
import type { ScanNode } from "./placement";

/**
 * Takes files out of a scan, as an edit, so that it can be undone and an export leaves them out too. Taking all of them
 * forgets them, and the scan goes too unless steps read it: then it waits for others.
 */
export function removeFromScan({ engine, workspace, files }: PageState, { id, step }: ScanNode, paths: string[]): void {
  const gone = new Set(paths);
  const report = engine.getState().analysis.scans[id];
  const isEmptied = [...(report?.files ?? []), ...(report?.refused ?? [])].every(({ path }) => gone.has(path));
  if (isEmptied) {
    if (readersOf(workspace.query, id).length === 0) workspace.removeSteps([id]);
    return files.remove(paths);
  }
  const matched = paths.filter((path) => !step.sources.includes(path));
  const options = matched.length > 0 ? applyRemedy(step.options, { kind: "exclude", paths: matched }) : step.options;
  workspace.updateStep(id, { ...step, sources: step.sources.filter((source) => !gone.has(source)), options });
}
