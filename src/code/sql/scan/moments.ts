import type { MomentSpelling } from "../../../formats/csv/options";
import { MICROS_PER_DAY, MICROS_PER_SECOND } from "../../../table/calendar";
import { EPOCHS, type EpochName } from "../../../table/epochs";
import { type DataType, DATE } from "../../../table/types";
import { exportedPattern } from "../../moment-patterns";
import { toNumber } from "../functions/arithmetic";
import { extractFields, firstOf } from "../functions/parse-dates";
import { hoist, type Scope } from "../scope";
import { cases, cast, fn, op, type Sql, tryCast, when } from "../syntax";

// Dates, times and durations in spellings that no strftime format describes.

function fromMicros(micros: Sql, { kind }: DataType, { dialect }: Scope): Sql {
  if (kind === "Time" || kind === "Duration") return micros;
  return kind === "Date" ? cast(dialect.fromMicros(micros), "DATE") : dialect.fromMicros(micros);
}

/** Null where the text does not fit the pattern. */
function readMicros(text: Sql, pattern: string, spelling: MomentSpelling, scope: Scope): Sql {
  const { dialect } = scope;
  const { months, zones, keepsClock, latestYear } = spelling;
  // Java folds the case of letters beyond ASCII only when it is asked to.
  const flags = dialect.target === "spark" ? "(?iu)" : "(?i)";
  const found = extractFields<string>(text, flags + exportedPattern(pattern).replaceAll("(?<", "(<"), scope);
  const field = (name: string): Sql => found(name) ?? "''";
  const number = (name: string): Sql => {
    const digits = found(name);
    return digits ? fn("coalesce", tryCast(digits, "BIGINT"), 0) : "0";
  };
  const lookUp = (word: Sql, words: Record<string, number>): Sql =>
    cases(Object.entries(words).map(([known, value]) => [`${word} = ${dialect.text(known)}`, String(value)]));

  const half = hoist(fn("lower", field("half")), scope);
  const hour = when(`${half} = ''`, number("hour"), `${number("hour")} % 12 + ${when(`${half} = 'p'`, "12", "0")}`);
  const seconds = `((${number("days")} * 24 + ${hour}) * 60 + ${number("minute")}) * 60 + ${number("second")}`;
  const time = hoist(
    `(${seconds}) * ${MICROS_PER_SECOND} + ${cast(fn("rpad", field("fraction"), 6, "'0'"), "BIGINT")}`,
    scope,
  );
  if (found("year") === undefined)
    return when(`${field("minute")} <> '' OR ${half} <> ''`, op("*", time, when(`${field("minus")} = ''`, "1", "-1")));

  const inCentury = `${latestYear} - (${latestYear} - ${number("year")}) % 100`;
  const year = when(`length(${field("year")}) = 2`, cast(inCentury, dialect.types.String), field("year"));
  const month = found("month") ?? cast(lookUp(field("monthWord"), months), dialect.types.String);
  const date = hoist(tryCast(op("||", year, "'-'", month, "'-'", field("day")), "DATE"), scope);
  const written = `${when(`${field("sign")} = '+'`, "1", "-1")} * (${number("offsetHours")} * 60 + ${number("offsetMinutes")})`;
  const offset = `(${written} + ${lookUp(field("zone"), { "": 0, ...zones })}) * ${-60 * MICROS_PER_SECOND}`;
  return op("+", toNumber(date, DATE, scope), time, ...(keepsClock ? [] : [`(${offset})`]));
}

export function readMoments(text: Sql, spelling: MomentSpelling, type: DataType, scope: Scope): Sql {
  return fromMicros(
    firstOf(spelling.patterns.map((pattern) => readMicros(text, pattern, spelling, scope))),
    type,
    scope,
  );
}

export function readCounts(text: Sql, name: EpochName, type: DataType, scope: Scope): Sql {
  const { ticks, micros, start } = EPOCHS[name];
  const count = cast(fn("replace", text, "','", "'.'"), "DOUBLE");
  const rounded = cast(fn("floor", `${count} * ${ticks} + 0.5`), "BIGINT");
  return fromMicros(start === 0 ? rounded : `(${rounded} * ${micros} + ${start * MICROS_PER_DAY})`, type, scope);
}
