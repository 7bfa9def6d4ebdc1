import { COLON, COMMA, isDigit, isLetter, MINUS, PLUS, POINT, SLASH, SPACE, spells, ZERO } from "../../../io/ascii";
import { daysFromCivil, isRealDate, MICROS_PER_DAY, MICROS_PER_SECOND, MONTH_NAMES } from "../../../table/calendar";
import { decodeText } from "../../../table/column";
import { USUAL_LATEST_YEAR } from "../options";
import { ANY_DATE, type DateOrder, DAY_FIRST, HAS_TIME, MONTH_FIRST, SHAPE_SHIFT, TEXT, TWO_WAYS } from "./kind";
import { fullYear, readMoment } from "./moment";
import { zoneOffset } from "./zones";

// A date's shape: its layout, its separator, and how the year and time are written.
const YEAR_FIRST = 0;
const NUMBERS = 1;
const DAY_THEN_NAME = 2;
const NAME_THEN_DAY = 3;
const SEPARATORS = [MINUS, SLASH, POINT, SPACE];
const SEPARATOR_SHIFT = 2;
const SHORT_YEAR = 1 << 4;
const FULL_NAME = 1 << 5;
const COMMA_BEFORE_YEAR = 1 << 6;
const T_BEFORE_TIME = 1 << 7;
const SECONDS = 1 << 8;
const FRACTION = 1 << 9;
const TWELVE_HOUR = 1 << 10;
const OFFSET = 1 << 11;
const ZULU = 1 << 12;
const NAMED_UTC = 1 << 13;
const SPACE_BEFORE_ZONE = 1 << 14;
/** Read by a pattern. Of the other bits it has only those that tell a dotted date. */
const BY_PATTERN = 1 << 15;
/** A time of day or a duration. No other date has a `T` in its shape along with `BY_PATTERN`. */
const UNDATED = BY_PATTERN | T_BEFORE_TIME;

const MICROS_PER_MINUTE = 60 * MICROS_PER_SECOND;
const MAX_PATTERN_BYTES = 120;

const LOWER_MONTHS = MONTH_NAMES.map((name) => name.toLowerCase());
const SHORT_MONTHS = LOWER_MONTHS.map((name) => name.slice(0, 3));

const STRAY_LETTER = /[a-gi-su-z]/i;

/** Whether taking a clock time to UTC changes its day. */
export function leavesDay(time: number, offset: number): boolean {
  return Math.floor((time - offset * MICROS_PER_MINUTE) / MICROS_PER_DAY) !== Math.floor(time / MICROS_PER_DAY);
}

/**
 * Spares most text the patterns, which are slow to compile and to run. But for an hour alone, as in `2pm`, what fits
 * one has two numbers and three digits, and the only letters that stand alone between digits are `T` and `h`.
 */
function mayFitPattern(bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start > MAX_PATTERN_BYTES) return false;
  let digits = 0;
  let numbers = 0;
  for (let at = start; at < end; at++) {
    if (!isDigit(bytes[at])) continue;
    digits++;
    if (at > start && isDigit(bytes[at - 1])) continue;
    numbers++;
    if (at - start >= 2 && isDigit(bytes[at - 2]) && STRAY_LETTER.test(String.fromCharCode(bytes[at - 1])))
      return false;
  }
  return numbers >= 2 ? digits >= 3 : end - start <= 9 && isDigit(bytes[start]);
}

/** Reads dates in the spellings that people use. After a read, its fields hold the last one's parts. */
export class DateReader {
  /** Microseconds from midnight, on the clock as written. */
  time = 0;
  /** Minutes ahead of UTC, unless `zone` names them. */
  offset = 0;
  zone = "";
  /** Tells apart dates of one kind that differ in what the notices or the exports must know. 0 for most. */
  variant: number | string = 0;
  private bytes: Uint8Array = new Uint8Array(0);
  private at = 0;
  private end = 0;
  private shape = 0;
  private digits = 0;
  private year = 0;
  private first = 0;
  private second = 0;
  private readings = 0;

  /** The kind of a cell in one of the commonest spellings, which are all that the first edition of the rules knows. */
  read(bytes: Uint8Array, start: number, end: number): number {
    if (end - start < 6 || end - start > 48) return TEXT;
    this.bytes = bytes;
    this.at = start;
    this.end = end;
    this.time = this.offset = this.variant = 0;
    this.zone = "";
    if (!this.readDay()) return TEXT;
    const hasTime = this.at < end;
    if (hasTime && !(this.readTime() && this.at === end)) return TEXT;
    const { year, first, second } = this;
    let readings = isRealDate(year, second, first) ? ANY_DATE : 0;
    if ((this.shape & 3) === NUMBERS) {
      readings = (readings & DAY_FIRST) | (isRealDate(year, first, second) ? MONTH_FIRST : 0);
      if (readings === ANY_DATE && first !== second) readings |= TWO_WAYS;
    }
    if (readings === 0) return TEXT;
    this.readings = readings;
    this.variant = this.doubts();
    return readings | (hasTime ? HAS_TIME : 0) | (this.shape << SHAPE_SHIFT);
  }

