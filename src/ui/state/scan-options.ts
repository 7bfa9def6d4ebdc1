import { findNode } from "../../document/graph";
import type { ColumnChoice, FileChoices } from "../../formats/csv/options";
import { applyRemedy, type ReadingChange, type ScanOptions } from "../../formats/options";
import type { NodeId } from "../../plan/query";
import { includeFiles } from "./files/include-files";
import { moveChoicesAfterEdit } from "./follow-renames";
import type { PageState } from "./page";

export function changeOptions(
  { workspace }: PageState,
  scan: NodeId,
  change: (options: ScanOptions) => ScanOptions,
): void {
  const step = findNode(workspace.query, scan)?.step;
  if (step?.kind === "scan") workspace.updateStep(scan, { ...step, options: change(step.options) });
}

export function takeRemedy(page: PageState, scan: NodeId, change: ReadingChange): void {
  if (change.kind !== "include") return changeOptions(page, scan, (options) => applyRemedy(options, change));
  page.workspace.setQuery(
    includeFiles(page.workspace.query, page.engine.getState().analysis.scans, scan, change.paths),
  );
}

/** `change` over `before`. A choice set to undefined or to an empty list is left out, and so detected again. */
export function changed<Choices extends object>(before: Choices, change: Partial<Choices>): Choices {
  const after = { ...before, ...change };
  for (const [key, value] of Object.entries(change)) {
    if (value === undefined || (Array.isArray(value) && value.length === 0)) Reflect.deleteProperty(after, key);
  }
  return after;
}

/** These read the same columns under other names. Another separator or table has other columns altogether. */
const NAMING_OPTIONS: (keyof ScanOptions)[] = [
  "hasHeader",
  "labelRows",
  "skipLines",
  "skipRows",
  "commentPrefix",
  "encoding",
  "quote",
  "escape",
  "skipSpaces",
  "rules",
  "newColumns",
];

function mayRename(change: ScanOptions): boolean {
  return NAMING_OPTIONS.some((option) => option in change);
}

export function setOptions(page: PageState, scan: NodeId, change: ScanOptions): void {
  changeOptions(page, scan, (options) => changed(options, change));
  if (mayRename(change)) void moveChoicesAfterEdit(page, scan, "newColumns" in change);
}

export function setFileChoices(page: PageState, scan: NodeId, path: string, change: FileChoices): void {
  changeOptions(page, scan, (options) => {
    const choices = changed(options.files?.find((file) => file.path === path)?.choices ?? {}, change);
    const others = options.files?.filter((file) => file.path !== path) ?? [];
    return changed(options, { files: Object.keys(choices).length === 0 ? others : [...others, { path, choices }] });
  });
  if (mayRename(change)) void moveChoicesAfterEdit(page, scan, false);
}

export function setColumnChoice(page: PageState, scan: NodeId, name: string, change: Partial<ColumnChoice>): void {
  changeOptions(page, scan, (options) => {
    const choice = changed(options.columns?.find((column) => column.name === name) ?? { name }, change);
    const others = options.columns?.filter((column) => column.name !== name) ?? [];
    return changed(options, { columns: Object.keys(choice).length === 1 ? others : [...others, choice] });
  });
}
