import { constantColumn } from "../../table/constant";
import { NULL, STRING } from "../../table/types";
import { CELLS_PER_PIECE, type NamedTable, type Pieces, type RowSource } from "../named-table";
import { uniqueNames } from "../schema/names";
import { csvHeader, csvRows, type CsvStyle } from "./write";

const namesOf = ({ schema }: RowSource): string[] => schema.map(({ name }) => name);

export async function* csvBytes(table: RowSource, style: CsvStyle): Pieces {
  yield csvHeader(namesOf(table), style);
  for await (const batch of table.stream(CELLS_PER_PIECE)) yield csvRows(batch, style);
}

/** Per-file results as one CSV: a first column for the file, then every column that any of them has. */
export async function* stackedCsvBytes(tables: NamedTable[], style: CsvStyle): Pieces {
  const names = [...new Set(tables.flatMap(({ table }) => namesOf(table)))];
  const fileColumn = uniqueNames([...names, "file"])[names.length];
  yield csvHeader([fileColumn, ...names], style);
  for (const { name: path, table } of tables) {
    const places = names.map((name) => table.schema.findIndex((field) => field.name === name));
    for await (const { length, columns } of table.stream(CELLS_PER_PIECE)) {
      const placed = places.map((place) => columns[place] ?? constantColumn(NULL, null, length));
      yield csvRows({ length, columns: [constantColumn(STRING, path, length), ...placed] }, style);
    }
  }
}
