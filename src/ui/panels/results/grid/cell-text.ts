import { formatFloat, formatValue } from "../../../../table/format";
import type { DataType, Value } from "../../../../table/types";

const MAX_FLOAT_CHARACTERS = 12;
const MAX_CELL_CHARACTERS = 400;

/** A long float is rounded as Polars prints it; the value in full is a hover, a copy or an Enter away. */
function shortFloat(value: number): string {
  const full = formatFloat(value);
  if (full.length <= MAX_FLOAT_CHARACTERS) return full;
  const size = Math.abs(value);
  return formatFloat(Number(size >= 1 && size < 1e16 ? value.toFixed(6) : value.toPrecision(6)));
}

/** What a cell shows, on one line. */
export function cellText(value: Value, type: DataType): string {
  if (typeof value === "string") {
    const start = value.length > MAX_CELL_CHARACTERS ? `${value.slice(0, MAX_CELL_CHARACTERS)}…` : value;
    return start.replace(/\r\n|[\r\n]/g, "↵");
  }
  return type.kind === "Float64" && typeof value === "number" ? shortFloat(value) : formatValue(value, type);
}

export function alignsRight(type: DataType): boolean {
  return type.kind === "Int64" || type.kind === "Float64" || type.kind === "Duration";
}