  /** The kind of a date, time or duration in any spelling. It is several times slower than `read`. */
  readByPattern(bytes: Uint8Array, start: number, end: number): number {
    const moment = mayFitPattern(bytes, start, end) ? readMoment(decodeText(bytes, start, end)) : null;
    if (moment === null) return TEXT;
    const { pattern, readings, first, second, time, zone, clock } = moment;
    this.year = moment.year;
    this.first = first;
    this.second = second;
    this.readings = readings;
    this.time = time ?? 0;
    this.zone = zone;
    this.offset = moment.offset ?? (zone ? zoneOffset(zone, null) || 0 : 0);
    this.shape =
      (clock ? UNDATED : BY_PATTERN) |
      (pattern === "numbers" ? NUMBERS : 0) |
      (moment.isDotted ? SEPARATORS.indexOf(POINT) << SEPARATOR_SHIFT : 0) |
      (moment.isShortYear ? SHORT_YEAR : 0);
    this.variant = clock ?? `${pattern} ${moment.monthWord} ${zone} ${this.doubts()}`;
    const isTwoWays = pattern === "numbers" && readings === ANY_DATE && first !== second;
    return readings | (isTwoWays ? TWO_WAYS : 0) | (time === null ? 0 : HAS_TIME) | (this.shape << SHAPE_SHIFT);
  }

  days(order: DateOrder | null, latestYear = USUAL_LATEST_YEAR): number {
    const { first, second } = this;
    const year = this.shape & SHORT_YEAR ? fullYear(this.year % 100, latestYear) : this.year;
    const isMonthFirst = (this.shape & 3) === NUMBERS && (order === "mdy" || !(this.readings & DAY_FIRST));
    return isMonthFirst ? daysFromCivil(year, first, second) : daysFromCivil(year, second, first);
  }

  /**
   * Packs whether the date leaves its day in UTC, its year if that has two digits, and roughly its first number if
   * that could be the year instead. A sample of each value is enough to judge the column's range by.
   */
  private doubts(): number {
    const leaves = Number(this.offset !== 0 && leavesDay(this.time, this.offset));
    if ((this.shape & SHORT_YEAR) === 0) return leaves;
    const last = this.year % 100;
    const mayLead = (this.shape & 3) === NUMBERS && isRealDate(2000 + this.first, this.second, last);
    return leaves | ((last + 1) << 1) | (mayLead ? ((this.first >> 3) + 1) << 8 : 0);
  }

  private accept(byte: number): boolean {
    if (this.at >= this.end || this.bytes[this.at] !== byte) return false;
    this.at++;
    return true;
  }

  private acceptWord(word: string): boolean {
    if (this.at + word.length > this.end || !spells(this.bytes, this.at, this.at + word.length, word)) return false;
    this.at += word.length;
    return true;
  }

  /** Up to `most` digits, or -1 if there are fewer than `least`. */
  private number(least: number, most: number): number {
    let value = 0;
    for (this.digits = 0; this.digits < most && this.at < this.end && isDigit(this.bytes[this.at]); this.digits++) {
      value = value * 10 + this.bytes[this.at++] - ZERO;
    }
    return this.digits < least ? -1 : value;
  }

  private monthName(): number {
    const start = this.at;
    while (this.at < this.end && isLetter(this.bytes[this.at])) this.at++;
    const isFull = this.at - start > 3;
    if (isFull) this.shape |= FULL_NAME;
    return (isFull ? LOWER_MONTHS : SHORT_MONTHS).findIndex((name) => spells(this.bytes, start, this.at, name)) + 1;
  }

  /** Leaves the day in `first` and the month in `second`, unless the order is open. */
  private readDay(): boolean {
    if (isLetter(this.bytes[this.at])) {
      this.shape = NAME_THEN_DAY;
      this.second = this.monthName();
      if (this.second === 0 || !this.accept(SPACE)) return false;
      this.first = this.number(1, 2);
      if (this.accept(COMMA)) this.shape |= COMMA_BEFORE_YEAR;
      return this.accept(SPACE) && (this.year = this.number(4, 4)) >= 0;
    }
    const leading = this.number(1, 4);
    const leadingDigits = this.digits;
    const separator = this.bytes[this.at++];
    const separatorIndex = SEPARATORS.indexOf(separator);
    if (leading < 0 || leadingDigits === 3 || separatorIndex < 0) return false;
    const layout = leadingDigits === 4 ? YEAR_FIRST : isLetter(this.bytes[this.at]) ? DAY_THEN_NAME : NUMBERS;
    if (separator === SPACE && layout !== DAY_THEN_NAME) return false;
    this.shape = layout | (separatorIndex << SEPARATOR_SHIFT);
    this.second = layout === DAY_THEN_NAME ? this.monthName() : this.number(1, 2);
    const isPadded = leadingDigits === 2 && this.digits === 2;
    if (!this.accept(separator)) return false;
    this.first = layout === YEAR_FIRST ? this.number(1, 2) : leading;
    this.year = layout === YEAR_FIRST ? leading : this.number(2, 4);
    if (layout === YEAR_FIRST || this.digits === 4) return true;
    // `1.2.10` is a version number.
    if (this.digits !== 2 || (separator === POINT && !isPadded)) return false;
    this.shape |= SHORT_YEAR;
    this.year = fullYear(this.year, USUAL_LATEST_YEAR);
    return true;
  }

