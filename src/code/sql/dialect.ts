import { describeType } from "../../plan/functions/signatures";
import { formatDate, formatDatetime, formatFloat } from "../../table/format";
import { type DataType, integerOf, itemsOf, type SimpleKind, type Value } from "../../table/types";
import { bare, cast, fn, op, refusal, type Sql, when } from "./syntax";

export const SQL_TARGETS = ["duckdb", "spark"] as const;
export type SqlTarget = (typeof SQL_TARGETS)[number];

/** What the two engines spell differently. Where they also behave differently, the function's writer asks `target`. */
export interface Dialect {
  target: SqlTarget;
  title: string;
  /** A Duration or Time is its microseconds until the result is given. */
  types: Record<SimpleKind, string>;
  listType(item: string): string;
  list(items: Sql[]): Sql;
  mapList(list: Sql, change: Sql): Sql;
  identifier(name: string): Sql;
  text(value: string): Sql;
  /** A whole number of 64 bits, whatever its size. */
  integer(digits: string): Sql;
  /** As in `* EXCEPT (a)`. */
  except: string;
  fail(message: Sql): Sql;
  /** Division of whole numbers, towards zero. */
  quotient(a: Sql, b: Sql): Sql;
  /** For a function that gives 32 bits in one engine. */
  widen(integer: Sql): Sql;
  toDays(date: Sql): Sql;
  fromDays(days: Sql): Sql;
  toMicros(datetime: Sql): Sql;
  fromMicros(micros: Sql): Sql;
  /** Turns a value into the form that the result has it in. Null marks a type that the engine lacks. */
  results: Record<SimpleKind, ((value: Sql) => Sql) | null>;
  byteLength(text: Sql): Sql;
  trim(text: Sql, characters: Sql): Sql;
  // Patterns are in the syntax that RE2 and Java share.
  matches(text: Sql, pattern: string): Sql;
  /** `template` is text and the numbers of groups. */
  replaceAll(text: Sql, pattern: string, ...template: (string | number)[]): Sql;
  replaceFirst(text: Sql, pattern: string, ...template: (string | number)[]): Sql;
  lambda(parameters: string[], body: Sql): Sql;
  /** Counted from 1; null past the end. */
  item(list: Sql, position: Sql | number): Sql;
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
  const times = { Date: "DATE", Datetime: "TIMESTAMP", Duration: "BIGINT", Time: "BIGINT" };
  return { Int64: "BIGINT", Float64: "DOUBLE", String: text, Boolean: "BOOLEAN", Null: text, ...times };
}

const same = (value: Sql): Sql => value;
const PLAIN_RESULTS = { Int64: same, Float64: same, String: same, Boolean: same, Date: same, Null: same };

const DUCKDB: Dialect = {
  target: "duckdb",
  title: "DuckDB",
  types: typesWith("VARCHAR"),
  listType: (item) => `${item}[]`,
  list: (items) => `[${items.map(bare).join(", ")}]`,
  mapList: (list, change) => fn("list_transform", list, change),
  identifier: (name) => `"${name.replaceAll('"', '""')}"`,
  text: duckdbText,
  integer: (digits) => (digits.startsWith("-") ? cast(digits, "BIGINT") : `${digits}::BIGINT`),
  except: "EXCLUDE",
  fail: (message) => fn("error", message),
  quotient: (a, b) => op("//", a, b),
  widen: same,
  toDays: (date) => op("-", date, "DATE '1970-01-01'"),
  fromDays: (days) => op("+", "DATE '1970-01-01'", cast(days, "INTEGER")),
  toMicros: (datetime) => fn("epoch_us", datetime),
  fromMicros: (micros) => fn("make_timestamp", micros),
  results: {
    ...PLAIN_RESULTS,
    Datetime: same,
    Duration: (value) => fn("to_microseconds", value),
    Time: (value) => op("+", "TIME '00:00:00'", fn("to_microseconds", value)),
  },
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
  listType: (item) => `ARRAY<${item}>`,
  list: (items) => fn("array", ...items),
  mapList: (list, change) => fn("transform", list, change),
  identifier: (name) => `\`${name.replaceAll("`", "``")}\``,
  text: sparkText,
  integer: (digits) => (digits.startsWith("-") ? `(${digits}L)` : `${digits}L`),
  except: "EXCEPT",
  fail: (message) => fn("raise_error", message),
  quotient: (a, b) => op("DIV", a, b),
  widen: (whole) => cast(whole, "BIGINT"),
  toDays: (date) => cast(fn("unix_date", date), "BIGINT"),
  fromDays: (days) => fn("date_from_unix_date", cast(days, "INT")),
  toMicros: (datetime) => fn("unix_micros", datetime),
  fromMicros: (micros) => fn("timestamp_micros", micros),
  results: {
    ...PLAIN_RESULTS,
    Datetime: (value) => cast(value, "TIMESTAMP_NTZ"),
    Duration: (value) => op("*", value, "INTERVAL '0 00:00:00.000001' DAY TO SECOND"),
    Time: null,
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

/** An integer literal of whatever width the engine picks. Use it only next to a 64-bit value. */
export function untypedInteger(value: number | bigint): Sql {
  return value < 0 ? `(${value})` : String(value);
}

export function sqlType(type: DataType, dialect: Dialect): string {
  return type.kind === "List" ? dialect.listType(sqlType(type.inner, dialect)) : dialect.types[type.kind];
}

/** Both engines read ISO text only for the years 1 to 9999. */
function hasPlainYear(iso: string): boolean {
  return /^(?!0000)\d/.test(iso);
}

export function literal(value: Value, type: DataType, dialect: Dialect): Sql {
  if (value === null || type.kind === "Null") return cast("NULL", sqlType(type, dialect));
  switch (type.kind) {
    case "String":
      return dialect.text(String(value));
    case "Boolean":
      return value ? "TRUE" : "FALSE";
    case "Float64":
      return float(Number(value));
    case "Int64":
    case "Duration":
    case "Time":
      return dialect.integer(String(value));
    case "Date": {
      const iso = formatDate(Number(value));
      return hasPlainYear(iso) ? `DATE '${iso}'` : dialect.fromDays(dialect.integer(String(value)));
    }
    case "Datetime": {
      const iso = formatDatetime(integerOf(value), " ");
      return hasPlainYear(iso) ? `TIMESTAMP '${iso}'` : dialect.fromMicros(dialect.integer(String(value)));
    }
    case "List":
      return cast(
        dialect.list(itemsOf(value).map((item) => literal(item, type.inner, dialect))),
        sqlType(type, dialect),
      );
  }
}

/** A value in the type that the result has it in. */
export function present(value: Sql, type: DataType, dialect: Dialect): Sql {
  if (type.kind === "List") {
    const item = present("_item", type.inner, dialect);
    return item === "_item" ? value : dialect.mapList(value, dialect.lambda(["_item"], item));
  }
  const convert = dialect.results[type.kind];
  if (convert) return convert(value);
  throw refusal(`the result has ${describeType(type)}, which ${dialect.title} lacks; cast them to text first`);
}

/** Turns the null that a conversion gave for `source` into an error. */
export function failOnNull(converted: Sql, source: Sql, message: string, dialect: Dialect): Sql {
  const shown = op("||", dialect.text(`${message}: `), cast(source, dialect.types.String));
  return fn("coalesce", converted, when(`${source} IS NOT NULL`, dialect.fail(shown)));
}
