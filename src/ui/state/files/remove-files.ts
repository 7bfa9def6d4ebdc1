import { readersOf } from "../../../document/graph";
import { applyRemedy } from "../../../formats/options";
import type { PageState } from "../page";
import type { ScanNode } from "./placement";

/**
 * Removes files from a scan as an edit, so that it can be undone and exports leave them out too. Removing the last
 * files unloads them, and deletes the scan unless other steps read it.
 */
export function removeFromScan({ engine, workspace, files }: PageState, { id, step }: ScanNode, paths: string[]): void {
  const gone = new Set(paths);
  const report = engine.getState().analysis.scans[id];
  const isEmptied = [...(report?.files ?? []), ...(report?.refused ?? [])].every(({ path }) => gone.has(path));
  if (isEmptied) return files.remove(paths, readersOf(workspace.query, id).length === 0 ? [id] : []);
  const matched = paths.filter((path) => !step.sources.includes(path));
  const options = matched.length > 0 ? applyRemedy(step.options, { kind: "exclude", paths: matched }) : step.options;
  workspace.updateStep(id, { ...step, sources: step.sources.filter((source) => !gone.has(source)), options });
}
