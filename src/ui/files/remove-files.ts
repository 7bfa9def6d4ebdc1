import { readersOf } from "../../document/graph";
import { currentQuery, removeSteps, updateStep } from "../state/actions";
import { engine } from "../state/engine";
import { forgetFiles } from "../state/held-files";
import type { ScanNode } from "./placement";

/** Forgets a scan's files. Left with none, it goes too, unless steps read it: then it waits for others. */
export function removeFromScan({ id, step }: ScanNode, paths: string[]): void {
  const gone = new Set(paths);
  const report = engine.getState().analysis.scans[id];
  const isEmptied = [...(report?.files ?? []), ...(report?.refused ?? [])].every(({ path }) => gone.has(path));
  const sources = step.sources.filter((source) => !gone.has(source));
  if (isEmptied && readersOf(currentQuery(), id).length === 0) removeSteps([id]);
  else if (!isEmptied && sources.length < step.sources.length) updateStep(id, { ...step, sources });
  forgetFiles(paths);
}
