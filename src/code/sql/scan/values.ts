import type { AmountSpelling } from "../../../formats/csv/options";
import type { ScanOptions } from "../../../formats/options";
import type { CsvColumnReading } from "../../../formats/reading";
import { TIME, typeName } from "../../../table/types";
import { amountRefusal, FORMULA, LETTERED, negative, notDigits, PADDING, tag } from "../../amount-patterns";
import { momentRefusal } from "../../moment-patterns";
import { isIsoFormat } from "../../polars/scan-configs";
import { failOnNull, sqlType } from "../dialect";
import { readNumber } from "../functions/casts";
import { isOneOf } from "../functions/general";
import { firstOf, formatPattern, readMoment } from "../functions/parse-dates";
import { type Scope, share } from "../scope";
import { cases, cast, fn, op, refusal, type Sql, when } from "../syntax";
import { readCounts, readMoments } from "./moments";

// Every cell is read as text and converted here, since neither engine's reader knows Floe's spellings.

/** DuckDB would round a later file's fraction, and read hexadecimal. With this after them, both fail the cast. */
export const WHOLE_ENDING = "'.e0'";

function without(text: Sql, words: string[], scope: Scope): Sql {
  const items = [...new Set(words)].map((word) => scope.dialect.text(word));
  if (items.length <= 1) return items.length === 0 ? text : fn("nullif", text, items[0]);
  const x = share(text, scope);
  return when(`NOT ${isOneOf(x, items, scope.dialect)}`, x);
}

function plainNumber(text: Sql, column: CsvColumnReading, { dialect }: Scope): Sql {
  const { hasMinusSigns, hasThousands, decimalMark, type } = column;
  const signed = hasMinusSigns ? fn("replace", text, "'−'", "'-'") : text;
  const marks = String.raw`[${decimalMark === "," ? "." : ","}\x{27}\x{2019}\pZ]`;
  const ungrouped = hasThousands && decimalMark !== "either" ? dialect.replaceAll(signed, marks) : signed;
  return decimalMark !== "." && type.kind === "Float64" ? fn("replace", ungrouped, "','", "'.'") : ungrouped;
}

/** An amount as a plain number is written. */
function plainAmount(text: Sql, column: CsvColumnReading, amounts: AmountSpelling, scope: Scope): Sql {
  const { dialect } = scope;
  const x = share(text, scope);
  const digits = dialect.replaceAll(x, notDigits(column.decimalMark));
  const parts = [
    when(dialect.matches(x, negative(amounts)), "'-'", "''"),
    ...(amounts.hasDashForZero ? ["'0'"] : []),
    column.decimalMark === "." ? digits : fn("replace", digits, "','", "'.'"),
    ...(amounts.units.includes("%") ? [when(dialect.matches(x, "%"), "'e-2'", "''")] : []),
  ];
  const amount = op("||", ...parts);
  return amounts.hasLetters ? when(dialect.matches(x, LETTERED), plainNumber(x, column, scope), amount) : amount;
}

/** The text without its words for null, and without the formula round it. */
function cleanText(cell: Sql, column: CsvColumnReading, options: ScanOptions, scope: Scope): Sql {
  const { dialect } = scope;
  const words = [...column.nullWords, ...(options.nullValues ?? [])];
  const unwrapped = (text: Sql): Sql => (column.hasFormulas ? dialect.replaceFirst(text, FORMULA, 1) : text);
  if (column.type.kind === "String") {
    const text = unwrapped(without(cell, words, scope));
    const trimmed = column.isTrimmed ? dialect.trim(text, dialect.text(PADDING)) : text;
    return column.hasFormulas || column.isTrimmed ? without(trimmed, [""], scope) : trimmed;
  }
  if (!column.hasPadding) return without(unwrapped(cell), ["", ...words], scope);
  return without(dialect.trim(unwrapped(cell), dialect.text(" \t")), ["", ...words.map((word) => word.trim())], scope);
}

