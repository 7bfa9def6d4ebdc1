import { civilFromDays, MICROS_PER_DAY, MICROS_PER_SECOND, splitDatetime } from "./calendar";
import { type DataType, integerOf, itemsOf, type Value } from "./types";

function pad(value: number, width: number): string {
  return String(value).padStart(width, "0");
}

export function formatDate(days: number): string {
  const { year, month, day } = civilFromDays(days);
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "";
  return `${sign}${pad(Math.abs(year), 4)}-${pad(month, 2)}-${pad(day, 2)}`;
}

/** ISO form, with microseconds only when they are not zero. */
export function formatTime(micros: number): string {
  const seconds = Math.floor(micros / MICROS_PER_SECOND);
  const fraction = micros % MICROS_PER_SECOND;
  const clock = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60].map((part) => pad(part, 2));
  return `${clock.join(":")}${fraction === 0 ? "" : `.${pad(fraction, 6)}`}`;
}

export function formatDatetime(micros: number | bigint, separator = "T"): string {
  const { days, time } = splitDatetime(micros);
  return `${formatDate(days)}${separator}${formatTime(time)}`;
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
  if (value === null) return "null";
  switch (type.kind) {
    case "Int64":
    case "String":
    case "Boolean":
    case "Null":
      return String(value);
    case "Float64":
      return formatFloat(Number(value));
    case "Date":
      return formatDate(Number(value));
    case "Datetime":
      return formatDatetime(integerOf(value), " ");
    case "Duration":
      return formatDuration(integerOf(value));
    case "Time":
      return formatTime(Number(value));
    case "List":
      return `[${itemsOf(value)
        .map((item) => formatItem(item, type.inner))
        .join(", ")}]`;
  }
}

/** Within a list, text is quoted, so that it cannot be mistaken for several items or for a null. */
function formatItem(value: Value, type: DataType): string {
  return typeof value === "string" ? JSON.stringify(value) : formatValue(value, type);
}

export type Json = null | boolean | number | string | Json[];

/** A value as JSON holds it. A number that JSON cannot hold exactly becomes text. */
export function jsonValue(value: Value, type: DataType): Json {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  switch (type.kind) {
    case "Int64":
    case "Duration":
      return typeof value === "number" || value === 2n ** 53n || value === -(2n ** 53n) ? Number(value) : String(value);
    case "Float64":
      return Number.isFinite(value) ? Number(value) : formatValue(value, type);
    case "Datetime":
      return formatDatetime(integerOf(value));
    case "Date":
    case "Time":
    case "String":
    case "Boolean":
    case "Null":
      return formatValue(value, type);
    case "List":
      return itemsOf(value).map((item) => jsonValue(item, type.inner));
  }
}
