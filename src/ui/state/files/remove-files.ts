import { readersOf } from "../../../document/graph";
import { applyRemedy } from "../../../formats/options";
import type { ScanStep } from "../../../plan/step";
import type { ScanReport } from "../../../runtime/protocol";
import type { PageState } from "../page";
import type { ScanNode } from "./placement";

function pathsIn(report: ScanReport | undefined): string[] {
  return [...(report?.files ?? []), ...(report?.refused ?? [])].map(({ path }) => path);
}

/** The scan without some of its files. */
export function withoutFiles(step: ScanStep, report: ScanReport | undefined, paths: string[]): ScanStep {
  const [gone, named] = [new Set(paths), new Set([...pathsIn(report), ...(step.options.excluded ?? [])])];
  const sources = step.sources.filter((source) => !gone.has(source));
  // Even a file that was listed by name may match a pattern too.
  const hasPatterns = sources.some((source) => !named.has(source));
  return {
    ...step,
    sources,
    options: hasPatterns ? applyRemedy(step.options, { kind: "exclude", paths }) : step.options,
  };
}

/**
 * Removes files from a scan as an edit, so that it can be undone and exports leave them out too. Removing the last
 * files unloads them, and deletes the scan unless other steps read it.
 */
export function removeFromScan({ engine, workspace, files }: PageState, { id, step }: ScanNode, paths: string[]): void {
  const gone = new Set(paths);
  const report = engine.getState().analysis.scans[id];
  const isEmptied = pathsIn(report).every((path) => gone.has(path));
  if (isEmptied) files.remove(paths, readersOf(workspace.query, id).length === 0 ? [id] : []);
  else workspace.updateStep(id, withoutFiles(step, report, paths));
}
