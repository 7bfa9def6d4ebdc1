import { formatDate, formatDatetime, formatFloat } from "../../table/format";
import type { DataType, TypeKind, Value } from "../../table/types";
import { bare, cast, fn, op, type Sql, when } from "./syntax";

export const SQL_TARGETS = ["duckdb", "spark"] as const;
export type SqlTarget = (typeof SQL_TARGETS)[number];

/** What the two engines spell differently. Where they also behave differently, the function's writer asks `target`. */
export interface Dialect {
  target: SqlTarget;
  title: string;
  /** A Duration is its microseconds until the result is given. */
  types: Record<TypeKind, string>;
  identifier(name: string): Sql;
  text(value: string): Sql;
  /** A whole number of 64 bits, whatever its size. */
  whole(digits: string): Sql;
  /** As in `* EXCEPT (a)`. */
  except: string;
  fail(message: Sql): Sql;
  /** Division of whole numbers, towards zero. */
  quotient(a: Sql, b: Sql): Sql;
  /** For a function that gives 32 bits in one engine. */
  widen(whole: Sql): Sql;
  toDays(date: Sql): Sql;
  fromDays(days: Sql): Sql;
  toMicros(datetime: Sql): Sql;
  fromMicros(micros: Sql): Sql;
  /** A value in the type that the result has it in. */
  present(value: Sql, type: DataType): Sql;
  byteLength(text: Sql): Sql;
  trim(text: Sql, characters: Sql): Sql;
  // Patterns are in the syntax that RE2 and Java share.
  matches(text: Sql, pattern: string): Sql;
  /** `template` is text and the numbers of groups. */
  replaceAll(text: Sql, pattern: string, ...template: (string | number)[]): Sql;
  replaceFirst(text: Sql, pattern: string, ...template: (string | number)[]): Sql;
  lambda(parameters: string[], body: Sql): Sql;
  /** Counted from 1; null past the end. */
  item(list: Sql, position: number): Sql;
  slice(list: Sql, position: number): Sql;
  joinList(list: Sql, separator: Sql): Sql;
  tuple(values: Sql[]): Sql;
}

/** Characters that cannot be seen, that end a line, or that reorder the text round them. */
export const UNSEEN = /[\p{C}\p{Zl}\p{Zp}]/gu;