  private readTime(): boolean {
    if (this.accept(0x54)) this.shape |= T_BEFORE_TIME;
    else if (!this.accept(SPACE)) return false;
    let hour = this.number(1, 2);
    const minute = this.accept(COLON) ? this.number(2, 2) : -1;
    let second = 0;
    let micros = 0;
    if (this.accept(COLON)) {
      this.shape |= SECONDS;
      second = this.number(2, 2);
      if (this.accept(POINT)) {
        this.shape |= FRACTION;
        micros = this.number(1, 6) * 10 ** (6 - this.digits);
        this.number(0, 3);
      }
    }
    const clockEnd = this.at;
    const isAfternoon = this.accept(SPACE) && this.acceptWord("pm");
    if (isAfternoon || (this.at > clockEnd && this.acceptWord("am"))) {
      if (hour < 1 || hour > 12) return false;
      this.shape |= TWELVE_HOUR;
      hour = (hour % 12) + (isAfternoon ? 12 : 0);
    } else {
      this.at = clockEnd;
    }
    if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || second < 0 || second > 59 || micros < 0) return false;
    this.offset = this.at < this.end ? this.offsetMinutes() : 0;
    this.time = ((hour * 60 + minute) * 60 + second) * MICROS_PER_SECOND + micros;
    return !Number.isNaN(this.offset);
  }

  private offsetMinutes(): number {
    if (this.accept(SPACE)) this.shape |= SPACE_BEFORE_ZONE;
    const named = this.accept(0x5a) ? ZULU : this.acceptWord("utc") ? NAMED_UTC : 0;
    this.shape |= named || OFFSET;
    if (named) return 0;
    const sign = this.accept(PLUS) ? 1 : this.accept(MINUS) ? -1 : NaN;
    const hours = this.number(2, 2);
    const minutes = this.accept(COLON) || this.at < this.end ? this.number(2, 2) : 0;
    return hours < 0 || hours > 23 || minutes < 0 || minutes > 59 ? NaN : sign * (hours * 60 + minutes);
  }
}

export function isByPattern(kind: number): boolean {
  return (kind & ANY_DATE) !== 0 && ((kind >> SHAPE_SHIFT) & BY_PATTERN) !== 0;
}

/** Whether it is a time of day or a duration. Their kinds are in the family of dates. */
export function isUndated(kind: number): boolean {
  return (kind & ANY_DATE) !== 0 && ((kind >> SHAPE_SHIFT) & UNDATED) === UNDATED;
}

/** Dates with dots and a full year put the day first wherever they are written. */
export function isDottedDate(kind: number): boolean {
  const shape = kind >> SHAPE_SHIFT;
  return SEPARATORS[(shape >> SEPARATOR_SHIFT) & 3] === POINT && (shape & SHORT_YEAR) === 0;
}

/** The strftime pattern of a date of this kind, unless it `isByPattern`. */
export function dateFormatOf(kind: number, order: DateOrder | null): string {
  const shape = kind >> SHAPE_SHIFT;
  const when = (flag: number, text: string): string => (shape & flag ? text : "");
  const year = shape & SHORT_YEAR ? "%y" : "%Y";
  const name = shape & FULL_NAME ? "%B" : "%b";
  const isMonthFirst = order === "mdy" || (kind & DAY_FIRST) === 0;
  const layouts = [[year, "%m", "%d"], isMonthFirst ? ["%m", "%d", year] : ["%d", "%m", year], ["%d", name, year]];
  const day =
    (shape & 3) === NAME_THEN_DAY
      ? `${name} %d${when(COMMA_BEFORE_YEAR, ",")} %Y`
      : layouts[shape & 3].join(String.fromCharCode(SEPARATORS[(shape >> SEPARATOR_SHIFT) & 3]));
  if ((kind & HAS_TIME) === 0) return day;
  const clock = `${shape & TWELVE_HOUR ? "%I" : "%H"}:%M${when(SECONDS, ":%S")}${when(FRACTION, "%.f")}`;
  const zone = `${when(SPACE_BEFORE_ZONE, " ")}${when(OFFSET, "%#z")}${when(ZULU, "Z")}${when(NAMED_UTC, "UTC")}`;
  return `${day}${shape & T_BEFORE_TIME ? "T" : " "}${clock}${when(TWELVE_HOUR, " %p")}${zone}`;
}
