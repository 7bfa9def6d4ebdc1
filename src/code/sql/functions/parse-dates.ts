import { MICROS_PER_DAY, MICROS_PER_SECOND, MONTH_NAMES } from "../../../table/calendar";
import { type FormatPart, formatParts, halfDayError, WEEKDAY_NAMES } from "../../../table/strptime";
import { type DataType, DATE } from "../../../table/types";
import { failOnNull, sqlType } from "../dialect";
import { hoist, type RowWriter, type Scope, share } from "../scope";
import { cast, escapeRegex, fn, isPresent, op, refusal, type Sql, tryCast, when } from "../syntax";
import { toNumber } from "./arithmetic";
import { weekday } from "./dates";

// Each engine's own parser takes other text than Floe's does, so a regular expression picks out the fields.

type Field =
  | "year"
  | "shortYear"
  | "month"
  | "monthName"
  | "day"
  | "ordinal"
  | "weekday"
  | "hour"
  | "clockHour"
  | "half"
  | "minute"
  | "second"
  | "fraction"
  | "nanos"
  | "offset"
  | "minus"
  | "epoch";

/** A regular expression in which each field is `(<name>...)`. */
export type MomentPattern = string;

const NUMBERS = new Map<string, [Field, width: number]>([
  ["Y", ["year", 4]],
  ["y", ["shortYear", 2]],
  ["m", ["month", 2]],
  ["d", ["day", 2]],
  ["e", ["day", 2]],
  ["j", ["ordinal", 3]],
  ["H", ["hour", 2]],
  ["k", ["hour", 2]],
  ["I", ["clockHour", 2]],
  ["l", ["clockHour", 2]],
  ["M", ["minute", 2]],
  ["S", ["second", 2]],
  ["f", ["nanos", 9]],
]);

const SPACE = String.raw`\s\x0B\x85\pZ`;
const SPACES = `[${SPACE}]*`;
const ZONE = String.raw`[+−-]\d\d:?(?:\d\d)?`;

function namePattern(field: Field, names: string[], isWhole: boolean): string {
  const spellings = [...(isWhole ? names : []), ...names.map((name) => name.slice(0, 3))];
  return `(<${field}>(?i:${[...new Set(spellings)].join("|")}))`;
}

function partPattern(part: FormatPart, next: FormatPart | undefined): string {
  if (part.kind === "text")
    return part.text
      .split(/\p{White_Space}+/u)
      .map(escapeRegex)
      .join(SPACES);
  const { code } = part;
  const number = NUMBERS.get(code);
  if (number) {
    // Floe takes all the digits that a field can hold, and gives none back to the next.
    const runsOn = next?.kind === "field" ? NUMBERS.has(next.code) : /^\d/.test(next?.text ?? "");
    return String.raw`${SPACES}(<${number[0]}>\d{${runsOn ? "" : "1,"}${number[1]}})`;
  }
  if (code.endsWith("f")) {
    const count = /\d/.exec(code)?.[0];
    const digits = String.raw`(<fraction>\d${count ? `{${count}}` : "+"})`;
    return code.startsWith(".") ? String.raw`(?:\.${digits})?` : digits;
  }
  if (code.endsWith("z")) return String.raw`${SPACES}(?:[Zz]|(<offset>${ZONE}))`;
  if (code === "Z") return `[^${SPACE}]*`;
  if (code === "s") return String.raw`${SPACES}(<epoch>[+-]?\d{1,12})`;
  if (code === "b" || code === "B") return namePattern("monthName", MONTH_NAMES, code === "B");
  if (code === "a" || code === "A") return namePattern("weekday", WEEKDAY_NAMES, code === "A");
  if (code === "p" || code === "P") return "(<half>[AaPp])[Mm]";
  throw refusal(`dates cannot be read by %${code}; use codes such as %Y, %m, %d, %H, %M and %S`);
}

function loosePattern(format: string): MomentPattern {
  const parts = formatParts(format);
  const error = halfDayError(parts);
  if (error !== null) throw refusal(error);
  return parts.map((part, index) => partPattern(part, parts.at(index + 1))).join("");
}

