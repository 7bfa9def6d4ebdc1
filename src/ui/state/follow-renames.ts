import { changeNode } from "../../document/edits";
import { findNode } from "../../document/graph";
import { followRenames, type Rename } from "../../formats/options";
import type { NodeId } from "../../plan/query";
import type { ScanReport } from "../../runtime/protocol";
import { type PageState, perPage } from "./page";
import { until } from "./watch";

/**
 * Pairs each file's columns by position. A name that the file still has stays with the column that has it now, unless
 * the user has named the columns by position.
 */
function renamesBetween(before: ScanReport, after: ScanReport, isByPosition: boolean): Rename[] {
  const now = new Map(after.files.map(({ path, columns }) => [path, columns.map(({ name }) => name)]));
  const kept = new Set<string>();
  const pairs = new Map<string, { from: string; into: string }>();
  for (const { path, columns } of before.files) {
    const names = now.get(path) ?? [];
    const present = new Set(names);
    for (const [index, { name: from }] of columns.entries()) {
      if (from === null) continue;
      const into = names.length === columns.length ? names[index] : null;
      if (into === null || into === from || (!isByPosition && present.has(from))) kept.add(from);
      else pairs.set(JSON.stringify([from, into]), { from, into });
    }
  }
  return [...pairs.values()].map((pair) => ({ ...pair, isCopy: kept.has(pair.from) }));
}

/** For each scan that is being read anew, the report whose names its choices still go by. */
const waitingOf = perPage(() => new Map<NodeId, { report: ScanReport }>());

/**
 * Call it on an edit that may give a scan's columns other names. Choices are stored by name, so once the new names are
 * known they are moved along, within the same step of undo.
 */
export async function moveChoicesAfterEdit(page: PageState, scan: NodeId, isByPosition: boolean): Promise<void> {
  const { engine, workspace } = page;
  const step = findNode(workspace.query, scan)?.step;
  const waiting = waitingOf(page);
  const report = waiting.get(scan)?.report ?? engine.getState().analysis.scans[scan];
  if (step?.kind !== "scan" || !(step.options.columns ?? step.options.merges) || !report) return;
  const turn = { report };
  waiting.set(scan, turn);
  const state = await until(
    engine,
    ({ analysis, revision, crash }) => analysis.revision === revision || crash !== null,
  );
  if (waiting.get(scan) !== turn) return;
  waiting.delete(scan);
  const after = state.analysis.scans[scan];
  const renames =
    after && findNode(workspace.query, scan)?.step === step ? renamesBetween(report, after, isByPosition) : [];
  const options = followRenames(step.options, renames);
  if (JSON.stringify(options) === JSON.stringify(step.options)) return;
  const query = changeNode(workspace.query, scan, (node) => ({ ...node, step: { ...step, options } }));
  workspace.setQuery(query, { skipsHistory: true });
}
