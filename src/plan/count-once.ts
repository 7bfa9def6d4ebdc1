import type { FileReading, ScanReading } from "../formats/reading";
import { type Schema, STRING } from "../table/types";
import { alias, call, col } from "./expr";
import type { ScanStep, StepOf } from "./step";

/** A scan that counts rows once, as a plain scan and ordinary steps. Floe runs these, and the exports write them. */
export interface CountingOnce {
  scan: ScanStep;
  /** Of the plain scan, which always has a file column. */
  schema: Schema;
  steps: StepOf<"withColumns" | "unique" | "drop">[];
}

/** The columns that hold row numbers or the time of the export in every file that has them. */
export function exportColumns(files: FileReading[]): string[] {
  const isOfExport = new Map<string | null, boolean>();
  for (const { columns } of files) {
    for (const column of columns)
      isOfExport.set(column.name, column.isOfExport === true && isOfExport.get(column.name) !== false);
  }
  return [...isOfExport].flatMap(([name, isSo]) => (isSo && name !== null ? name : []));
}

/**
 * Rows are compared by the columns that every file has, less those that belong to the export, unless that leaves so few
 * that unlike rows would be equal.
 */
export function comparedColumns(all: string[], files: FileReading[]): string[] {
  const ignored = new Set(exportColumns(files));
  const names = all.length - ignored.size > 1 ? all.filter((name) => !ignored.has(name)) : all;
  const counts = new Map<string | null, number>();
  for (const { columns } of files) for (const { name } of columns) counts.set(name, (counts.get(name) ?? 0) + 1);
  const headed = files.filter(({ columns }) => columns.some(({ name }) => name !== null)).length;
  // A column that no file lists was split off from another.
  const shared = names.filter((name) => (counts.get(name) ?? headed) === headed);
  return shared.length > 1 && shared.length * 2 > names.length ? shared : names;
}

/**
 * Each row is numbered among its equals in its own file, and the first with each number is kept. Two equal payments
 * in one file are so both kept, and a second file that has them adds neither.
 */
export function countingOnce(
  step: ScanStep,
  { schema, files }: Pick<ScanReading, "schema" | "files">,
): CountingOnce | null {
  if (step.options.repeatedRows !== "once" || step.mode === "perFile" || files.length < 2) return null;
  const given = step.options.fileColumn || undefined;
  const freeName = (name: string): string =>
    schema.some((field) => field.name === name) ? freeName(`${name}_`) : name;
  const [file, nth] = [given ?? freeName("source_file"), freeName("nth_in_file")];
  const compared = comparedColumns(
    schema.map(({ name }) => name).filter((name) => name !== given),
    files,
  );
  const numbering = call("cum_sum", [call("is_not_null", [col(file)])]);
  return {
    scan: { ...step, options: { ...step.options, fileColumn: file } },
    schema: given ? schema : [...schema, { name: file, type: STRING }],
    steps: [
      {
        kind: "withColumns",
        exprs: [alias({ kind: "over", input: numbering, keys: [file, ...compared].map(col) }, nth)],
      },
      { kind: "unique", subset: [...compared, nth], keep: "first" },
      { kind: "drop", columns: given ? [nth] : [file, nth], strict: true },
    ],
  };
}
