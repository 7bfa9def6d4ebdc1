import { type TypeKind, typeName } from "../../../table/types";
import type { FileFault } from "../../format";
import type { Remedy } from "../../reading";
import { quoted } from "../../wording";
import type { ColumnReading } from "../convert/type-sampler";
import type { LineText, RowFault } from "../rows";
import { CellReader } from "../values/cell";
import { ANY_DATE, NUMBER, TEXT, TWO_WAYS } from "../values/kind";
import { NEW_RULES, readingRemedies } from "./remedies";
import { forFiles, place } from "./wording";

/** A fault in a CSV file always has a line. */
export type LineFault = FileFault & { line: number };

function fault(path: string, at: LineText, sentence: string, remedies: Remedy[]): LineFault {
  const leaveOut: Remedy = { label: "Leave this file out", change: { kind: "exclude", paths: [path] } };
  return { message: `${place(path, at)}: ${sentence}`, path, line: at.line, remedies: [...remedies, leaveOut] };
}

export function rowFault(path: string, at: RowFault, width: number): LineFault {
  const ignoreQuotes = forFiles("Read quotes as plain text", [path], { quote: null });
  switch (at.cause) {
    case "longRow":
      return fault(path, at, `${quoted(at.text)} has ${at.fields} fields, but the table has ${width}.`, [
        forFiles("Keep the extra values in new columns", [path], { longRows: "keep" }),
        forFiles("Skip such rows", [path], { longRows: "skip" }),
        forFiles("Drop the extra values", [path], { longRows: "truncate" }),
      ]);
    case "unclosedQuote":
      return fault(path, at, `a quote in ${quoted(at.text)} never closes.`, [ignoreQuotes]);
    case "hugeRecord":
      return fault(
        path,
        at,
        `the row ${quoted(at.text)} runs past 16 MB, the most that Floe reads in one row. A quote in it may never close.`,
        [ignoreQuotes],
      );
  }
}

export function encodingFault(path: string, at: LineText, encoding: string): LineFault {
  return fault(path, at, `${quoted(at.text)} has bytes that are not ${encoding}.`, [
    forFiles("Read as UTF-8, with � for those bytes", [path], { encoding: "utf8-lossy" }),
    forFiles("Read as windows-1252", [path], { encoding: "windows-1252" }),
  ]);
}

const TYPE_WORDS: Partial<Record<TypeKind, string>> = {
  Int64: "a whole number",
  Float64: "a number",
  Boolean: "true or false",
  Date: "a date",
  Datetime: "a date and time",
  Time: "a time of day",
  Duration: "a duration such as 26:10:00",
};

export function parseFault(path: string, at: LineText, name: string, reading: ColumnReading): LineFault {
  const bytes = new TextEncoder().encode(at.text);
  const cell = new CellReader(reading.knowsNullWords, reading.rules);
  const kind = cell.read(bytes, 0, bytes.length);
  const isDate = reading.type.kind === "Date" || reading.type.kind === "Datetime";
  const isUnsettled = isDate ? reading.order === null && reading.dateFormat === null : reading.mark === null;
  const subject = `${quoted(at.text)} in column ${quoted(name)}`;
  if (kind & TWO_WAYS && kind & (isDate ? ANY_DATE : NUMBER) && isUnsettled) {
    return fault(path, at, `${subject} can be read in two ways.`, readingRemedies([name], { ...at, kind }));
  }
  const form = reading.dateFormat === null ? "" : ` in the form ${reading.dateFormat}`;
  return fault(
    path,
    at,
    `${subject} is not ${TYPE_WORDS[reading.type.kind] ?? `of type ${typeName(reading.type)}`}${form}.`,
    [
      ...(reading.rules < 2 && reading.type.kind === "Float64" && cell.form?.look === "amount" ? [NEW_RULES] : []),
      ...(reading.rules < 2 && isDate && reading.dateFormat === null && kind === TEXT && cell.form?.look === "date"
        ? [NEW_RULES]
        : []),
      { label: "Read such values as null", change: { kind: "ignoreErrors" } },
      { label: "Read the column as text", change: { kind: "columns", choices: [{ name, type: "String" }] } },
    ],
  );
}
