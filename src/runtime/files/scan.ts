import type { FileMetadata, NamedMember, ResolvedColumn } from "../../formats/format";
import { DEFAULT_FORMAT, type FormatName, type ScanOptions } from "../../formats/options";
import { FORMATS } from "../../formats/registry";
import { matchColumns } from "../../formats/schema/match";
import { storedSize } from "../../io/source";
import type { OneOrPerFile, Outcome, ScanTable } from "../../plan/binding";
import { countingOnce } from "../../plan/count-once";
import { digest } from "../../plan/fingerprint";
import type { ScanStep } from "../../plan/step";
import type { Schema } from "../../table/types";
import type { ScanReport } from "../protocol";
import type { InspectedFile } from "./metadata-entry";
import type { StoredFile } from "./registry";
import { findProblem, reportOf, type SetFacts, sharing, withFileColumn } from "./scan-report";

/** How one file feeds a table. */
export interface FileScanConfig {
  file: StoredFile;
  inspected: InspectedFile;
  metadata: FileMetadata;
  /** In the file's order. */
  members: NamedMember[];
}

export interface TableScanConfig {
  table: ScanTable;
  files: FileScanConfig[];
  options: ScanOptions;
  /** Of the whole scan, so that both modes cut a file into the same splits and share cached columns. */
  scanBytes: number;
  /** The scan has several files, whose rows may overlap. */
  hasManyFiles: boolean;
}

export interface ResolvedScan {
  report: ScanReport;
  tables: Outcome<OneOrPerFile<ScanTable>>;
  configs: TableScanConfig[];
  format: FormatName;
  /** Each readable file, once. */
  files: FileScanConfig[];
  columns: ResolvedColumn[];
  countsOnce: boolean;
}

/** Everything that bears on a table's rows. */
function identityOf(files: FileScanConfig[], schema: Schema, { rowLimit }: ScanOptions): string {
  const parts = files.map(({ file, inspected, members }) => [
    file.id,
    inspected.generation,
    inspected.layoutKey,
    members.map(({ name, member }) => [name, member.index, member.readingKey]),
  ]);
  return JSON.stringify([parts, schema, rowLimit]);
}

/** A column has a unit if every file that has values in it gives the same. */
function sharedUnits(files: FileScanConfig[]): ScanTable["units"] {
  if (!files.some(({ members }) => members.some(({ member }) => member.unit))) return undefined;
  const units = new Map<string, string | undefined>();
  for (const { name, member } of files.flatMap(({ members }) => members)) {
    if (member.ownType !== null)
      units.set(name, !units.has(name) || units.get(name) === member.unit ? member.unit : undefined);
  }
  return [...units].flatMap(([name, unit]) => (unit === undefined ? [] : [[name, unit]]));
}

function storedBytes(files: Iterable<FileScanConfig>): number {
  return [...files].reduce((sum, { file }) => sum + storedSize(file.source), 0);
}

/** Makes tables of a scan's files, as far as they are known now. */
export function resolveScan(
  step: ScanStep,
  listed: { file: StoredFile; outcome: Outcome<InspectedFile> }[],
  facts: SetFacts,
): ResolvedScan {
  const { options, format = DEFAULT_FORMAT } = step;
  const byMetadata = new Map<FileMetadata, FileScanConfig>();
  const files = listed.map(({ file, outcome }): Outcome<FileScanConfig> => {
    if (!outcome.ok) return outcome;
    const { metadata } = outcome.value;
    const value = byMetadata.get(metadata) ?? { file, inspected: outcome.value, metadata, members: [] };
    byMetadata.set(metadata, value);
    return { ok: true, value };
  });
  const readable = files.flatMap((outcome) => (outcome.ok ? outcome.value : []));
  const refused = listed.flatMap(({ file, outcome }) =>
    outcome.ok ? [] : { path: file.path, message: outcome.problem.message },
  );

  const columns = matchColumns([...byMetadata.keys()], options).flatMap((matched) => {
    const column = FORMATS[format].resolveColumn(matched, options, step.mode === "perFile");
    return column.derived ? [column, column.derived] : column;
  });
  for (const { name, members } of columns) {
    for (const member of members) byMetadata.get(member.file)?.members.push({ name, member });
  }
  for (const { members } of byMetadata.values()) members.sort((a, b) => a.member.index - b.member.index);
  const report = reportOf(step, readable, columns, refused, facts);
  const problem = findProblem(step, columns, [...byMetadata.keys()], report, facts);
  const once = countingOnce(step, report);
  const known = { report, format, files: [...byMetadata.values()], columns, countsOnce: once !== null };
  if (problem) return { ...known, tables: { ok: false, problem }, configs: [] };

  const scanBytes = storedBytes(byMetadata.values());
  const configs: TableScanConfig[] = [];
  const tableOptions = (once?.scan ?? step).options;
  const tableOf = (parts: FileScanConfig[], schema: Schema): ScanTable => {
    const table = {
      key: digest(identityOf(parts, schema, options)),
      format,
      paths: parts.map(({ file }) => file.path),
      schema,
      // Skipping a file by its name would change which rows a row limit keeps.
      units: sharedUnits(parts),
      fileColumn: options.rowLimit === undefined ? tableOptions.fileColumn || undefined : undefined,
      bytes: storedBytes(parts),
      ...(once && { steps: once.steps }),
    };
    configs.push({ table, files: parts, options: tableOptions, scanBytes, hasManyFiles: byMetadata.size > 1 });
    return table;
  };
  if (step.mode === "oneTable")
    return {
      ...known,
      configs,
      tables: { ok: true, value: { mode: "oneTable", value: tableOf(readable, (once ?? report).schema) } },
    };

  const shareSchema = sharing<Schema>();
  const ownTable = (config: FileScanConfig): ScanTable => {
    const own = config.members.map(({ name, member }) => ({ name, type: member.type }));
    // An empty file takes the scan's columns, so that steps give it no rows and not an error.
    return tableOf([config], own.length > 0 ? shareSchema(withFileColumn(own, options)) : report.schema);
  };
  const perFile = files.map((outcome, index): { path: string; outcome: Outcome<ScanTable> } => ({
    path: listed[index].file.path,
    outcome: outcome.ok ? { ok: true, value: ownTable(outcome.value) } : outcome,
  }));
  return { ...known, configs, tables: { ok: true, value: { mode: "perFile", files: perFile } } };
}
