import type { ColumnReading } from "../../formats/csv/convert/witness";
import type { KnownFile } from "../../formats/csv/schema/known";
import { resolveColumns } from "../../formats/csv/schema/resolve";
import type { ScanOptions } from "../../formats/options";
import { storedSize } from "../../io/source";
import type { OneOrPerFile, Outcome, ScanTable } from "../../plan/binding";
import { digest } from "../../plan/fingerprint";
import type { ScanStep } from "../../plan/step";
import type { Schema } from "../../table/types";
import type { ScanReport } from "../protocol";
import { findProblem, type Placed, reportOf, sharing, withFileColumn } from "./scan-report";
import type { Study } from "./study";

/** How one file feeds a table. */
export interface FileRecipe {
  study: Study;
  known: KnownFile;
  /** By name in the table. */
  columns: Map<string, { index: number; reading: ColumnReading }>;
}

export interface TableRecipe {
  table: ScanTable;
  files: FileRecipe[];
  options: ScanOptions;
  /** Of the whole scan, so that both modes cut a file into the same ranges and share cached columns. */
  scanBytes: number;
}

export interface ResolvedScan {
  report: ScanReport;
  tables: Outcome<OneOrPerFile<ScanTable>>;
  recipes: TableRecipe[];
}

/** Everything that bears on a table's rows. Whether a column is still watched does not. */
function identityOf(files: FileRecipe[], schema: Schema, { rowLimit, ignoreErrors }: ScanOptions): string {
  const parts = files.map(({ study, known, columns }) => [
    study.file.id,
    study.hints,
    known.profile.layout,
    [...columns].map(([name, { index, reading }]) => [name, index, Object.values({ ...reading, isOpen: null })]),
  ]);
  return JSON.stringify([parts, schema, rowLimit, ignoreErrors]);
}

/** Makes tables of a scan's sniffed files, as far as they are known now. */
export function resolveScan(step: ScanStep, studies: Study[], missing: string[]): ResolvedScan {
  const { options } = step;
  const readable = [...new Set(studies)].flatMap((study) =>
    study.known?.ok ? [{ study, known: study.known.value }] : [],
  );
  const refused = studies.flatMap(({ file, known }) =>
    known?.ok === false ? [{ path: file.path, message: known.problem.message }] : [],
  );
  const files = readable.map(({ known }) => known);
  const columns = resolveColumns(files, options, step.mode === "perFile");
  const placed = new Map<KnownFile, Placed[]>(files.map((file) => [file, []]));
  for (const { name, members } of columns) {
    for (const member of members) (placed.get(member.file) ?? [])[member.index] = { name, member };
  }
  const inOrder = studies.flatMap(({ known }) => (known?.ok ? [known.value] : []));
  const report = reportOf(step, inOrder, columns, placed, refused, missing);
  const problem = findProblem(
    step,
    columns,
    files.filter(({ profile }) => profile.columns.length > 0),
    report,
  );
  if (problem) return { report, tables: { ok: false, problem }, recipes: [] };

  const fileRecipes = new Map<Study, FileRecipe>(
    readable.map(({ study, known }) => {
      const own = (placed.get(known) ?? []).filter((place) => place !== undefined);
      return [
        study,
        {
          study,
          known,
          columns: new Map(own.map(({ name, member: { index, reading } }) => [name, { index, reading }])),
        },
      ];
    }),
  );
  const scanBytes = readable.reduce((sum, { study }) => sum + storedSize(study.file.source), 0);
  const recipes: TableRecipe[] = [];
  const tableOf = (parts: FileRecipe[], schema: Schema): ScanTable => {
    // Skipping a file by its name would change which rows a row limit keeps.
    const fileColumn = options.rowLimit === undefined ? options.fileColumn || undefined : undefined;
    const table = {
      key: digest(identityOf(parts, schema, options)),
      paths: parts.map(({ known }) => known.path),
      schema,
      fileColumn,
      bytes: parts.reduce((sum, { study }) => sum + storedSize(study.file.source), 0),
    };
    recipes.push({ table, files: parts, options, scanBytes });
    return table;
  };
  if (step.mode === "oneTable") {
    const parts = studies.flatMap((study) => fileRecipes.get(study) ?? []);
    return { report, recipes, tables: { ok: true, value: { mode: "oneTable", value: tableOf(parts, report.schema) } } };
  }
  const shareSchema = sharing<Schema>();
  const perFile = studies.map((study): { path: string; outcome: Outcome<ScanTable> } => {
    const recipe = fileRecipes.get(study);
    const { path } = study.file;
    if (!recipe)
      return {
        path,
        outcome:
          study.known?.ok === false
            ? study.known
            : { ok: false, problem: { kind: "file", path, message: `${path} was not read.` } },
      };
    const own = [...recipe.columns].map(([name, { reading }]) => ({ name, type: reading.type }));
    // An empty file takes the scan's columns, so that steps give it no rows and not an error.
    const schema = own.length > 0 ? shareSchema(withFileColumn(own, options)) : report.schema;
    return { path, outcome: { ok: true, value: tableOf([recipe], schema) } };
  });
  return { report, recipes, tables: { ok: true, value: { mode: "perFile", files: perFile } } };
}
