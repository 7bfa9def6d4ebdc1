import { uniqueNames } from "../../csv/sniff/names";
import { csvHeader, csvRows } from "../../csv/write";
import { constantColumn } from "../../table/build";
import type { Schema } from "../../table/types";
import type { Rows } from "../rows";
import { CELLS_PER_PIECE, type NamedResult } from "./named-table";

export async function* csvText(table: Rows): AsyncGenerator<string> {
  yield csvHeader(table.schema);
  for await (const batch of table.stream(CELLS_PER_PIECE)) yield csvRows(table.schema, batch);
}

/** Per-file results as one CSV: a first column for the file, then every column that any of them has. */
export async function* stackedCsvText(results: NamedResult[]): AsyncGenerator<string> {
  const tables = results.flatMap(({ name, result }) => (result.ok ? [{ path: name, table: result.value }] : []));
  const names = [...new Set(tables.flatMap(({ table }) => table.schema.map(({ name }) => name)))];
  const fileColumn = uniqueNames([...names, "file"])[names.length];
  yield csvHeader([fileColumn, ...names].map((name) => ({ name, type: "String" })));
  for (const { path, table } of tables) {
    const places = names.map((name) => table.schema.findIndex((field) => field.name === name));
    const schema: Schema = [
      { name: fileColumn, type: "String" },
      ...places.map((place) => table.schema[place] ?? { name: "", type: "Null" }),
    ];
    for await (const { length, columns } of table.stream(CELLS_PER_PIECE)) {
      const placed = places.map((place) => columns[place] ?? constantColumn("Null", null, length));
      yield csvRows(schema, { length, columns: [constantColumn("String", path, length), ...placed] });
    }
  }
}
