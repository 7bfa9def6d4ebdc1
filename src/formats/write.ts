import { csvBytes } from "./csv/write-tables";
import { jsonText } from "./json/write";
import type { NamedTable, Pieces } from "./named-table";
import type { OutputFormat } from "./options";

export const EXTENSIONS: Record<OutputFormat, string> = {
  csv: ".csv",
  spreadsheet: ".csv",
  json: ".json",
  arrow: ".arrow",
  parquet: ".parquet",
};

/** One table as a file. The libraries behind Arrow and Parquet are loaded only when they are needed. */
export async function* fileBytes({ name, table }: NamedTable, format: OutputFormat): Pieces {
  switch (format) {
    case "csv":
      return yield* csvBytes(table, "plain");
    case "spreadsheet":
      return yield* csvBytes(table, "spreadsheet");
    case "arrow":
      return yield* (await import("./arrow/write")).arrowBytes(table);
    case "parquet":
      return yield* (await import("./parquet/write")).parquetBytes(table);
    case "json": {
      const encoder = new TextEncoder();
      for await (const text of jsonText([{ name, result: { ok: true, value: table } }])) yield encoder.encode(text);
    }
  }
}

/** A zip with a file for each table. */
export async function* archiveBytes(tables: NamedTable[], format: OutputFormat): Pieces {
  const [{ zipBytes }, { memberNames }] = await Promise.all([import("../io/zip-writer"), import("../io/member-names")]);
  const names = memberNames(
    tables.map(({ name }) => name),
    EXTENSIONS[format],
  );
  const members = tables.map((table, index) => ({ name: names[index], pieces: fileBytes(table, format) }));
  yield* zipBytes(members, format !== "parquet");
}