/** The unit or flag that is split off a number. */
export function convertTag(cell: Sql, column: CsvColumnReading, options: ScanOptions, scope: Scope): Sql {
  const pattern = scope.dialect.text(column.amounts ? tag(column.amounts) : "($)");
  return without(fn("regexp_extract", cleanText(cell, column, options, scope), pattern, 1), [""], scope);
}

/** Java's letters for the fields that both engines read as Floe does. */
const JAVA_FIELDS = new Map(Object.entries({ "%Y": "yyyy", "%m": "M", "%d": "d", "%H": "H", "%M": "mm", "%S": "ss" }));

/** By the engine's own function, if the one spelling is of numbers with a mark between each two. */
function readPlainDate(text: Sql, { dateFormats, type }: CsvColumnReading, { dialect }: Scope): Sql | undefined {
  const [format] = dateFormats;
  if (dateFormats.length !== 1 || !/^%[Ymd]([-/.]%[Ymd]){2}( %H:%M(:%S)?)?$/.test(format)) return undefined;
  const letters = format.replace(/%./g, (field) => JAVA_FIELDS.get(field) ?? field);
  const moment =
    dialect.target === "duckdb" ? fn("strptime", text, `'${format}'`) : fn("to_timestamp", text, `'${letters}'`);
  return type.kind === "Date" ? cast(moment, "DATE") : moment;
}

export function convertCell(cell: Sql, column: CsvColumnReading, options: ScanOptions, scope: Scope): Sql {
  const { dialect } = scope;
  const { name, type, dateFormats } = column;
  const text = cleanText(cell, column, options, scope);
  if (type.kind === "String") return text;
  const choice = options.columns?.find((one) => one.name === name);
  // Floe passes over a parse error only where the type was chosen; any other column would have widened to hold it.
  const isLenient = options.ignoreErrors === true && (choice?.type !== undefined || choice?.dateFormat !== undefined);
  const checked = (value: Sql, source: Sql): Sql =>
    isLenient ? value : failOnNull(value, source, `not a ${typeName(type)} in ${name}`, dialect);

  const unreadable = momentRefusal(column, options);
  if (unreadable !== null) throw refusal(unreadable);
  if (column.epoch) return readCounts(text, column.epoch, type, scope);
  if (column.moments) {
    const x = share(text, scope);
    return checked(readMoments(x, column.moments, type, scope), x);
  }
  if (type.kind === "Time" || type.kind === "Duration") {
    const x = share(text, scope);
    return checked(readMoment(x, formatPattern(dateFormats[0]), TIME, scope), x);
  }
  if (type.kind === "Date" || type.kind === "Datetime") {
    if (choice === undefined && dateFormats.every((format) => isIsoFormat(format, type)))
      return cast(text, sqlType(type, dialect));
    const plain = choice?.type === undefined && choice?.dateFormat === undefined && readPlainDate(text, column, scope);
    if (plain) return plain;
    const x = share(text, scope);
    // A format with a whole year would take two digits for one.
    const formats = dateFormats.toSorted((a, b) => Number(b.includes("%y")) - Number(a.includes("%y")));
    const pivot = choice?.dateFormat === undefined ? 69 : 70;
    const patterns = (formats.length > 0 ? formats : ["%Y-%m-%d"]).map(formatPattern);
    return checked(firstOf(patterns.map((pattern) => readMoment(x, pattern, type, scope, pivot))), x);
  }
  if (type.kind === "Boolean") {
    if (choice === undefined) return cast(text, "BOOLEAN");
    const x = share(text, scope);
    return checked(cases(["true", "false"].map((word) => [`${fn("lower", x)} = '${word}'`, word.toUpperCase()])), x);
  }
  const refused = amountRefusal(column, options);
  if (refused !== null) throw refusal(refused);
  const digits = column.amounts ? plainAmount(text, column, column.amounts, scope) : plainNumber(text, column, scope);
  if (isLenient) return readNumber(digits, type, scope);
  const isLoose = type.kind === "Int64" && dialect.target === "duckdb";
  return cast(isLoose ? op("||", digits, WHOLE_ENDING) : digits, sqlType(type, dialect));
}
