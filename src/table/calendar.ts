export const NANOS_PER_MICRO = 1000;
export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_DAY = 86_400_000_000;
/** The first Monday of 1970, in days. */
export const FIRST_MONDAY = 4;
/** How far from 1970 a date may lie: the years that Polars can print. */
export const MAX_DAYS = 95_000_000;

export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");

export interface CivilDate {
  year: number;
  month: number;
  day: number;
}

// The arithmetic counts years from March, so that a leap day falls last, in eras of 400 years.
const DAYS_PER_ERA = 146_097;
const DAYS_BEFORE_1970 = 719_468;

function daysInMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

export function isRealDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
}

export function daysFromCivil(year: number, month: number, day: number): number {
  const marchYear = month <= 2 ? year - 1 : year;
  const era = Math.floor(marchYear / 400);
  const yearOfEra = marchYear - era * 400;
  const dayOfYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  const leapDays = (yearOfEra >> 2) - ((yearOfEra / 100) | 0);
  return era * DAYS_PER_ERA + yearOfEra * 365 + leapDays + dayOfYear - DAYS_BEFORE_1970;
}

export function civilFromDays(days: number): CivilDate {
  const era = Math.floor((days + DAYS_BEFORE_1970) / DAYS_PER_ERA);
  const dayOfEra = days + DAYS_BEFORE_1970 - era * DAYS_PER_ERA;
  const leapDays = ((dayOfEra / 1460) | 0) - ((dayOfEra / 36_524) | 0) + ((dayOfEra / 146_096) | 0);
  const yearOfEra = ((dayOfEra - leapDays) / 365) | 0;
  const dayOfYear = dayOfEra - (365 * yearOfEra + (yearOfEra >> 2) - ((yearOfEra / 100) | 0));
  const marchMonth = ((5 * dayOfYear + 2) / 153) | 0;
  const month = marchMonth < 10 ? marchMonth + 3 : marchMonth - 9;
  const day = dayOfYear - (((153 * marchMonth + 2) / 5) | 0) + 1;
  return { year: era * 400 + yearOfEra + (month <= 2 ? 1 : 0), month, day };
}

/** How many hours, minutes, seconds and microseconds make the next unit. */
export const CLOCK_LIMITS = [24, 60, 60, MICROS_PER_SECOND];

/** Microseconds since midnight, from the hour, minute, second and microsecond. Undefined if one is out of range. */
export function timeFromParts(parts: number[]): number | undefined {
  if (parts.some((part, index) => part < 0 || part >= CLOCK_LIMITS[index])) return undefined;
  return CLOCK_LIMITS.reduce((time, limit, index) => time * limit + (parts[index] ?? 0), 0);
}

/** A Datetime as its day and the microseconds into that day. */
export function splitDatetime(micros: number | bigint): { days: number; time: number } {
  const rest = typeof micros === "number" ? micros % MICROS_PER_DAY : Number(micros % BigInt(MICROS_PER_DAY));
  const time = rest < 0 ? rest + MICROS_PER_DAY : Math.abs(rest);
  return { days: Math.round((Number(micros) - time) / MICROS_PER_DAY), time };
}

/** Exact for any year: a `bigint` outside about 1685 to 2254. */
export function joinDatetime(days: number, time: number): number | bigint {
  const micros = days * MICROS_PER_DAY + time;
  return Number.isSafeInteger(micros) ? micros : BigInt(days) * BigInt(MICROS_PER_DAY) + BigInt(time);
}
