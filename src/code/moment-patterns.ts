import type { ScanOptions } from "../formats/options";
import type { CsvColumnReading } from "../formats/reading";

/** The groups of a pattern that only tell Floe's reader whether a cell is a date, and play no part in its value. */
const CHECKED_ONLY = /\(\?<(weekday|lateWeekday|mark|nextMark|nameMark|yearMark|clockMark|glue|dot)>/g;

export function exportedPattern(pattern: string): string {
  return pattern.replace(CHECKED_ONLY, "(?:");
}

/** Why no export can read this column as Floe does, if that is so. The patterns alone let through more than Floe does. */
export function momentRefusal({ name, moments, epoch }: CsvColumnReading, options: ScanOptions): string | null {
  const choice = options.ignoreErrors ? options.columns?.find((one) => one.name === name) : undefined;
  if (!(moments ?? epoch) || !(choice?.type ?? choice?.epoch)) return null;
  return `values of the column "${name}" that do not fit its type are read as null; give it a date format, or list them as words for null`;
}
