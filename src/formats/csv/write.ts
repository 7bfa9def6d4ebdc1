import { COMMA, CR, DOUBLE_QUOTE, isDigit, isLetter, LF, SEMICOLON, SPACE, TAB } from "../../io/ascii";
import type { Batch } from "../../table/batch";
import { getBit } from "../../table/bitmap";
import { columnFromValues } from "../../table/build";
import {
  type Column,
  entryAt,
  isValid,
  type NumberColumn,
  type TextColumn,
  valueAt,
  type WideColumn,
} from "../../table/column";
import { jsonValue } from "../../table/format";
import { spreadsheetValue } from "../../table/spreadsheet";
import { STRING } from "../../table/types";
import { TextBuffer } from "./text-buffer";

/** `spreadsheet` keeps text from running as a formula, and spells times and durations as people do. */
export type CsvStyle = "plain" | "spreadsheet";

/** Writes one cell that is not null. */
type CellWriter = (row: number) => void;

const LETTER_T = 0x54;
const FIRST_BYTE_OF_MARK = 0xef;
const EXPECTED_CELL_BYTES = 12;

function byteSet(members: number[]): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(members.includes(byte)));
}

const NEEDS_QUOTES: Record<CsvStyle, Uint8Array> = {
  plain: byteSet([COMMA, DOUBLE_QUOTE, CR, LF]),
  // A spreadsheet may split at these too, and what follows would start a cell.
  spreadsheet: byteSet([COMMA, DOUBLE_QUOTE, CR, LF, SEMICOLON, TAB]),
};

/** Quotes also tell empty text from null, and keep outer spaces and a leading byte-order mark from being dropped. */
function writeText(out: TextBuffer, source: Uint8Array, start: number, end: number, needsQuotes: Uint8Array): void {
  out.reserve(2 * (end - start));
  const { bytes } = out;
  let at = out.length;
  let special = 0;
  for (let i = start; i < end; i++) special |= needsQuotes[(bytes[at++] = source[i])];
  const first = source[start];
  if (special !== 0 || start === end || first === SPACE || first === FIRST_BYTE_OF_MARK || source[end - 1] === SPACE) {
    at = out.length;
    bytes[at++] = DOUBLE_QUOTE;
    for (let i = start; i < end; i++) if ((bytes[at++] = source[i]) === DOUBLE_QUOTE) bytes[at++] = DOUBLE_QUOTE;
    bytes[at++] = DOUBLE_QUOTE;
  }
  out.length = at;
}

function textWriter(out: TextBuffer, { strings, codes }: TextColumn, style: CsvStyle): CellWriter {
  const { offsets, bytes } = strings;
  const needsQuotes = NEEDS_QUOTES[style];
  const guarded = new TextBuffer(0);
  return (row) => {
    const entry = codes === null ? row : codes[row];
    const start = offsets[entry];
    if (style === "plain" || isLetter(bytes[start]) || isDigit(bytes[start])) {
      return writeText(out, bytes, start, offsets[entry + 1], needsQuotes);
    }
    guarded.length = 0;
    guarded.text(spreadsheetValue(entryAt(strings, entry), STRING));
    writeText(out, guarded.bytes, 0, guarded.length, needsQuotes);
  };
}

function numberWriter(out: TextBuffer, column: NumberColumn | WideColumn, style: CsvStyle): CellWriter {
  const { values } = column;
  const forSpreadsheet: CellWriter = (row) => out.text(spreadsheetValue(valueAt(column, row), column.type));
  const integer: CellWriter =
    column.layout === "wide" ? (row) => out.text(String(values[row])) : (row) => out.whole(column.values[row]);
  switch (column.type.kind) {
    case "Int64":
    case "Null":
      return integer;
    case "Duration":
      return style === "spreadsheet" ? forSpreadsheet : integer;
    case "Float64":
      return (row) =>
        values[row] === -Infinity && style === "spreadsheet" ? forSpreadsheet(row) : out.float(Number(values[row]));
    case "Date":
      return (row) => out.date(Number(values[row]));
    case "Datetime": {
      const separator = style === "plain" ? LETTER_T : SPACE;
      return (row) => out.datetime(values[row], separator);
    }
    case "Time":
      return (row) => out.time(Number(values[row]));
  }
}

/** CSV has no nested values, so a list is its JSON text. That starts with a bracket, and never runs as a formula. */
function jsonWriter(out: TextBuffer, column: Column, style: CsvStyle): CellWriter {
  const json = new TextBuffer(0);
  return (row) => {
    json.length = 0;
    json.text(JSON.stringify(jsonValue(valueAt(column, row), column.type)));
    writeText(out, json.bytes, 0, json.length, NEEDS_QUOTES[style]);
  };
}

function cellWriter(out: TextBuffer, column: Column, style: CsvStyle): CellWriter {
  switch (column.layout) {
    case "number":
    case "wide":
      return numberWriter(out, column, style);
    case "boolean":
      return (row) => out.text(getBit(column.values, row) === 1 ? "true" : "false");
    case "text":
      return textWriter(out, column, style);
    case "list":
      return jsonWriter(out, column, style);
  }
}

export function csvRows({ length, columns }: Batch, style: CsvStyle): Uint8Array<ArrayBuffer> {
  const out = new TextBuffer(length * columns.length * EXPECTED_CELL_BYTES);
  const writers = columns.map((column) => cellWriter(out, column, style));
  const last = columns.length - 1;
  for (let row = 0; row < length; row++) {
    for (let index = 0; index <= last; index++) {
      out.reserve(0);
      if (isValid(columns[index], row)) writers[index](row);
      out.byte(index === last ? LF : COMMA);
    }
  }
  return out.written();
}

/** A spreadsheet needs the byte-order mark to take the file for UTF-8. */
export function csvHeader(names: string[], style: CsvStyle): Uint8Array<ArrayBuffer> {
  const line = csvRows({ length: 1, columns: names.map((name) => columnFromValues(STRING, [name])) }, style);
  return style === "plain" ? line : Uint8Array.from([0xef, 0xbb, 0xbf, ...line]);
}
