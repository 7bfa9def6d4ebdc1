import { textOption } from "../../../plan/bound";
import { parseInterval } from "../../../plan/functions/interval";
import {
  CLOCK_LIMITS,
  daysFromCivil,
  FIRST_MONDAY,
  isRealDate,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  timeFromParts,
} from "../../../table/calendar";
import { type DataType, DATE, TIME } from "../../../table/types";
import { float, literal, sqlType } from "../dialect";
import { knownNumber, type RowWriter, type Scope, share } from "../scope";
import { cases, cast, fn, isPresent, op, refusal, type Sql } from "../syntax";
import { floorModulo, floorQuotient, toNumber } from "./arithmetic";

/** The periods that `date_trunc` knows. */
const PERIODS = new Map([
  ["1 months", "month"],
  ["3 months", "quarter"],
  ["12 months", "year"],
  ["1 weeks", "week"],
  [`${MICROS_PER_DAY} micros`, "day"],
  [`${3600 * MICROS_PER_SECOND} micros`, "hour"],
]);

/** The engines' own functions take a Time as that time on the first day of 1970. */
export function asMoment(value: Sql, type: DataType, { dialect }: Scope): Sql {
  return type.kind === "Time" ? dialect.fromMicros(value) : value;
}

export function timeOfDay(value: Sql, type: DataType, scope: Scope): Sql {
  return type.kind === "Time" ? value : floorModulo(scope.dialect.toMicros(value), MICROS_PER_DAY, scope);
}

export function part(name: string): RowWriter {
  return ([value], scope, { args }) => scope.dialect.widen(fn(name, asMoment(value, args[0].type, scope)));
}

/** From 1 for Monday. */
export function weekday(value: Sql, { dialect }: Scope): Sql {
  return dialect.target === "duckdb" ? fn("isodow", value) : op("+", fn("weekday", value), "1L");
}

export function microsecond(value: Sql, scope: Scope): Sql {
  return floorModulo(scope.dialect.toMicros(value), MICROS_PER_SECOND, scope);
}

export const second: RowWriter = ([value], scope, call) => {
  if (!call.options.fractional) return part("second")([value], scope, call);
  const x = share(asMoment(value, call.args[0].type, scope), scope);
  return op("+", fn("second", x), op("/", microsecond(x, scope), float(MICROS_PER_SECOND)));
};

export function totalOf(unit: number): RowWriter {
  return ([value], { dialect }, { options }) =>
    options.fractional ? op("/", value, float(unit)) : dialect.quotient(value, String(unit));
}

export const makeDate: RowWriter = (parts, { dialect }, call) => {
  const [year, month, day] = parts.map((_, index) => knownNumber(call, index) ?? NaN);
  const isKnown = year >= 1 && year <= 9999 && isRealDate(year, month, day);
  return isKnown ? literal(daysFromCivil(year, month, day), DATE, dialect) : fn("make_date", ...parts);
};

export const makeTime: RowWriter = (given, scope, call) => {
  const { dialect } = scope;
  const known = given.map((_, index) => knownNumber(call, index));
  const constant = known.every((number) => number !== undefined) ? timeFromParts(known) : undefined;
  if (constant !== undefined) return literal(constant, TIME, dialect);
  const parts = given.map((value) => share(value, scope));
  const fits = op("AND", ...parts.map((value, index) => `(${value} BETWEEN 0 AND ${CLOCK_LIMITS[index] - 1})`));
  const time = parts.reduce((sum, value, index) => op("+", op("*", sum, CLOCK_LIMITS[index]), value));
  return cases([
    [fits, time],
    [op("AND", ...parts.map(isPresent)), dialect.fail(dialect.text("there is no such time of day"))],
  ]);
};

function floorTo(value: Sql, step: number, scope: Scope): Sql {
  const x = share(value, scope);
  return op("-", x, floorModulo(x, step, scope));
}

export const truncate: RowWriter = ([value], scope, call) => {
  const { dialect } = scope;
  const interval = parseInterval(textOption(call, "every"));
  if (typeof interval === "string") throw refusal(interval);
  const { unit, count } = interval;
  const typed = (moment: Sql): Sql => cast(moment, sqlType(call.type, dialect));
  const period = PERIODS.get(`${count} ${unit}`);
  if (period) return typed(fn("date_trunc", `'${period}'`, value));
  if (unit === "micros") {
    const micros = floorTo(toNumber(value, call.type, scope), count, scope);
    if (call.type.kind === "Datetime") return dialect.fromMicros(micros);
    return dialect.fromDays(dialect.quotient(micros, String(MICROS_PER_DAY)));
  }
  if (unit === "weeks") {
    const days = op("-", dialect.toDays(cast(value, "DATE")), FIRST_MONDAY);
    return typed(dialect.fromDays(op("+", floorTo(days, 7 * count, scope), FIRST_MONDAY)));
  }
  const x = share(value, scope);
  const months = share(floorTo(`((${fn("year", x)} - 1970) * 12 + ${fn("month", x)} - 1)`, count, scope), scope);
  const year = op("+", 1970, floorQuotient(months, 12, scope));
  return typed(fn("make_date", year, op("+", floorModulo(months, 12, scope), 1), 1));
};
