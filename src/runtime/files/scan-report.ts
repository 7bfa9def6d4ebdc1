import type { FileMetadata, NamedMember, NoticeFinder, ResolvedColumn } from "../../formats/format";
import { DEFAULT_FORMAT, type ScanOptions } from "../../formats/options";
import {
  type FileReading,
  MAX_LISTED_ROWS,
  type ResolvedSource,
  SKIP_REASONS,
  type SkippedRows,
} from "../../formats/reading";
import { driftNotices, findGap } from "../../formats/schema/drift";
import { keptApartNotices, refusalNotices, repeatNotices, type SetFindings } from "../../formats/schema/file-set";
import { findRenames } from "../../formats/schema/renames";
import { listed, quoted } from "../../formats/wording";
import { MAX_COLUMNS } from "../../io/limits";
import type { Problem } from "../../plan/problem";
import type { ScanStep } from "../../plan/step";
import { type Schema, STRING } from "../../table/types";
import type { ScanReport } from "../protocol";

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

const hasColumns = ({ columns }: FileMetadata): boolean => columns.length > 0;

/** Why the scan as a whole cannot run, if it cannot. */
export function findProblem(
  step: ScanStep,
  columns: ResolvedColumn[],
  files: FileMetadata[],
  report: ScanReport,
  { mixed }: SetFacts,
): Problem | null {
  const { options } = step;
  const headed = files.filter(hasColumns);
  const query = (message: string): Problem => ({ kind: "query", message });
  if (report.missing.length > 0 && report.missing.every((source) => /^https?:\/\//i.test(source))) {
    return { kind: "missingFiles", message: `Not downloaded: ${listed(report.missing)}.` };
  }
  if (report.missing.length > 0) return { kind: "missingFiles", message: `No file matches ${listed(report.missing)}.` };
  if (mixed) {
    return query(
      `The folder holds files of different kinds, such as ${mixed[0]} and ${mixed[1]}. Say which to read with a glob, as in folder/**/*.${step.format ?? DEFAULT_FORMAT}.`,
    );
  }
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
  const split =
    names.size < columns.length &&
    columns.find(({ derived }) => columns.some((other) => other !== derived && other.name === derived?.name));
  if (split) return query(`What is split off ${quoted(split.name)} needs a name that no other column has.`);
  if (options.fileColumn && names.has(options.fileColumn)) {
    return query(
      `The files already have a column ${quoted(options.fileColumn)}. Give the file name's column another name.`,
    );
  }
  const narrow = headed.find((file) => file.columns.length < (options.newColumns?.length ?? 0));
  if (narrow)
    return query(`${narrow.path} has ${narrow.columns.length} columns, fewer than the new names given for them.`);
  const gap = options.missingColumns === "raise" && step.mode === "oneTable" ? findGap(columns, headed) : null;
  return (
    gap && {
      kind: "file",
      path: gap.paths[0],
      message: `${gap.paths[0]} has no column ${listed(gap.names)}, and the scan is set to refuse missing columns.`,
    }
  );
}

function skippedRows(files: FileMetadata[], { repeats, repeatedRows }: SetFindings): SkippedRows {
  const repeat = repeats.length > 0 ? (repeatedRows ?? 0) : 0;
  const all: SkippedRows = { count: repeat, counts: repeat > 0 ? { repeat } : {}, rows: [...repeats] };
  for (const { count, counts, rows } of files.map((file) => file.skippedRows())) {
    if (count === 0) continue;
    const listedRows = { ...all.counts };
    all.count += count;
    all.rows.push(
      ...rows.filter(({ reason }) => (listedRows[reason] = (listedRows[reason] ?? 0) + 1) <= MAX_LISTED_ROWS),
    );
    for (const reason of SKIP_REASONS)
      if (counts[reason]) all.counts[reason] = (all.counts[reason] ?? 0) + counts[reason];
  }
  return all;
}

/** What is known of a scan's files as a set. */
export interface SetFacts {
  /** The sources that no file matches. */
  missing: string[];
  /** Files that are named like the scan's, and are not in it. */
  keptApart: string[];
  /** Two files with different extensions, in a source that is a folder. */
  mixed: [string, string] | null;
  sources: ResolvedSource[];
  passedOver: string[];
  findings: SetFindings;
  /** Null leaves out the format's own notices. */
  noticeFinder: NoticeFinder | null;
}

/** `inOrder` holds a file once for each source that names it. */
export function reportOf(
  { mode, options }: ScanStep,
  inOrder: { metadata: FileMetadata; members: NamedMember[] }[],
  columns: ResolvedColumn[],
  refused: ScanReport["refused"],
  { missing, sources, passedOver, keptApart, findings, noticeFinder }: SetFacts,
): ScanReport {
  const listing = inOrder.map(({ metadata }) => metadata);
  const files = [...new Set(listing)];
  const isPerFile = mode === "perFile";
  const headed = files.filter(hasColumns);
  const likelyRenames = findRenames(columns, headed.length, findings.ranges, options);
  const share = sharing<FileReading>();
  // The worst come first: whole files that are missing or doubled, then columns, then what the format has to say.
  const notices = [
    ...refusalNotices(files.length > 0 && !isPerFile ? refused : []),
    ...keptApartNotices(keptApart),
    ...repeatNotices(listing, findings, options, isPerFile),
    ...driftNotices(columns, headed, likelyRenames, isPerFile),
    ...(noticeFinder?.find(files, columns, options, isPerFile) ?? []),
  ];
  return {
    schema: withFileColumn(
      columns.map(({ name, type }) => ({ name, type })),
      options,
    ),
    files: inOrder.map(({ metadata, members }) => ({
      ...share({ ...metadata.describe(members), path: "" }),
      path: metadata.path,
    })),
    sources,
    refused,
    missing,
    ...(passedOver.length > 0 && { passedOver }),
    notices: notices.sort((a, b) => Number(b.level === "warning") - Number(a.level === "warning")),
    likelyRenames,
    skipped: skippedRows(files, findings),
  };
}
