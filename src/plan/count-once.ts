import type { ScanReading } from "../formats/reading";
import { comparedColumns } from "../formats/schema/overlap";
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
    files.map(({ columns }) => columns.flatMap(({ name }) => name ?? [])),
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
