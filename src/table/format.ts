import { civilFromDays, MICROS_PER_DAY, MICROS_PER_SECOND, splitDatetime } from "./calendar";
import type { DataType, Value } from "./types";

function pad(value: number, width: number): string {
  return String(value).padStart(width, "0");
}

export function formatDate(days: number): string {
  const { year, month, day } = civilFromDays(days);
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "";
  return `${sign}${pad(Math.abs(year), 4)}-${pad(month, 2)}-${pad(day, 2)}`;
}

/** ISO form, with microseconds only when they are not zero. */
export function formatDatetime(micros: number | bigint, separator = "T"): string {
  const { days, time } = splitDatetime(micros);
  const seconds = Math.floor(time / MICROS_PER_SECOND);
  const fraction = time % MICROS_PER_SECOND;
  const clock = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60].map((part) => pad(part, 2));
  return `${formatDate(days)}${separator}${clock.join(":")}${fraction === 0 ? "" : `.${pad(fraction, 6)}`}`;
}

const DURATION_UNITS: [string, bigint][] = [
  ["d", BigInt(MICROS_PER_DAY)],
  ["h", 3_600_000_000n],
  ["m", 60_000_000n],
  ["s", 1_000_000n],
];

/** As Polars prints it: `1d 2h 500ms`. */
export function formatDuration(micros: number | bigint): string {
  let rest = BigInt(micros);
  const parts: string[] = [];
  for (const [unit, size] of DURATION_UNITS) {
    if (rest / size !== 0n) parts.push(`${rest / size}${unit}`);
    rest %= size;
  }
  if (rest !== 0n) parts.push(rest % 1000n === 0n ? `${rest / 1000n}ms` : `${rest}µs`);
  return parts.join(" ") || "0µs";
}

/** The shortest text that reads back as the same float, and never looks like an integer. */
export function formatFloat(value: number): string {
  if (Number.isNaN(value)) return "NaN";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  if (size >= 1e16 || size < 1e-5) return value.toExponential();
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

/** A value in full, as people read it. */
export function formatValue(value: Value, type: DataType): string {
  if (typeof value !== "number" && typeof value !== "bigint") return String(value);
  switch (type.kind) {
    case "Float64":
      return formatFloat(Number(value));
    case "Date":
      return formatDate(Number(value));
    case "Datetime":
      return formatDatetime(value, " ");
    case "Duration":
      return formatDuration(value);
    default:
      return String(value);
  }
}