/** Within other text, a dash before `2024-01-05` makes the year negative, which neither engine can be given. */
function searchPattern(format: string): MomentPattern {
  const pattern = loosePattern(format).replace("(<epoch>[+-]?", "(<epoch>");
  return pattern.replace(String.raw`(<year>\d{1,4})`, (year) => `(<minus>-?)${year}`);
}

export function formatPattern(format: string): MomentPattern {
  return String.raw`^${loosePattern(format)}\z`;
}

/** A cast keeps the clock time and drops the offset. */
export function castPattern(type: DataType, implicit: boolean): MomentPattern {
  if (type.kind === "Date") return formatPattern("%Y-%m-%d");
  const clock = String.raw`${loosePattern("%H:%M")}(?:${loosePattern(":%S%.f")})?(?:Z|[+-]\d\d:?\d\d)?`;
  return String.raw`^${loosePattern("%Y-%m-%d")}${implicit ? `(?:T?${clock})?` : `T${clock}`}\z`;
}

/** What `to_date` and `to_datetime` take with no format: the day first, or else the year. */
function guessedPatterns(type: DataType): MomentPattern[] {
  if (type.kind === "Time") return [formatPattern("%H:%M:%S%.f")];
  const clock = `${loosePattern("%H")}:?${loosePattern("%M")}(?::?${loosePattern("%S%.f")})?(?:${loosePattern("%z")})?`;
  const time = type.kind === "Date" ? "" : `(?:[T ]${clock})?`;
  const dates = [
    ["%d", "%m", "%Y"],
    ["%Y", "%m", "%d"],
  ].map((fields) => fields.map(loosePattern).join("[-/.]"));
  return [...dates, ...(type.kind === "Date" ? [] : [loosePattern("%Y%m%d")])].map(
    (date) => String.raw`^${date}${time}\z`,
  );
}

