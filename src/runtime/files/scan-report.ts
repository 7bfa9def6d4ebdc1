import { driftNotices, findGap } from "../../formats/csv/notices/drift";
import { fileNotices, refusalNotices, repeatNotices } from "../../formats/csv/notices/files";
import { valueNotices } from "../../formats/csv/notices/values";
import { listed, quoted } from "../../formats/csv/notices/wording";
import { MAX_LISTED_ROWS } from "../../formats/csv/rows";
import { describeFile } from "../../formats/csv/schema/describe";
import type { KnownFile } from "../../formats/csv/schema/known";
import { findRenames } from "../../formats/csv/schema/renames";
import type { ResolvedColumn, ResolvedMember } from "../../formats/csv/schema/resolve";
import type { ScanOptions } from "../../formats/options";
import type { Notice } from "../../formats/reading";
import { MAX_COLUMNS } from "../../io/limits";
import type { Problem } from "../../plan/problem";
import type { ScanStep } from "../../plan/step";
import { type Schema, STRING } from "../../table/types";
import type { ScanReport } from "../protocol";

export type Placed = { name: string; member: ResolvedMember } | undefined;

/** Gives equal values one object, which makes a report of thousands of files cheap to send to the page. */
export function sharing<Item>(): (item: Item) => Item {
  const seen = new Map<string, Item>();
  return (item) => {
    const key = JSON.stringify(item);
    if (!seen.has(key)) seen.set(key, item);
    return seen.get(key) ?? item;
  };
}

export function withFileColumn(schema: Schema, { fileColumn }: ScanOptions): Schema {
  return fileColumn ? [...schema, { name: fileColumn, type: STRING }] : schema;
}

function unusedChoices({ columns: choices = [] }: ScanOptions, columns: ResolvedColumn[]): Notice[] {
  const names = new Set(columns.map(({ name }) => name));
  const unused = choices.filter(({ name, type }) => type !== undefined && !names.has(name)).map(({ name }) => name);
  if (unused.length === 0 || columns.length === 0) return [];
  const message = `No file has a column ${listed(unused)}, so the type chosen for it is not used.`;
  return [{ id: "unusedChoices", level: "warning", message, paths: [], remedies: [] }];
}

/** Why the scan as a whole cannot run, if it cannot. */
export function findProblem(
  step: ScanStep,
  columns: ResolvedColumn[],
  headed: KnownFile[],
  report: ScanReport,
): Problem | null {
  const { options } = step;
  const query = (message: string): Problem => ({ kind: "query", message });
  if (report.missing.length > 0 && report.missing.every((source) => /^https?:\/\//i.test(source))) {
    return { kind: "missingFiles", message: `Not downloaded: ${listed(report.missing)}.` };
  }
  if (report.missing.length > 0) return { kind: "missingFiles", message: `No file matches ${listed(report.missing)}.` };
  if (report.files.length === 0) {
    const [first] = report.refused;
    return first ? { kind: "file", ...first } : query("Every file that matches has been left out of this scan.");
  }
  if (columns.length > MAX_COLUMNS) {
    return query(
      `The files have ${columns.length.toLocaleString("en")} columns between them. Floe reads up to ${MAX_COLUMNS.toLocaleString("en")}.`,
    );
  }
  const names = new Set(columns.map(({ name }) => name));
  if (options.fileColumn && names.has(options.fileColumn)) {
    return query(
      `The files already have a column ${quoted(options.fileColumn)}. Give the file name's column another name.`,
    );
  }
  const narrow = headed.find(({ profile }) => profile.columns.length < (options.newColumns?.length ?? 0));
  if (narrow)
    return query(
      `${narrow.path} has ${narrow.profile.columns.length} columns, fewer than the new names given for them.`,
    );
  const gap = options.missingColumns === "raise" && step.mode === "oneTable" ? findGap(columns, headed) : null;
  return (
    gap && {
      kind: "file",
      path: gap.paths[0],
      message: `${gap.paths[0]} has no column ${listed(gap.names)}, and the scan is set to refuse missing columns.`,
    }
  );
}

/** `inOrder` holds a file once for each source that names it. */
function skippedRows(files: KnownFile[]): ScanReport["skipped"] {
  const skipped: ScanReport["skipped"] = { count: 0, rows: [] };
  for (const { path, facts, choices } of files) {
    if (!facts) continue;
    const skipsLong = choices.longRows === "skip";
    const rows = [...facts.comments, ...(skipsLong ? facts.longRows : [])].sort((a, b) => a.line - b.line);
    skipped.count += facts.commentCount + (skipsLong ? facts.longRowCount : 0);
    skipped.rows.push(...rows.slice(0, MAX_LISTED_ROWS - skipped.rows.length).map((row) => ({ path, ...row })));
  }
  return skipped;
}

export function reportOf(
  step: ScanStep,
  inOrder: KnownFile[],
  columns: ResolvedColumn[],
  placed: Map<KnownFile, Placed[]>,
  refused: ScanReport["refused"],
  missing: string[],
): ScanReport {
  const files = [...new Set(inOrder)];
  const isPerFile = step.mode === "perFile";
  const headed = files.filter(({ profile }) => profile.columns.length > 0);
  const likelyRenames = findRenames(columns, headed.length);
  const shareColumns = sharing<ScanReport["files"][number]["columns"]>();
  const shareDialect = sharing<ScanReport["files"][number]["dialect"]>();
  const notices = [
    ...refusalNotices(files.length > 0 && !isPerFile ? refused : []),
    ...driftNotices(columns, headed, likelyRenames, isPerFile),
    ...valueNotices(columns, step.options, isPerFile),
    ...fileNotices(files),
    ...repeatNotices(inOrder),
    ...unusedChoices(step.options, columns),
  ];
  return {
    schema: withFileColumn(
      columns.map(({ name, type }) => ({ name, type })),
      step.options,
    ),
    files: inOrder.map((file) => {
      const reading = describeFile(file, placed.get(file) ?? []);
      return { ...reading, columns: shareColumns(reading.columns), dialect: shareDialect(reading.dialect) };
    }),
    refused,
    missing,
    notices: notices.sort((a, b) => Number(b.level === "warning") - Number(a.level === "warning")),
    likelyRenames,
    skipped: skippedRows(files),
  };
}
