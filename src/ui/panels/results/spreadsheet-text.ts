import type { ResultTable } from "../../../runtime/protocol";
import { spreadsheetValue } from "../../../table/spreadsheet";
import type { DataType, Value } from "../../../table/types";
import type { FetchWindow } from "./grid/row-cache";

/** Rows `rowStart` up to `rowEnd` of `columns`, which are places in the schema, in the order wanted. */
export interface CellRange {
  rowStart: number;
  rowEnd: number;
  columns: number[];
  withHeader: boolean;
}

export const MAX_COPIED_CELLS = 2_000_000;
const CELLS_A_FETCH = 10_000;

/** One cell as a spreadsheet reads it from the clipboard. */
export function spreadsheetCell(value: Value, type: DataType): string {
  const text = spreadsheetValue(value, type);
  return /[\t\r\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Tab-separated lines, fetched a little at a time so that the page stays live. */
export async function spreadsheetText(table: ResultTable, range: CellRange, fetchWindow: FetchWindow): Promise<string> {
  const { columns, rowEnd } = range;
  const { schema } = table;
  const columnStart = Math.min(...columns);
  const columnEnd = Math.max(...columns) + 1;
  const rowsAFetch = Math.ceil(CELLS_A_FETCH / (columnEnd - columnStart));
  const lineOf = (row: Value[]): string =>
    columns.map((column) => spreadsheetCell(row[column - columnStart], schema[column].type)).join("\t");

  const parts = range.withHeader ? [lineOf(schema.slice(columnStart, columnEnd).map(({ name }) => name))] : [];
  for (let rowStart = range.rowStart; rowStart < rowEnd; rowStart += rowsAFetch) {
    const window = { rowStart, rowEnd: Math.min(rowStart + rowsAFetch, rowEnd), columnStart, columnEnd };
    const rows = await fetchWindow(table.id, window);
    if (!rows) throw new Error("The rows changed meanwhile.");
    parts.push(rows.map(lineOf).join("\n"));
  }
  return parts.join("\n");
}
