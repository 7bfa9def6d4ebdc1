import type { CsvOptions } from "../formats/csv/options";
import {
  applyRemedy,
  type CommonOptions,
  DEFAULT_FORMAT,
  DROP_OPTIONS,
  type FormatName,
  type ReadingChange,
  type ScanOptions,
} from "../formats/options";
import type { ScanStep } from "./step";

/** The default format is left unnamed, so that a scan of CSV files is stored as every release has stored it. */
export function scanStep(
  sources: string[],
  format: FormatName,
  options: ScanOptions,
  mode: ScanStep["mode"] = "oneTable",
): ScanStep {
  return { kind: "scan", sources, mode, ...(format !== DEFAULT_FORMAT && { format }), options };
}

/** `choices` apply to CSV files only. */
export function scanOfDrop(sources: string[], format: FormatName = DEFAULT_FORMAT, choices: CsvOptions = {}): ScanStep {
  return scanStep(sources, format, { ...DROP_OPTIONS[format], ...(format === "csv" && choices) });
}

/** A file that is included is named among the sources, unless it was only excluded from them. */
export function withRemedy(step: ScanStep, change: ReadingChange): ScanStep {
  const matched = new Set([...step.sources, ...(step.options.excluded ?? [])]);
  const added = change.kind === "include" ? change.paths.filter((path) => !matched.has(path)) : [];
  return { ...step, sources: [...step.sources, ...added], options: applyRemedy(step.options, change) };
}

const COMMON_OPTIONS: Record<keyof CommonOptions, true> = {
  rowLimit: true,
  fileColumn: true,
  missingColumns: true,
  merges: true,
  excluded: true,
  unrelated: true,
  repeatedRows: true,
};

/** The scan as one of another format, without the options that do not apply there. */
export function withFormat(
  { sources, mode, options, format: before = DEFAULT_FORMAT }: ScanStep,
  format: FormatName,
): ScanStep {
  if (format === "csv" && before === "csv") return scanStep(sources, format, options, mode);
  const common = Object.fromEntries(Object.entries(options).filter(([name]) => name in COMMON_OPTIONS));
  return scanStep(sources, format, { ...DROP_OPTIONS[format], ...common }, mode);
}
