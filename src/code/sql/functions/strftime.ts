import { MICROS_PER_SECOND } from "../../../table/calendar";
import { type FormatPart, formatPartsFor, hasField } from "../../../table/strptime";
import type { DataType } from "../../../table/types";
import { type Scope, share } from "../scope";
import { cases, cast, fn, isPresent, op, refusal, type Sql, when } from "../syntax";
import { floorQuotient } from "./arithmetic";
import { asMoment, microsecond, weekday } from "./dates";

/** The codes that DuckDB's `strftime` writes as Floe does, with their spelling for Spark's `date_format`. */
const NATIVE = new Map(
  Object.entries({
    Y: "yyyy",
    y: "yy",
    m: "MM",
    d: "dd",
    j: "DDD",
    b: "MMM",
    B: "MMMM",
    a: "EEE",
    A: "EEEE",
    H: "HH",
    I: "hh",
    M: "mm",
    S: "ss",
    p: "a",
  }),
);

function numberField(code: string, x: Sql, scope: Scope): [value: Sql, width: number] | undefined {
  const { dialect } = scope;
  const [year, ordinal, day] = [fn("year", x), fn("dayofyear", x), weekday(x, scope)];
  const isoYear = `extract(${dialect.target === "duckdb" ? "isoyear" : "yearofweek"} FROM ${x})`;
  const clockHour = `((${fn("hour", x)} + 11) % 12 + 1)`;
  const fields: Record<string, () => [Sql, number]> = {
    Y: () => [year, 4],
    C: () => [dialect.quotient(year, "100"), 2],
    y: () => [op("%", year, 100), 2],
    q: () => [fn("quarter", x), 1],
    m: () => [fn("month", x), 2],
    d: () => [fn("day", x), 2],
    e: () => [fn("day", x), 2],
    j: () => [ordinal, 3],
    u: () => [day, 1],
    w: () => [op("%", day, 7), 1],
    U: () => [dialect.quotient(`(${ordinal} + 6 - ${day} % 7)`, "7"), 2],
    W: () => [dialect.quotient(`(${ordinal} + 7 - ${day})`, "7"), 2],
    V: () => [fn("weekofyear", x), 2],
    G: () => [isoYear, 4],
    g: () => [op("%", isoYear, 100), 2],
    H: () => [fn("hour", x), 2],
    k: () => [fn("hour", x), 2],
    I: () => [clockHour, 2],
    l: () => [clockHour, 2],
    M: () => [fn("minute", x), 2],
    S: () => [fn("second", x), 2],
    f: () => [op("*", microsecond(x, scope), 1000), 9],
    s: () => [floorQuotient(dialect.toMicros(x), MICROS_PER_SECOND, scope), 1],
  };
  return Object.hasOwn(fields, code) ? fields[code]() : undefined;
}

function fraction(code: string, x: Sql, scope: Scope): Sql {
  const micros = share(microsecond(x, scope), scope);
  const nanos = fn("lpad", cast(op("*", micros, 1000), scope.dialect.types.String), 9, "'0'");
  const digits = (width: number): Sql => op("||", ...(code.startsWith(".") ? ["'.'"] : []), fn("left", nanos, width));
  const width = /\d/.exec(code)?.[0];
  if (width) return digits(Number(width));
  return cases(
    [
      [`${micros} = 0`, "''"],
      [`${micros} % 1000 = 0`, digits(3)],
    ],
    digits(6),
  );
}

function native(parts: FormatPart[], x: Sql, { dialect }: Scope): Sql {
  const isSpark = dialect.target === "spark";
  const spell = (part: FormatPart): string => {
    if (part.kind === "text") return isSpark ? part.text.replaceAll("T", "'T'") : part.text;
    return isSpark ? (NATIVE.get(part.code) ?? "") : `%${part.code}`;
  };
  const isText = parts.every(({ kind }) => kind === "text");
  if (isText) return dialect.text(parts.map((part) => (part.kind === "text" ? part.text : "")).join(""));
  return fn(isSpark ? "date_format" : "strftime", x, dialect.text(parts.map(spell).join("")));
}

function ownPart(part: FormatPart, x: Sql, scope: Scope): Sql {
  if (part.kind === "text") return scope.dialect.text(part.text);
  const { code, padding } = part;
  const number = numberField(code, x, scope);
  if (number) {
    const digits = cast(number[0], scope.dialect.types.String);
    const filler = padding === "_" || (padding === "" && "ekl".includes(code)) ? "' '" : "'0'";
    return padding === "-" || number[1] === 1 ? digits : fn("lpad", digits, number[1], filler);
  }
  if (NATIVE.has(code)) return native([part], x, scope);
  if (code === "P") return fn("lower", native([{ ...part, code: "p" }], x, scope));
  if (code.endsWith("f")) return fraction(code, x, scope);
  throw refusal(`dates cannot be written by %${code}; take it out of the format`);
}

export function writeMoment(value: Sql, type: DataType, format: string, scope: Scope): Sql {
  const parts = formatPartsFor(format, type);
  const x = share(asMoment(value, type, scope), scope);
  const pieces: Sql[] = [];
  let run: FormatPart[] = [];
  const flush = (): void => {
    if (run.length > 0) pieces.push(native(run, x, scope));
    run = [];
  };
  for (const part of parts) {
    if (part.kind === "field" && !hasField(type, part.code))
      throw refusal(`a ${type.kind} cannot be written by %${part.code}; take it out of the format`);
    const isNative =
      part.kind === "text" ? /^([-/ :.,]+|T)$/.test(part.text) : part.padding === "" && NATIVE.has(part.code);
    // Spark would read two runs of one letter as one longer field.
    if (!isNative || run.at(-1)?.kind === part.kind) flush();
    if (isNative) run.push(part);
    else pieces.push(ownPart(part, x, scope));
  }
  flush();
  const text = op("||", ...(pieces.length > 0 ? pieces : ["''"]));
  return parts.some(({ kind }) => kind === "field") ? text : when(isPresent(x), text);
}
