import { formatFloat, formatValue } from "../../../../table/format";
import { type DataType, itemType, type Value } from "../../../../table/types";

const MAX_FLOAT_CHARACTERS = 12;
const MAX_CELL_CHARACTERS = 400;

/** A long float is rounded as Polars prints it; the value in full is a hover, a copy or an Enter away. */
function shortFloat(value: number): string {
  const full = formatFloat(value);
  if (full.length <= MAX_FLOAT_CHARACTERS) return full;
  const size = Math.abs(value);
  return formatFloat(Number(size >= 1 && size < 1e16 ? value.toFixed(6) : value.toPrecision(6)));
}

/** Stops at the first items that fill a cell, as a list can have millions. */
function shortList(items: Value[], inner: DataType): string {
  let text = "";
  for (const item of items) {
    if (text.length > MAX_CELL_CHARACTERS) return `[${text}, …]`;
    const shown = cellText(item, inner);
    text += (text === "" ? "" : ", ") + (typeof item === "string" ? JSON.stringify(shown) : shown);
  }
  return `[${text}]`;
}

/** Money has at least two decimals. Any further ones stay, since a rate or a mean may need them. */
function shortAmount(value: number, unit: string | undefined): string {
  const text = shortFloat(value);
  return unit !== undefined && unit !== "%" && /\.\d$/.test(text) ? `${text}0` : text;
}

/** What a cell shows, on one line. `unit` is the one that the files gave its column. */
export function cellText(value: Value, type: DataType, unit?: string): string {
  if (Array.isArray(value)) return shortList(value, itemType(type));
  if (typeof value === "string") {
    const start = value.length > MAX_CELL_CHARACTERS ? `${value.slice(0, MAX_CELL_CHARACTERS)}…` : value;
    return start.replace(/\r\n|[\r\n]/g, "↵");
  }
  return type.kind === "Float64" && typeof value === "number" ? shortAmount(value, unit) : formatValue(value, type);
}
