import { formatValue, jsonValue } from "./format";
import { type DataType, isNested, isNumeric, type Value } from "./types";

/** A value for a spreadsheet. Text that it would run as a formula gets the `'` that keeps it text. A list is JSON. */
export function spreadsheetValue(value: Value, type: DataType): string {
  if (value === null) return "";
  const plain = isNested(type) ? JSON.stringify(jsonValue(value, type)) : formatValue(value, type);
  if (isNumeric(type) && Number.isFinite(Number(value))) return plain;
  return /^\s*[=+\-@]|^[\t\r]/.test(plain) ? `'${plain}` : plain;
}
