import { literalValue } from "../../plan/literal";
import {
  daysFromCivil,
  isRealDate,
  joinDatetime,
  MICROS_PER_DAY,
  splitDatetime,
  timeFromParts,
} from "../../table/calendar";
import { formatDate, formatDatetime, formatTime } from "../../table/format";
import { integerOf, isInt64 } from "../../table/types";
import { fail, type Span, spanning } from "../python/errors";
import { TIMEDELTA_UNITS } from "../vocabulary";
import { Arguments, type Invocation } from "./arguments";
import { asCount, asFloat, asInteger, type Value } from "./value";

// Python's date, datetime, time and timedelta.

type Moment = Value & { kind: "moment" };

const DAY = BigInt(MICROS_PER_DAY);

function moment(type: Moment["literal"]["type"], micros: bigint, at: Span): Moment {
  if (!isInt64(micros)) fail(at, "This span of time is too long.");
  const value =
    type === "Duration"
      ? String(micros)
      : type === "Date"
        ? formatDate(splitDatetime(micros).days)
        : formatDatetime(micros);
  if (type !== "Duration" && !/^(?!0000)\d{4}-/.test(value)) fail(at, "A year must be from 1 to 9999.");
  return { kind: "moment", ...spanning(at), literal: { type, value } };
}

const CLOCK = ["hour", "minute", "second", "microsecond"];

function timeIn(given: Arguments): number {
  for (const name of ["tzinfo", "time_zone"]) given.only(name, ["None"], "Floe's datetimes have no time zone.");
  const parts = CLOCK.map((name) => given.optional(name, asCount) ?? 0);
  return timeFromParts(parts) ?? fail(given.invocation.span, "There is no such time of day.");
}

export function makeTime(invocation: Invocation): Moment {
  const value = formatTime(timeIn(new Arguments(invocation, `${CLOCK.join(" ")} tzinfo`)));
  return { kind: "moment", ...spanning(invocation.span), literal: { type: "Time", value } };
}

export function makeDate(type: "Date" | "Datetime", invocation: Invocation): Moment {
  const clock = type === "Date" ? "" : `${CLOCK.join(" ")} tzinfo * time_unit time_zone`;
  const given = new Arguments(invocation, `year month day ${clock}`);
  given.only("time_unit", ['"us"']);
  const [year, month, day] = ["year", "month", "day"].map((name) => asCount(given.need(name)));
  if (year > 9999 || !isRealDate(year, month, day))
    fail(invocation.span, "There is no such date. The order is year, month, day.");
  return moment(type, BigInt(joinDatetime(daysFromCivil(year, month, day), timeIn(given))), invocation.span);
}

export function makeDuration(invocation: Invocation, signature: string): Moment {
  const given = new Arguments(invocation, signature);
  given.only("time_unit", ["None", '"us"']);
  let micros = 0n;
  for (const [name, size] of Object.entries(TIMEDELTA_UNITS)) {
    micros +=
      given.optional(name, (value) =>
        value.kind === "constant" && typeof value.value === "bigint"
          ? value.value * size
          : BigInt(Math.round(Math.max(-1e30, Math.min(1e30, asFloat(value) * Number(size))))),
      ) ?? 0n;
  }
  return moment("Duration", micros, invocation.span);
}

function inMicros({ literal }: Moment): bigint {
  return BigInt(integerOf(literalValue(literal) ?? null)) * (literal.type === "Date" ? DAY : 1n);
}

export function negateDuration(value: Moment, at: Span): Moment | null {
  return value.literal.type === "Duration" ? moment("Duration", -inMicros(value), at) : null;
}

/** Null where Python has no such operation. */
export function combineMoments(operator: string, left: Value, right: Value, at: Span): Moment | null {
  if ([left, right].some((side) => side.kind === "moment" && side.literal.type === "Time")) return null;
  if (left.kind !== "moment")
    return right.kind === "moment" && operator === "*" ? combineMoments("*", right, left, at) : null;
  const { type } = left.literal;
  if (operator === "*" && type === "Duration") return moment(type, inMicros(left) * BigInt(asInteger(right)), at);
  if (right.kind !== "moment" || (operator !== "+" && operator !== "-")) return null;
  if (right.literal.type !== "Duration") {
    if (operator === "+") return type === "Duration" ? combineMoments("+", right, left, at) : null;
    return type === right.literal.type ? moment("Duration", inMicros(left) - inMicros(right), at) : null;
  }
  // A Python date moves by whole days.
  const shift = type === "Date" ? BigInt(splitDatetime(inMicros(right)).days) * DAY : inMicros(right);
  return moment(type, inMicros(left) + (operator === "+" ? shift : -shift), at);
}