/** The text of each field, which is empty where it was not found. */
export function extractFields<Name extends string = Field>(
  text: Sql,
  pattern: MomentPattern,
  scope: Scope,
): (field: Name) => Sql | undefined {
  const names = [...pattern.matchAll(/\(<(\w+)>/g)].map(([, name]) => name);
  const regex = scope.dialect.text(pattern.replace(/\(<\w+>/g, "("));
  const labels = names.map((_, index) => `'f${index}'`).join(", ");
  const x = share(text, scope);
  return (field) => {
    const index = names.lastIndexOf(field);
    if (index < 0) return undefined;
    if (scope.dialect.target === "spark") return hoist(fn("regexp_extract", x, regex, index + 1), scope);
    return `${hoist(fn("regexp_extract", x, regex, `[${labels}]`), scope)}.f${index}`;
  };
}

function placeAmong(names: string[], text: Sql): Sql {
  const list = names.map((name) => name.slice(0, 3).toLowerCase()).join(" ");
  return `(instr('${list}', lower(left(${text}, 3))) + 3) / 4`;
}

/** Null where the text is not a date. Two-digit years from `pivot` on are in the 1900s. */
export function readMoment(text: Sql, pattern: MomentPattern, type: DataType, scope: Scope, pivot = 70): Sql {
  const { dialect } = scope;
  const found = extractFields(text, pattern, scope);
  const number = (field: Field): Sql | undefined => {
    const digits = found(field);
    return digits && tryCast(digits, "BIGINT");
  };
  const epoch = number("epoch");
  if (epoch) return cast(dialect.fromMicros(op("*", epoch, MICROS_PER_SECOND)), sqlType(type, dialect));
  const [short, monthName, ordinal] = [number("shortYear"), found("monthName"), number("ordinal")];
  const isTime = type.kind === "Time";
  const year =
    found("year") ??
    (short && op("+", short, when(`${short} < ${pivot}`, "2000", "1900"))) ??
    (isTime ? "1970" : undefined);
  if (year === undefined) throw refusal("a date's format has no year; add one to the text, and %Y to the format");
  const month = found("month") ?? (monthName && cast(placeAmong(MONTH_NAMES, monthName), "INTEGER")) ?? "1";
  const digits = fn("lpad", fn("nullif", cast(year, dialect.types.String), "''"), 4, "'0'");
  let date = tryCast(op("||", digits, "'-'", month, "'-'", found("day") ?? "1"), "DATE");

  const minus = found("minus");
  const checks: Sql[] = minus ? [`${minus} = ''`] : [];
  if (ordinal) {
    const start = share(date, scope);
    date = share(dialect.fromDays(op("+", dialect.toDays(start), ordinal, -1)), scope);
    checks.push(op("=", fn("year", date), fn("year", start)));
  }
  const dayName = found("weekday");
  if (dayName) checks.push(op("=", weekday((date = share(date, scope)), scope), placeAmong(WEEKDAY_NAMES, dayName)));

  const seconds: Sql[] = [];
  const add = (field: Field, size: number, most: number): void => {
    const given = number(field);
    if (given === undefined) return;
    const value = fn("coalesce", given, 0);
    checks.push(`${value} <= ${most}`);
    seconds.push(size === 1 ? value : `${value} * ${size}`);
  };
  const [clockHour, half, offset] = [number("clockHour"), found("half"), found("offset")];
  if (clockHour) {
    checks.push(`${clockHour} BETWEEN 1 AND 12`);
    seconds.push(`${clockHour} % 12 * 3600`, ...(half ? [when(`lower(${half}) = 'p'`, "43200", "0")] : []));
  } else add("hour", 3600, 23);
  add("minute", 60, 59);
  add("second", 1, 60);
  if (offset) {
    const part = (start: number): Sql =>
      fn("coalesce", tryCast(`substr(replace(${offset}, ':', ''), ${start}, 2)`, "BIGINT"), 0);
    checks.push(`${part(2)} * 60 + ${part(4)} < 1440`);
    seconds.push(`${when(`left(${offset}, 1) = '+'`, "-60", "60")} * (${part(2)} * 60 + ${part(4)})`);
  }
  const [fraction, nanos] = [found("fraction"), number("nanos")];
  const micros = [
    ...(seconds.length > 0 ? [op("*", op("+", ...seconds.map((term) => `(${term})`)), MICROS_PER_SECOND)] : []),
    ...(fraction ? [cast(fn("rpad", fraction, 6, "'0'"), "BIGINT")] : []),
    ...(nanos ? [dialect.quotient(nanos, "1000")] : []),
  ];
  if (isTime) {
    const time = share(op("+", ...micros), scope);
    return when(
      op("AND", isPresent(date), isPresent(number("minute") ?? "NULL"), `${time} < ${MICROS_PER_DAY}`, ...checks),
      time,
    );
  }
  // A date is the day as written, whatever the time and the offset.
  const isDay = micros.length === 0 || type.kind === "Date";
  const moment = isDay ? date : dialect.fromMicros(op("+", toNumber(date, DATE, scope), ...micros));
  const typed = isDay === (type.kind === "Date") ? moment : cast(moment, sqlType(type, dialect));
  return checks.length === 0 ? typed : when(op("AND", ...checks), typed);
}

export function firstOf(readings: Sql[]): Sql {
  return readings.length === 1 ? readings[0] : fn("coalesce", ...readings);
}

export const toMoment: RowWriter = ([value], scope, { fn: name, type, options: { format, strict, exact = true } }) => {
  if (typeof format !== "string" && type.kind !== "Time" && (!strict || !exact))
    throw refusal(`${name} with strict=False or exact=False guesses its format from the first value; give it a format`);
  if (!strict && !exact) throw refusal(`${name} cannot have both strict=False and exact=False; use str.extract first`);
  const patterns =
    typeof format === "string" ? [(exact ? formatPattern : searchPattern)(format)] : guessedPatterns(type);
  const x = share(value, scope);
  const moment = firstOf(patterns.map((pattern) => readMoment(x, pattern, type, scope)));
  return strict
    ? failOnNull(moment, x, `cannot read as a ${type.kind === "Time" ? "time" : "date"}`, scope.dialect)
    : moment;
};
