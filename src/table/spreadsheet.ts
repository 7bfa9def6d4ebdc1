import { formatValue } from "./format";
import { type DataType, isNumeric, type Value } from "./types";

/** A value for a spreadsheet. Text that it would run as a formula gets the `'` that keeps it text. */
export function spreadsheetValue(value: Value, type: DataType): string {
  if (value === null) return "";
  const plain = formatValue(value, type);
  if (isNumeric(type) && Number.isFinite(Number(value))) return plain;
  return /^\s*[=+\-@]|^[\t\r]/.test(plain) ? `'${plain}` : plain;
}
