import type { ColumnChoice } from "../formats/csv/options";
import type { ScanOptions } from "../formats/options";
import type { Expr } from "../plan/expr";
import type { ScanStep, Step } from "../plan/step";

// Reading choices that Polars spells as calls chained straight onto the scan. The parser folds such calls back in;
// the printer puts a scan in a variable when a step of the user's own would be mistaken for one.

type Merges = NonNullable<ScanOptions["merges"]>;

/** Whether one table must be written as a `pl.concat` of one scan a file, because its files are read differently. */
export function differsByFile({ merges, files, excluded }: ScanOptions): boolean {
  return [merges, files, excluded].some((choices) => choices !== undefined && choices.length > 0);
}

/** Whether `rename(..., strict=False)` on each file means the same as these merges. */
export function isPlainMerge(merges: Merges, options: ScanOptions): boolean {
  const from = new Set(merges.map((merge) => merge.from));
  return (
    from.size === merges.length &&
    merges.every(({ into }) => !from.has(into) && into !== options.fileColumn) &&
    !(options.fileColumn !== undefined && from.has(options.fileColumn)) &&
    options.newColumns === undefined
  );
}

function foldMerges(options: ScanOptions, merges: Merges): ScanOptions | null {
  // A date format that was folded in first has been applied under the name from before the merge.
  const isTooLate = options.columns?.some(
    ({ name, type, dateFormat }) =>
      dateFormat !== undefined &&
      (type === "Date" || type === "Datetime") &&
      merges.some(({ from, into }) => name === from || name === into),
  );
  if (merges.length === 0 || options.merges || isTooLate || !isPlainMerge(merges, options)) return null;
  const into = new Map(merges.map((merge) => [merge.from, merge.into]));
  const choices = new Map<string, ColumnChoice>();
  for (const choice of options.columns ?? []) {
    const name = into.get(choice.name) ?? choice.name;
    const known = choices.get(name);
    if (known?.type && choice.type && known.type !== choice.type) return null;
    choices.set(name, { ...known, ...choice, name });
  }
  return { ...options, merges, ...(choices.size > 0 && { columns: [...choices.values()] }) };
}

function foldDateFormats(options: ScanOptions, exprs: Expr[]): ScanOptions | null {
  const choices = new Map(options.columns?.map((choice) => [choice.name, choice]));
  for (const expr of exprs) {
    if (expr.kind !== "call" || (expr.fn !== "str.to_date" && expr.fn !== "str.to_datetime")) return null;
    const { format, strict = true, ...others } = expr.options;
    const choice = expr.args[0].kind === "column" ? choices.get(expr.args[0].name) : undefined;
    if (choice?.type !== "String" || typeof format !== "string" || Object.keys(others).length > 0) return null;
    if (strict === (options.ignoreErrors ?? false)) return null;
    choices.set(choice.name, { ...choice, type: expr.fn === "str.to_date" ? "Date" : "Datetime", dateFormat: format });
  }
  return exprs.length > 0 ? { ...options, columns: [...choices.values()] } : null;
}

function foldedOptions({ mode, options }: ScanStep, step: Step): ScanOptions | null {
  if (step.kind === "withColumns") return foldDateFormats(options, step.exprs);
  if (step.kind === "rename" && !step.strict && mode === "perFile") {
    return foldMerges(
      options,
      step.names.map(({ from, to }) => ({ from, into: to })),
    );
  }
  const isStacked = mode === "oneTable" && differsByFile(options);
  if (step.kind === "limit" && isStacked && options.rowLimit === undefined) return { ...options, rowLimit: step.count };
  return null;
}

/** The scan that does the work of `scan` and then `step`, if the step is how a reading choice is spelled. */
export function foldIntoScan(scan: ScanStep, step: Step): ScanStep | null {
  const options = foldedOptions(scan, step);
  return options && { ...scan, options };
}
