import Papa from "papaparse";
import { type Batch, rowsOf } from "../table/batch";
import { formatDatetime, formatValue } from "../table/format";
import type { DataType, Schema, Value } from "../table/types";

function cellText(value: Value, type: DataType): string | null {
  if (value === null) return null;
  if (type === "Datetime" && typeof value !== "string" && typeof value !== "boolean") return formatDatetime(value);
  return type === "Duration" ? String(value) : formatValue(value, type);
}

/** Empty text is quoted, which is what tells it from null. */
function csvLines(rows: (string | null)[][]): string {
  return rows.length === 0 ? "" : `${Papa.unparse(rows, { newline: "\n", quotes: (value) => value === "" })}\n`;
}

export function csvHeader(schema: Schema): string {
  return csvLines([schema.map(({ name }) => name)]);
}

export function csvRows(schema: Schema, batch: Batch): string {
  return csvLines(rowsOf(batch).map((row) => row.map((value, column) => cellText(value, schema[column].type))));
}