/** Spark puts its settings and the environment in the place of `${name}`, even within quotes. */
export const VARIABLE = /\$(?=\{)/g;

function duckdbText(value: string): Sql {
  const parts = value.split(new RegExp(`(${UNSEEN.source})`, "u")).flatMap((part, index) => {
    if (index % 2 === 1) return [`chr(${part.codePointAt(0)})`];
    return part === "" && value !== "" ? [] : [`'${part.replaceAll("'", "''")}'`];
  });
  return op("||", ...parts);
}

function sparkText(value: string): Sql {
  const escape = (character: string): string =>
    character
      .split("")
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join("");
  return `'${value.replaceAll("\\", "\\\\").replaceAll("'", escape).replace(UNSEEN, escape).replace(VARIABLE, escape)}'`;
}

function duckdbTemplate(template: (string | number)[]): Sql {
  const parts = template.map((part) => (typeof part === "number" ? `\\${part}` : part.replaceAll("\\", "\\\\")));
  return duckdbText(parts.join(""));
}

/** A digit that is text must not lengthen the number of a group before it. */
function sparkTemplate(template: (string | number)[]): Sql {
  const parts = template.map((part) => (typeof part === "number" ? `$${part}` : part.replace(/[\\$]|^\d/g, "\\$&")));
  return sparkText(parts.join(""));
}

function typesWith(text: string): Dialect["types"] {
  const times = { Date: "DATE", Datetime: "TIMESTAMP", Duration: "BIGINT" };
  return { Int64: "BIGINT", Float64: "DOUBLE", String: text, Boolean: "BOOLEAN", Null: text, ...times };
}

const DUCKDB: Dialect = {
  target: "duckdb",
  title: "DuckDB",
  types: typesWith("VARCHAR"),
  identifier: (name) => `"${name.replaceAll('"', '""')}"`,
  text: duckdbText,
  whole: (digits) => (digits.startsWith("-") ? cast(digits, "BIGINT") : `${digits}::BIGINT`),
  except: "EXCLUDE",
  fail: (message) => fn("error", message),
  quotient: (a, b) => op("//", a, b),
  widen: (whole) => whole,
  toDays: (date) => op("-", date, "DATE '1970-01-01'"),
  fromDays: (days) => op("+", "DATE '1970-01-01'", cast(days, "INTEGER")),
  toMicros: (datetime) => fn("epoch_us", datetime),
  fromMicros: (micros) => fn("make_timestamp", micros),
  present: (value, type) => (type.kind === "Duration" ? fn("to_microseconds", value) : value),
  byteLength: (text) => fn("strlen", text),
  trim: (text, characters) => fn("trim", text, characters),
  matches: (text, pattern) => fn("regexp_matches", text, duckdbText(pattern)),
  replaceAll: (text, pattern, ...template) =>
    fn("regexp_replace", text, duckdbText(pattern), duckdbTemplate(template), "'g'"),
  replaceFirst: (text, pattern, ...template) =>
    fn("regexp_replace", text, duckdbText(pattern), duckdbTemplate(template)),
  lambda: (parameters, body) => `lambda ${parameters.join(", ")}: ${bare(body)}`,
  item: (list, position) => `${list}[${position}]`,
  slice: (list, position) => `${list}[${position}:]`,
  joinList: (list, separator) => fn("array_to_string", list, separator),
  tuple: (values) => fn("row", ...values),
};

const SPARK: Dialect = {
  target: "spark",
  title: "Spark",
  types: typesWith("STRING"),
  identifier: (name) => `\`${name.replaceAll("`", "``")}\``,
  text: sparkText,
  whole: (digits) => (digits.startsWith("-") ? `(${digits}L)` : `${digits}L`),
  except: "EXCEPT",
  fail: (message) => fn("raise_error", message),
  quotient: (a, b) => op("DIV", a, b),
  widen: (whole) => cast(whole, "BIGINT"),
  toDays: (date) => cast(fn("unix_date", date), "BIGINT"),
  fromDays: (days) => fn("date_from_unix_date", cast(days, "INT")),
  toMicros: (datetime) => fn("unix_micros", datetime),
  fromMicros: (micros) => fn("timestamp_micros", micros),
  present: (value, type) => {
    if (type.kind === "Duration") return op("*", value, "INTERVAL '0 00:00:00.000001' DAY TO SECOND");
    return type.kind === "Datetime" ? cast(value, "TIMESTAMP_NTZ") : value;
  },
  byteLength: (text) => cast(fn("octet_length", text), "BIGINT"),
  trim: (text, characters) => fn("btrim", text, characters),
  matches: (text, pattern) => fn("regexp_like", text, sparkText(pattern)),
  replaceAll: (text, pattern, ...template) => fn("regexp_replace", text, sparkText(pattern), sparkTemplate(template)),
  // Spark replaces every match, so the match is made to start where the text does.
  replaceFirst: (text, pattern, ...template) => {
    const moved = template.map((part) => (typeof part === "number" ? part + 2 : part));
    return SPARK.replaceAll(text, String.raw`\A((?s:.*?))(${pattern})`, 1, ...moved);
  },
  lambda: (parameters, body) => `${parameters.length > 1 ? `(${parameters.join(", ")})` : parameters[0]} -> ${body}`,
  item: (list, position) => fn("try_element_at", list, position),
  slice: (list, position) => fn("slice", list, position, fn("size", list)),
  joinList: (list, separator) => fn("array_join", list, separator),
  tuple: (values) => fn("named_struct", ...values.flatMap((value, index) => [`'k${index}'`, value])),
};

export const DIALECTS: Record<SqlTarget, Dialect> = { duckdb: DUCKDB, spark: SPARK };

/** With an exponent, since both engines take `0.5` for a decimal. */
export function float(value: number): Sql {
  if (!Number.isFinite(value)) return cast(`'${value}'`, "DOUBLE");
  if (Object.is(value, -0)) return cast("'-0.0'", "DOUBLE");
  const text = formatFloat(value).replace(/\.0$/, "");
  const digits = text.includes("e") ? text : `${text}e0`;
  return value < 0 ? `(${digits})` : digits;
}

/** Of whatever width the engine picks: for use beside a value that has 64 bits. */
export function looseWhole(value: number | bigint): Sql {
  return value < 0 ? `(${value})` : String(value);
}

export function literal(value: Value, type: DataType, dialect: Dialect): Sql {
  if (value === null) return cast("NULL", dialect.types[type.kind]);
  if (typeof value === "string") return dialect.text(value);
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (type.kind === "Float64") return float(Number(value));
  const whole = dialect.whole(String(value));
  if (type.kind === "Date") {
    const iso = formatDate(Number(value));
    return /^(?!0000)\d/.test(iso) ? `DATE '${iso}'` : dialect.fromDays(whole);
  }
  if (type.kind !== "Datetime") return whole;
  const iso = formatDatetime(value, " ");
  return /^(?!0000)\d/.test(iso) ? `TIMESTAMP '${iso}'` : dialect.fromMicros(whole);
}

/** Turns the null that a conversion gave for `source` into an error. */
export function insist(converted: Sql, source: Sql, message: string, dialect: Dialect): Sql {
  const shown = op("||", dialect.text(`${message}: `), cast(source, dialect.types.String));
  return fn("coalesce", converted, when(`${source} IS NOT NULL`, dialect.fail(shown)));
}
