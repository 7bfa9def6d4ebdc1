import type { StepOf } from "../plan/step";
import { MICROS_PER_DAY } from "../table/calendar";

// What reading and writing code must agree on.

export const JOIN_VALIDATIONS: readonly StepOf<"join">["validate"][] = ["m:m", "1:1", "1:m", "m:1"];

/** The arguments of Python's `timedelta`, in microseconds. */
export const TIMEDELTA_UNITS = {
  weeks: 7n * BigInt(MICROS_PER_DAY),
  days: BigInt(MICROS_PER_DAY),
  hours: 3_600_000_000n,
  minutes: 60_000_000n,
  seconds: 1_000_000n,
  milliseconds: 1000n,
  microseconds: 1n,
};

export function isGlob(source: string): boolean {
  // In a URL, `?` starts the query string.
  return /[*?[]/.test(source) && !/^https?:\/\//i.test(source);
}

export function hasTimeOfDay(strftime: string): boolean {
  return /%[-_0]?[HIklTRXrcs+]/.test(strftime);
}

/** Polars takes `*` and `^...$` as patterns, wherever it takes a column's name. */
function isColumnPattern(name: string): boolean {
  return name === "*" || (name.startsWith("^") && name.endsWith("$"));
}

/** What to hand Polars so that it finds the one column of this name. */
export function columnSelector(name: string): string {
  return isColumnPattern(name) ? `^${name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}$` : name;
}

/** The inverse of `columnSelector`; null for a true pattern. */
export function selectedColumn(selector: string): string | null {
  if (!isColumnPattern(selector)) return selector;
  const name = selector.slice(1, -1).replace(/\\([^])/g, "$1");
  return columnSelector(name) === selector ? name : null;
}
