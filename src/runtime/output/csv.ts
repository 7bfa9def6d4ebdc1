import { uniqueNames } from "../../csv/sniff/names";
import { csvHeader, csvRows } from "../../csv/write";
import type { Table } from "../../table/batch";
import { constantColumn } from "../../table/build";
import type { Schema } from "../../table/types";
import { type NamedResult, piecesOfTable } from "./named-table";

export function* csvText(table: Table): Generator<string> {
  yield csvHeader(table.schema);
  for (const batch of piecesOfTable(table)) yield csvRows(table.schema, batch);
}

/** Per-file results as one CSV: a first column for the file, then every column that any of them has. */
export function* stackedCsvText(results: NamedResult[]): Generator<string> {
  const tables = results.flatMap(({ name, result }) => (result.ok ? [{ path: name, ...result.value }] : []));
  const names = [...new Set(tables.flatMap(({ schema }) => schema.map(({ name }) => name)))];
  const fileColumn = uniqueNames([...names, "file"])[names.length];
  yield csvHeader([fileColumn, ...names].map((name) => ({ name, type: "String" })));
  for (const table of tables) {
    const places = names.map((name) => table.schema.findIndex((field) => field.name === name));
    const schema: Schema = [
      { name: fileColumn, type: "String" },
      ...places.map((place) => table.schema[place] ?? { name: "", type: "Null" }),
    ];
    for (const { length, columns } of piecesOfTable(table)) {
      const placed = places.map((place) => columns[place] ?? constantColumn("Null", null, length));
      yield csvRows(schema, { length, columns: [constantColumn("String", table.path, length), ...placed] });
    }
  }
}
