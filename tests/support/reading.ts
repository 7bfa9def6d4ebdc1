import type { ScanOptions } from "../../src/formats/options";
import type { EngineSettings } from "../../src/runtime/settings";
import { jsonValue } from "../../src/table/format";
import { typeName } from "../../src/table/types";
import { type Files, runQuery, scanQuery } from "./engine";

/** Reads files as a drop would, into one table with readable values. */
export async function read(
  files: Files | string | Uint8Array,
  options: ScanOptions = {},
  settings: Partial<EngineSettings> = {},
) {
  const named = typeof files === "string" || files instanceof Uint8Array ? { "a.csv": files } : files;
  const { tables, problem, analysis } = await runQuery(scanQuery(options), named, settings);
  const { schema, rows } = tables.at(0) ?? { schema: [], rows: [] };
  const report = analysis.scans.scan;
  return {
    columns: schema.map(({ name, type }) => `${name}:${typeName(type)}`).join(" "),
    rows: rows.map((row) => row.map((value, column) => jsonValue(value, schema[column].type))),
    problem,
    report,
    notices: report.notices.map(({ message }) => message).join("\n"),
  };
}

/** Text in a one-byte code page, or in UTF-16. */
export function encoded(text: string, encoding: string): Uint8Array {
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  const page = new TextDecoder(encoding).decode(
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
    { stream: true },
  );
  return Uint8Array.from(text, (char) => page.indexOf(char));
}
