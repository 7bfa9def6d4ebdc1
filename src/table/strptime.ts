import { daysFromCivil, isRealDate, MICROS_PER_DAY, MICROS_PER_SECOND, MONTH_NAMES } from "./calendar";
import type { DataType } from "./types";

// Reading dates by a strftime pattern, with the rules of the parser that Polars uses.

export const WEEKDAY_NAMES = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

const SHORTHANDS = new Map([
  ["F", "%Y-%m-%d"],
  ["D", "%m/%d/%y"],
  ["x", "%m/%d/%y"],
  ["v", "%e-%b-%Y"],
  ["T", "%H:%M:%S"],
  ["X", "%H:%M:%S"],
  ["R", "%H:%M"],
  ["r", "%I:%M:%S %p"],
  ["c", "%a %b %e %H:%M:%S %Y"],
  ["+", "%Y-%m-%dT%H:%M:%S%.f%:z"],
  ["h", "%b"],
]);
const ESCAPES = new Map([
  ["%", "%"],
  ["n", "\n"],
  ["t", "\t"],
]);

/** `code` is what follows the `%` and its padding flag, such as `Y`, `.3f` or `:z`. */
export type FormatPart = { kind: "text"; text: string } | { kind: "field"; code: string; padding: string };

export function formatParts(format: string): FormatPart[] {
  return [...format.matchAll(/%([-_0]?)(\.?[369]?f|[:#]*z|.?)|[^%]+/gsu)].flatMap(
    ([text, padding, code]): FormatPart[] => {
      if (!text.startsWith("%")) return [{ kind: "text", text }];
      const shorthand = SHORTHANDS.get(code);
      if (shorthand !== undefined) return formatParts(shorthand);
      const escaped = ESCAPES.get(code);
      return [escaped === undefined ? { kind: "field", code, padding } : { kind: "text", text: escaped }];
    },
  );
}

/** The parts of a format for writing a Date, Datetime or Time, where `iso` names a format too. */
export function formatPartsFor(format: string, { kind }: DataType): FormatPart[] {
  if (format !== "iso" && format !== "iso:strict") return formatParts(format);
  return formatParts(kind === "Date" ? "%F" : kind === "Time" ? "%T%.f" : `%F${format === "iso" ? " " : "T"}%T%.6f`);
}

/** Whether a Date, Datetime or Time has the field that a code writes. */
export function hasField({ kind }: DataType, code: string): boolean {
  const isClock = /^([HkIlMSpP]|.*f)$/.test(code);
  return kind === "Datetime" || (kind === "Time" ? isClock : !isClock && code !== "s");
}

// The slots that readers fill. Those before `YEAR` start at a default, and the others as NaN.
const [MONTH, DAY, HOUR, AFTERNOON, MINUTE, SECOND, NANOS, OFFSET] = [0, 1, 2, 3, 4, 5, 6, 7];
const [YEAR, SHORT_YEAR, ORDINAL, HOUR_12, WEEKDAY, EPOCH] = [8, 9, 10, 11, 12, 13];
const [ISO_WEEK, MONDAY_WEEK, SUNDAY_WEEK] = [14, 15, 16];
const DEFAULTS = Float64Array.from({ length: SUNDAY_WEEK + 1 }, (_, slot) => (slot <= DAY ? 1 : slot < YEAR ? 0 : NaN));

const NUMBER_FIELDS = new Map([
  ["Y", [YEAR, 4]],
  ["y", [SHORT_YEAR, 2]],
  ["m", [MONTH, 2]],
  ["d", [DAY, 2]],
  ["e", [DAY, 2]],
  ["j", [ORDINAL, 3]],
  ["H", [HOUR, 2]],
  ["k", [HOUR, 2]],
  ["I", [HOUR_12, 2]],
  ["l", [HOUR_12, 2]],
  ["M", [MINUTE, 2]],
  ["S", [SECOND, 2]],
  ["f", [NANOS, 9]],
  ["u", [WEEKDAY, 1]],
  ["w", [WEEKDAY, 1]],
  ["G", [YEAR, 4]],
  ["V", [ISO_WEEK, 2]],
  ["W", [MONDAY_WEEK, 2]],
  ["U", [SUNDAY_WEEK, 2]],
  ["s", [EPOCH, 12]],
]);

/** Reads one part at `at` into `fields`, and gives the position after it, or -1. */
type Reader = (bytes: Uint8Array, at: number, end: number, fields: Float64Array, exact: boolean) => number;

const [PLUS, MINUS, DOT, ZERO, COLON, LOWER_Z] = Array.from("+-.0:z", (character) => character.charCodeAt(0));
const LOWER_CASE_BIT = 0x20;

/** The length of the white space character that starts here, or 0. No-break spaces count. */
function spaceAt(bytes: Uint8Array, at: number): number {
  const byte = bytes[at];
  if (byte < 0xc2) return Number(byte === 32 || (byte >= 9 && byte <= 13));
  if (byte === 0xc2) return bytes[at + 1] === 0x85 || bytes[at + 1] === 0xa0 ? 2 : 0;
  if (byte < 0xe1 || byte > 0xe3) return 0;
  const code = ((byte & 0x0f) << 12) | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
  return /\p{White_Space}/u.test(String.fromCharCode(code)) ? 3 : 0;
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

function skipSpaces(bytes: Uint8Array, at: number, end: number): number {
  for (let length = 0; at < end && (length = spaceAt(bytes, at)) > 0;) at += length;
  return at;
}

function textReader(text: string): Reader {
  const wanted = new TextEncoder().encode(text.replace(/\p{White_Space}/gu, " "));
  return (bytes, at, end) => {
    for (const byte of wanted) {
      if (byte === 32) at = skipSpaces(bytes, at, end);
      else if (at === end || bytes[at++] !== byte) return -1;
    }
    return at;
  };
}

/** `runsOn` says that another number follows with no mark between, as in `%Y%m%d`. */
function numberReader(slot: number, width: number, runsOn: boolean, isLast: boolean): Reader {
  return (bytes, from, end, fields, exact) => {
    let at = skipSpaces(bytes, from, end);
    // Within other text, a dash before a run of digits is no minus: `report-20240105`, `report-2024`.
    const mayHaveSign = slot === YEAR ? exact || !(runsOn || isLast) : slot === EPOCH && exact;
    const sign = at < end && mayHaveSign && ((bytes[at] === PLUS && !runsOn) || bytes[at] === MINUS) ? bytes[at++] : 0;
    const first = at;
    const last = Math.min(end, at + (sign === 0 || runsOn ? width : Math.max(width, 5)));
    let value = 0;
    while (at < last && isDigit(bytes[at])) value = value * 10 + bytes[at++] - ZERO;
    fields[slot] = sign === MINUS ? -value : value;
    return at === first ? -1 : at;
  };
}

function fractionReader(dotted: boolean, digits: number): Reader {
  return (bytes, at, end, fields) => {
    if (dotted && (at === end || bytes[at] !== DOT)) return at;
    const first = dotted ? ++at : at;
    for (let worth = 1e8; at < end && isDigit(bytes[at]) && (digits === 0 || at < first + digits); worth /= 10) {
      fields[NANOS] += (bytes[at++] - ZERO) * Math.floor(worth);
    }
    return at === first || (digits > 0 && at !== first + digits) ? -1 : at;
  };
}

/** Takes a name's first three letters in any case, and with `whole` the rest of it if that follows. */
function nameReader(slot: number, names: string[], whole: boolean): Reader {
  const lower = names.map((name) => name.toLowerCase());
  return (bytes, at, end, fields) => {
    for (let index = 0; index < lower.length; index++) {
      const name = lower[index];
      let same = 0;
      while (same < name.length && at + same < end && (bytes[at + same] | LOWER_CASE_BIT) === name.charCodeAt(same))
        same++;
      const short = Math.min(3, name.length);
      if (same < short) continue;
      fields[slot] = index + 1;
      return at + (whole && same === name.length ? same : short);
    }
    return -1;
  };
}

const readOffset: Reader = (bytes, from, end, fields) => {
  let at = skipSpaces(bytes, from, end);
  if (at < end && (bytes[at] | LOWER_CASE_BIT) === LOWER_Z) return at + 1;
  const pair = (): number =>
    at + 2 <= end && isDigit(bytes[at]) && isDigit(bytes[at + 1])
      ? (bytes[at++] - ZERO) * 10 + bytes[at++] - ZERO
      : NaN;
  const isTypographic = bytes[at] === 0xe2 && bytes[at + 1] === 0x88 && bytes[at + 2] === 0x92;
  const sign = isTypographic ? MINUS : bytes[at];
  at += isTypographic ? 3 : 1;
  const hours = pair();
  if (at < end && bytes[at] === COLON) at++;
  const minutes = hours * 60 + (pair() || 0);
  fields[OFFSET] = (sign === MINUS ? -60 : 60) * minutes;
  return (sign === PLUS || sign === MINUS) && minutes < 24 * 60 ? at : -1;
};

/** A zone's name does not determine its offset, so it is skipped. */
const skipWord: Reader = (bytes, at, end) => {
  while (at < end && spaceAt(bytes, at) === 0) at++;
  return at;
};

/** The day that a week's number and a weekday name, or NaN if the year has none such. */
function dayInWeek(fields: Float64Array, year: number): number {
  const isIso = !Number.isNaN(fields[ISO_WEEK]);
  const fromSunday = !Number.isNaN(fields[SUNDAY_WEEK]);
  const week = fields[isIso ? ISO_WEEK : fromSunday ? SUNDAY_WEEK : MONDAY_WEEK];
  const firstWeekday = fromSunday ? 0 : 1;
  // Week 1 starts in the seven days up to this one.
  const latest = daysFromCivil(year, 1, isIso ? 4 : 7);
  const start = latest - ((((latest + 4 - firstWeekday) % 7) + 7) % 7) + 7 * (week - 1);
  const days = start + ((fields[WEEKDAY] - firstWeekday + 7) % 7);
  const anchor = isIso ? start + 3 : days;
  return anchor >= daysFromCivil(year, 1, 1) && anchor < daysFromCivil(year + 1, 1, 1) ? days : NaN;
}

function fieldReader(code: string, next: FormatPart | undefined): Reader | undefined {
  const number = NUMBER_FIELDS.get(code);
  if (number)
    return numberReader(
      number[0],
      number[1],
      next?.kind === "field" && NUMBER_FIELDS.has(next.code),
      next === undefined,
    );
  if (code.endsWith("f")) return fractionReader(code.startsWith("."), Number(/\d/.exec(code)?.[0] ?? 0));
  if (code.endsWith("z")) return readOffset;
  if (code === "Z") return skipWord;
  if (code === "b" || code === "B") return nameReader(MONTH, MONTH_NAMES, code === "B");
  if (code === "a" || code === "A") return nameReader(WEEKDAY, WEEKDAY_NAMES, code === "A");
  return code === "p" || code === "P" ? nameReader(AFTERNOON, ["am", "pm"], true) : undefined;
}

export class DateParser {
  /** The last value read: its day since 1970, and the microseconds into that day. Offsets go to UTC. */
  days = 0;
  time = 0;
  /** Its day as written, which an offset or a leap second can make another than `days`. */
  writtenDays = 0;
  private readonly readers: Reader[];
  private readonly fields = new Float64Array(DEFAULTS.length);

  constructor(readers: Reader[]) {
    this.readers = readers;
  }

  /** Whether the bytes spell a date. With `exact` off, other text may follow it. */
  read(bytes: Uint8Array, start: number, end: number, exact = true): boolean {
    const { fields, readers } = this;
    for (let slot = 0; slot < DEFAULTS.length; slot++) fields[slot] = DEFAULTS[slot];
    let at = start;
    for (let i = 0; i < readers.length && at >= 0; i++) at = readers[i](bytes, at, end, fields, exact);
    return at >= 0 && (at === end || !exact) && this.settle();
  }

  private settle(): boolean {
    const fields = this.fields;
    if (!Number.isNaN(fields[EPOCH])) return this.setTo(0, fields[EPOCH]);
    const shortYear = fields[SHORT_YEAR] + (fields[SHORT_YEAR] < 70 ? 2000 : 1900);
    const year = Number.isNaN(fields[YEAR]) ? shortYear || 1 : fields[YEAR];
    if (!isRealDate(year, fields[MONTH], fields[DAY])) return false;
    const hasWeek = fields[ISO_WEEK] >= 0 || fields[MONDAY_WEEK] >= 0 || fields[SUNDAY_WEEK] >= 0;
    let days = hasWeek ? dayInWeek(fields, year) : daysFromCivil(year, fields[MONTH], fields[DAY]);
    if (Number.isNaN(days)) return false;
    if (!Number.isNaN(fields[ORDINAL])) {
      days = daysFromCivil(year, 1, 1) + fields[ORDINAL] - 1;
      if (fields[ORDINAL] < 1 || days >= daysFromCivil(year + 1, 1, 1)) return false;
    }
    if (!Number.isNaN(fields[WEEKDAY]) && (days + 4 - fields[WEEKDAY]) % 7 !== 0) return false;
    if (fields[HOUR_12] < 1 || fields[HOUR_12] > 12) return false;
    const hour = Number.isNaN(fields[HOUR_12])
      ? fields[HOUR]
      : (fields[HOUR_12] % 12) + (fields[AFTERNOON] === 2 ? 12 : 0);
    if (hour > 23 || fields[MINUTE] > 59 || fields[SECOND] > 60) return false;
    return this.setTo(days, (hour * 60 + fields[MINUTE]) * 60 + fields[SECOND] - fields[OFFSET]);
  }

  private setTo(days: number, seconds: number): true {
    const carried = Math.floor(seconds / (MICROS_PER_DAY / MICROS_PER_SECOND));
    this.days = days + carried;
    this.writtenDays = Number.isNaN(this.fields[EPOCH]) ? days : this.days;
    this.time = (seconds - carried * 86_400) * MICROS_PER_SECOND + Math.floor(this.fields[NANOS] / 1000);
    return true;
  }
}

/** As in Polars, the hour of a twelve-hour clock and AM or PM go together. */
export function halfDayError(parts: FormatPart[]): string | null {
  const has = (codes: RegExp): boolean => parts.some((part) => part.kind === "field" && codes.test(part.code));
  if (has(/^[Il]$/) === has(/^[pP]$/)) return null;
  return "%I and %p go together; write %I:%M %p for a time with AM or PM, and %H:%M for one without";
}

/** A parser for a pattern such as `%d/%m/%Y`, or a sentence that says why there is none. */
export function dateParser(format: string): DateParser | string {
  const readers: Reader[] = [];
  const parts = formatParts(format);
  for (const [index, part] of parts.entries()) {
    const reader = part.kind === "text" ? textReader(part.text) : fieldReader(part.code, parts.at(index + 1));
    if (reader !== undefined) readers.push(reader);
    else if (part.kind === "field")
      return `cannot read dates by %${part.code}; use codes such as %Y, %m, %d, %H, %M and %S`;
  }
  return halfDayError(parts) ?? new DateParser(readers);
}
