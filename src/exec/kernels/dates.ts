import { parseInterval } from "../../plan/functions/interval";
import {
  civilFromDays,
  daysFromCivil,
  FIRST_MONDAY,
  isRealDate,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  timeFromParts,
} from "../../table/calendar";
import { type Column, numberColumn, type NumberType } from "../../table/column";
import { DATE, DATETIME, FLOAT64, INT64, TIME } from "../../table/types";
import { daysToMicros, floorQuotientOf, microsToDays } from "./arithmetic";
import {
  areSafe,
  floatsOf,
  isSet,
  type Kernel,
  type KernelMaker,
  mapColumn,
  mapIntegers,
  mapNumbers,
  maskOf,
  numberType,
  validityOf,
  ValueError,
} from "./kernel";

const MAX_YEAR = 262_142;

function floorTo(value: number, step: number): number {
  return Math.floor(value / step) * step;
}

export function weekdayOf(days: number): number {
  return days - FIRST_MONDAY - floorTo(days - FIRST_MONDAY, 7) + 1;
}

/** A week belongs to the year of its Thursday. */
export function isoWeek(days: number): { year: number; week: number } {
  const thursday = days - weekdayOf(days) + 4;
  const { year } = civilFromDays(thursday);
  return { year, week: Math.floor((thursday - daysFromCivil(year, 1, 1)) / 7) + 1 };
}

function datesOf(input: Column): Column {
  return input.type.kind === "Date" ? input : microsToDays(input);
}

export const dateOnly: Kernel = ([input]) => datesOf(input);

const MEMO_SIZE = 4096;

/** A column's dates are mostly within a few years, so each is worked out once and then looked up. */
function dayMapper(change: (days: number) => number): (input: Column) => Float64Array {
  const known = new Float64Array(MEMO_SIZE).fill(NaN);
  const results = new Float64Array(MEMO_SIZE);
  return (input) => {
    const days = floatsOf(datesOf(input));
    const out = new Float64Array(days.length);
    for (let row = 0; row < out.length; row++) {
      const slot = days[row] & (MEMO_SIZE - 1);
      if (known[slot] !== days[row]) results[slot] = change((known[slot] = days[row]));
      out[row] = results[slot];
    }
    return out;
  };
}

export function datePart(read: (days: number) => number): KernelMaker {
  return () => {
    const parts = dayMapper(read);
    return ([input]) => numberColumn(INT64, parts(input), input.validity);
  };
}

/** Works out a column of `type` from the microseconds into the day of a Datetime or Time. */
function mapTimes(input: Column, type: NumberType, read: (time: number) => number): Column {
  const day = BigInt(MICROS_PER_DAY);
  const micros =
    input.layout === "wide" ? mapIntegers([input], input.length, INT64, "%", (whole) => whole % day) : input;
  return mapColumn(micros, type, (value) => read(value - floorTo(value, MICROS_PER_DAY)));
}

export const timeOfDay: Kernel = ([input]) => mapTimes(input, TIME, (time) => time);

/** `read` is given the microseconds into the day. */
export function timePart(read: (time: number) => number): KernelMaker {
  return ({ type }) =>
    ([input]) =>
      mapTimes(input, numberType(type), read);
}

export const second: KernelMaker = (call) =>
  timePart((time) => {
    const whole = Math.floor(time / MICROS_PER_SECOND) % 60;
    return call.options.fractional ? whole + (time % MICROS_PER_SECOND) / MICROS_PER_SECOND : whole;
  })(call);

export function totalOf(unit: number): KernelMaker {
  return ({ options }) =>
    ([input], length) => {
      if (options.fractional) return mapColumn(input, FLOAT64, (micros) => micros / unit);
      if (input.layout === "wide") return mapIntegers([input], length, INT64, "/", (micros) => micros / BigInt(unit));
      return mapColumn(input, INT64, (micros) => Math.trunc(micros / unit) + 0);
    };
}

export const makeDate: KernelMaker = () => (args, length) => {
  const [years, months, days] = args.map(floatsOf);
  const [yearMask, monthMask, dayMask] = args.map(maskOf);
  const validity = validityOf(args, length);
  const out = new Float64Array(length);
  for (let row = 0; row < length; row++) {
    if (!isSet(validity, row)) continue;
    const [year, month, day] = [years[row & yearMask], months[row & monthMask], days[row & dayMask]];
    if (!isRealDate(year, month, day) || Math.abs(year) > MAX_YEAR) {
      throw new ValueError(
        `there is no date with year ${year}, month ${month} and day ${day}`,
        "mend it, or filter it out",
      );
    }
    out[row] = daysFromCivil(year, month, day);
  }
  return numberColumn(DATE, out, validity);
};

export const makeTime: KernelMaker = () => (args, length) => {
  const [parts, masks] = [args.map(floatsOf), args.map(maskOf)];
  const validity = validityOf(args, length);
  const out = new Float64Array(length);
  for (let row = 0; row < length; row++) {
    if (!isSet(validity, row)) continue;
    const given = parts.map((values, index) => values[row & masks[index]]);
    const time = timeFromParts(given);
    if (time === undefined) {
      const what = `there is no time with hour ${given[0]}, minute ${given[1]}, second ${given[2]} and microsecond ${given[3]}`;
      throw new ValueError(what, "mend it, or filter it out");
    }
    out[row] = time;
  }
  return numberColumn(TIME, out, validity);
};

function truncateMicros(input: Column, step: number): Column {
  const values = input.layout === "number" ? mapNumbers(input.values, (micros) => floorTo(micros, step)) : null;
  if (values !== null && areSafe(values)) return numberColumn(DATETIME, values, input.validity);
  const size = BigInt(step);
  return mapIntegers([input], input.length, DATETIME, "truncate", (micros) => floorQuotientOf(micros, size) * size);
}

export const truncate: KernelMaker = ({ type, options: { every } }) => {
  const interval = parseInterval(typeof every === "string" ? every : "");
  if (typeof interval === "string") throw new ValueError(interval, "mend the period");
  const { unit, count } = interval;
  if (unit === "micros") {
    if (type.kind === "Datetime") return ([input]) => truncateMicros(input, count);
    // Polars cuts the part of a day that is left over towards 1970.
    const startDay = (days: number): number => Math.trunc(floorTo(days * MICROS_PER_DAY, count) / MICROS_PER_DAY) + 0;
    const step = count / MICROS_PER_DAY;
    const starts = dayMapper(Number.isInteger(step) ? (days) => floorTo(days, step) : startDay);
    return ([input]) => numberColumn(DATE, starts(input), input.validity);
  }
  const startOf = (days: number): number => {
    if (unit === "weeks") return floorTo(days - FIRST_MONDAY, 7 * count) + FIRST_MONDAY;
    const { year, month } = civilFromDays(days);
    const months = floorTo((year - 1970) * 12 + month - 1, count);
    return daysFromCivil(1970 + Math.floor(months / 12), months - floorTo(months, 12) + 1, 1);
  };
  const starts = dayMapper(startOf);
  return ([input]) => {
    const dates = numberColumn(DATE, starts(input), input.validity);
    return type.kind === "Date" ? dates : daysToMicros(dates, DATETIME);
  };
};
