import { daysFromCivil, FIRST_MONDAY, isRealDate, MICROS_PER_DAY, MICROS_PER_SECOND } from "../../../table/calendar";
import { USUAL_LATEST_YEAR } from "../options";
import { DETECTED_PATTERNS, type Fields, matchPattern, type PatternName } from "./date-patterns";
import { mayBeCroatian, monthNamed, weekdaysNamed } from "./date-words";
import { ANY_DATE, DAY_FIRST, MONTH_FIRST } from "./kind";
import { isZone } from "./zones";

export function fullYear(shortYear: number, latestYear: number): number {
  return latestYear - ((latestYear - shortYear) % 100);
}

/** A date, a time or a duration, as it is written. */
export interface Moment {
  pattern: PatternName;
  /** `DAY_FIRST`, `MONTH_FIRST` or both. */
  readings: number;
  year: number;
  isShortYear: boolean;
  /** The day and the month, which trade places if numbers are read with the month first. */
  first: number;
  second: number;
  isDotted: boolean;
  monthWord: string;
  /** Microseconds on the clock, or null for a date alone. */
  time: number | null;
  /** Minutes ahead of UTC, if they are written as a number. */
  offset: number | null;
  zone: string;
  /** For the `clock` pattern. */
  clock: ClockForm | null;
}

/**
 * `day` can only be a time of day, and `span` only a duration. `full` has seconds and could be either. The others have
 * two parts, so they could be minutes and seconds too: `09:30`, `9:30` and `26:10`.
 */
export type ClockForm = "day" | "span" | "full" | "padded" | "unpadded" | "long";

const MOST_OFFSET_HOURS = 14;

/** Microseconds, or NaN if the hour does not go with AM or PM. */
function timeOf({ minus, days = "0", hour = "0", minute = "0", second = "0", fraction, half }: Fields): number {
  let hours = Number(hour);
  if (half) hours = hours > 12 ? NaN : (hours % 12) + (half === "p" || half === "P" ? 12 : 0);
  const seconds = ((Number(days) * 24 + hours) * 60 + Number(minute)) * 60 + Number(second);
  const micros = seconds * MICROS_PER_SECOND + (fraction ? Number(fraction.padEnd(6, "0").slice(0, 6)) : 0);
  return minus ? 0 - micros : micros;
}

const UNDATED = { year: 1970, isShortYear: false, first: 1, second: 1, isDotted: false, monthWord: "" };

function clockFormOf(fields: Fields, time: number): ClockForm | null {
  const { minus, days, hour = "", mark, second, half } = fields;
  if (half) return minus || days ? null : "day";
  // Without AM or PM, `8 h` and `9.30` could as well be numbers.
  if (mark !== ":") return null;
  if (days || (second && (minus || time >= MICROS_PER_DAY || hour.length > 2))) return "span";
  if (second) return "full";
  if (minus || time > MICROS_PER_DAY || hour.length > 2) return "long";
  return time === MICROS_PER_DAY ? "span" : hour.length === 2 ? "padded" : "unpadded";
}

function readUndated(fields: Fields): Moment | null {
  const time = timeOf(fields);
  const clock = Number.isNaN(time) ? null : clockFormOf(fields, time);
  return clock && { pattern: "clock", readings: ANY_DATE, ...UNDATED, time, offset: null, zone: "", clock };
}

/** `weekdays` has a bit for each day of the week that the date may fall on, from Monday up. */
function isDateOn(weekdays: number, year: number, month: number, day: number): boolean {
  if (!isRealDate(year, month, day)) return false;
  return (weekdays & (1 << ((((daysFromCivil(year, month, day) - FIRST_MONDAY) % 7) + 7) % 7))) !== 0;
}

const ANY_WEEKDAY = 0x7f;

function readDate(pattern: PatternName, fields: Fields): Moment | null {
  const { year: digits = "", month = "", day = "", monthWord = "", mark = "", nextMark, hour, zone = "" } = fields;
  const isShortYear = digits.length === 2;
  const isDotted = pattern === "numbers" && mark === ".";
  if (nextMark !== undefined && nextMark !== (mark === "年" ? "月" : mark)) return null;
  // `1.2.10` is a version number, and `2024:10:12` is a duration.
  if ((isDotted && isShortYear && day.length + month.length < 4 && !hour) || (mark === ":" && !hour)) return null;
  // `Mar 4 18:15:09` and `March 4-10` have no year.
  const isRange = fields.yearMark?.includes("-") && fields.yearMark !== fields.nameMark;
  if (isShortYear && (fields.glue || isRange)) return null;
  if (monthWord && mayBeCroatian(monthWord, mark.startsWith("."), fields.dot !== undefined)) return null;

  const time = hour === undefined ? null : timeOf(fields);
  if (time !== null && !(time <= MICROS_PER_DAY && (fields.minute ?? fields.half))) return null;
  // `2024-03-04 12.50` may be a date and an amount. Those who put a dot in a time put dots or a name in the date.
  if (fields.clockMark === "." && !(fields.second ?? fields.half) && mark !== "." && !monthWord) return null;
  const { sign, offsetHours = "0", offsetMinutes = "0" } = fields;
  if (Number(offsetHours) > MOST_OFFSET_HOURS || (zone && !isZone(zone))) return null;
  const offset = sign ? (sign === "+" ? 1 : -1) * (Number(offsetHours) * 60 + Number(offsetMinutes)) : null;

  const weekday = fields.weekday ?? fields.lateWeekday;
  const named = weekday === undefined ? ANY_WEEKDAY : weekdaysNamed(weekday);
  // A word before bare numbers is a weekday only if it is the right one, which can also settle their order.
  const weekdays = monthWord && named ? ANY_WEEKDAY : named;
  const year = isShortYear ? fullYear(Number(digits), USUAL_LATEST_YEAR) : Number(digits);
  const [first, second] = [Number(day), monthWord ? monthNamed(monthWord) : Number(month)];
  let readings = isDateOn(weekdays, year, second, first) ? ANY_DATE : 0;
  if (pattern === "numbers")
    readings = (readings & DAY_FIRST) | (isDateOn(weekdays, year, first, second) ? MONTH_FIRST : 0);
  if (readings === 0) return null;
  return { pattern, readings, year, isShortYear, first, second, isDotted, monthWord, time, offset, zone, clock: null };
}

/** A column tends to keep to one pattern, and no text fits two, so the last one that fitted is tried first. */
let lastPattern: PatternName = DETECTED_PATTERNS[0];

function readBy(pattern: PatternName, text: string): Moment | null {
  const fields = matchPattern(pattern, text);
  return fields ? (pattern === "clock" ? readUndated(fields) : readDate(pattern, fields)) : null;
}

export function readMoment(text: string): Moment | null {
  const likely = readBy(lastPattern, text);
  if (likely) return likely;
  for (const pattern of DETECTED_PATTERNS) {
    const moment = readBy(pattern, text);
    if (moment === null) continue;
    lastPattern = pattern;
    return moment;
  }
  return null;
}

/** The date format by which a duration of two parts is minutes and seconds. */
export const STOPWATCH_FORMAT = "%M:%S";

/** The microseconds of a cell in a column that is known to hold times or durations, or null if it is not one. */
export function readClock(text: string, meaning: "time" | "duration" | "stopwatch"): number | null {
  const fields = matchPattern(meaning === "stopwatch" ? "stopwatch" : "clock", text);
  if (!fields || !(fields.minute ?? fields.half)) return null;
  const time = timeOf(fields);
  if (meaning === "time") return time >= 0 && time < MICROS_PER_DAY ? time : null;
  return fields.half || fields.mark === "." ? null : time;
}
