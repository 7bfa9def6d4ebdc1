import { readersOf } from "../../document/graph";
import { applyRemedy } from "../../formats/options";
import { currentQuery, removeSteps, updateStep } from "../state/actions";
import { engine } from "../state/engine";
import { forgetFiles } from "../state/held-files";
import type { ScanNode } from "./placement";

/**
 * Takes files out of a scan, as an edit, so that it can be undone and an export leaves them out too. Taking all of them
 * forgets them, and the scan goes too unless steps read it: then it waits for others.
 */
export function removeFromScan({ id, step }: ScanNode, paths: string[]): void {
  const gone = new Set(paths);
  const report = engine.getState().analysis.scans[id];
  const isEmptied = [...(report?.files ?? []), ...(report?.refused ?? [])].every(({ path }) => gone.has(path));
  if (isEmptied) {
    if (readersOf(currentQuery(), id).length === 0) removeSteps([id]);
    return forgetFiles(paths);
  }
  const matched = paths.filter((path) => !step.sources.includes(path));
  const options = matched.length > 0 ? applyRemedy(step.options, { kind: "exclude", paths: matched }) : step.options;
  updateStep(id, { ...step, sources: step.sources.filter((source) => !gone.has(source)), options });
}
