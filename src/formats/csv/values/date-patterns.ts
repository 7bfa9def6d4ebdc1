import type { DateOrder } from "./kind";

// The grammar of dates, times and durations. The exports use these very patterns, so they keep to the syntax that
// JavaScript, Rust, RE2 and Java share. They ignore case, and must match the whole cell.

const SPACE = String.raw`\p{Zs}`;
const WORD = String.raw`[\p{L}\p{M}]+`;
const GAP = `[.,${SPACE}]+`;
const MARK = `[-/.,${SPACE}]*`;

const LEADING_WEEKDAY = `(?:(?<weekday>${WORD})(?:-feira)?${GAP}(?:(?:den|der|d\\.|le|el|the)${SPACE})?)?`;
const DAY = String.raw`(?<day>\d\d?)`;
const ORDINAL_DAY = `${DAY}(?:st|nd|rd|th|er|\\.?[º°])?`;
const MONTH_WORD = `(?<monthWord>${WORD})`;
const FULL_YEAR = String.raw`(?<year>\d{4})`;
const YEAR = String.raw`(?<year>\d{4}|\d\d)`;
/** Many languages close a date with a dot or a word for "year", and a few with the weekday. */
const DAY_END = `(?:${SPACE}?[rгр])?(?<dot>\\.)?`;
const TRAILING_WEEKDAY = `(?:,?${SPACE}(?<lateWeekday>${WORD}))??`;

const AT = `(?:at|um|à|às|a las?|a les|alle(?: ore)?|ore|om|klo?\\.?|kell|godz\\.|ob?|v|la|в|о|στις|[-–@|])`;
const BEFORE_CLOCK = `(?:T|(?<glue>[_:-])|,?${SPACE}+(?:${AT}${SPACE}+)?)`;
const FRACTION = String.raw`(?:[.,:](?<fraction>\d{1,9}))?`;
const HALF = `(?:${SPACE}?(?<half>[ap])\\.?${SPACE}?m\\.?|${SPACE}?(?:uhr|uur|hrs|h|ч\\.))?`;
const CLOCK = String.raw`(?<hour>\d\d?)(?:(?<clockMark>[:.h])(?<minute>[0-5]\d)(?:[:.](?<second>[0-5]\d)${FRACTION})?)?${HALF}`;
const OFFSET = String.raw`(?<sign>[-+−])(?<offsetHours>\d\d?)(?::?(?<offsetMinutes>[0-5]\d))?`;
/** A name after an offset, as in `-0800 (PST)`, adds nothing to it. */
const ZONE = String.raw`(?:${SPACE}?(?:(?:GMT|UTC)?${SPACE}?${OFFSET}(?:${SPACE}?[(\[][^)\]]+[)\]]|${SPACE}[a-z]{3,4})?|\(?(?<zone>[a-z]+(?:/[a-z_/-]+)?)\)?))?`;
const TIME = `(?:${BEFORE_CLOCK}${CLOCK}${ZONE})?`;

const MONTH = String.raw`(?<month>\d\d?)`;
const numbers = (first: string, second: string): string =>
  `${LEADING_WEEKDAY}${first}(?<mark>[-/.])${SPACE}?${second}(?<nextMark>[-/.])${SPACE}?${YEAR}${DAY_END}${TIME}`;

const DATE_PATTERNS = {
  yearFirst: `${LEADING_WEEKDAY}${FULL_YEAR}(?<mark>[-/.:年])${SPACE}?${MONTH}(?<nextMark>[-/.:月])${SPACE}?${DAY}[.日]?${TIME}`,
  numbers: numbers(DAY, MONTH),
  dayThenName: `${LEADING_WEEKDAY}${ORDINAL_DAY}(?<mark>${MARK})(?:(?:de|of)${SPACE}|d['’])?${MONTH_WORD}${MARK}(?:del?${SPACE}|['’])?${YEAR}${DAY_END}${TRAILING_WEEKDAY}${TIME}`,
  nameThenDay: `${LEADING_WEEKDAY}${MONTH_WORD}(?<nameMark>${MARK})${ORDINAL_DAY}(?<yearMark>[-/.,${SPACE}]+)['’]?${YEAR}${TIME}`,
  yearThenName: `${FULL_YEAR}${MARK}${MONTH_WORD}${MARK}${DAY}\\.?${TRAILING_WEEKDAY}${TIME}`,
  // As Unix's `date` prints it.
  yearLast: `${LEADING_WEEKDAY}${MONTH_WORD}${SPACE}+${DAY}${SPACE}${CLOCK}${ZONE}${SPACE}${FULL_YEAR}`,
  compact: String.raw`${FULL_YEAR}(?<month>\d\d)(?<day>\d\d)[T ](?<hour>\d\d):?(?<minute>[0-5]\d):?(?<second>[0-5]\d)${FRACTION}${ZONE}`,
};

const LEADING_DAYS = String.raw`(?:(?<minus>-)|(?<days>\d{1,4}) ?(?:days?|d),? )?`;
const SECONDS = String.raw`(?<second>[0-5]\d)(?:[.,](?<fraction>\d{1,9}))?`;

const PATTERNS = {
  ...DATE_PATTERNS,
  /** A time of day or a duration. */
  clock: String.raw`${LEADING_DAYS}(?<hour>\d{1,5})(?:(?<mark>[:.])(?<minute>[0-5]\d)(?::${SECONDS})?)?${HALF}`,
  /** A duration whose last two parts are minutes and seconds, however many it has. */
  stopwatch: String.raw`(?<minus>-)?(?:(?<hour>\d{1,5}):)?(?<minute>\d{1,5}):${SECONDS}`,
};

export type PatternName = keyof typeof PATTERNS;

/** In the order in which they are tried. */
export const DETECTED_PATTERNS = [
  "yearFirst",
  "numbers",
  "dayThenName",
  "nameThenDay",
  "yearThenName",
  "yearLast",
  "compact",
  "clock",
] as const satisfies PatternName[];

export function patternSource(name: PatternName, order: DateOrder | null): string {
  return `^${SPACE}*${name === "numbers" && order === "mdy" ? numbers(MONTH, DAY) : PATTERNS[name]}${SPACE}*$`;
}

/** The text of each named group that took part in a match. */
export type Fields = Partial<Record<string, string>>;

const compiled = new Map<PatternName, RegExp>();

/** `numbers` is matched with the day first. */
export function matchPattern(name: PatternName, text: string): Fields | undefined {
  let regex = compiled.get(name);
  if (!regex) compiled.set(name, (regex = new RegExp(patternSource(name, null), "iu")));
  return regex.exec(text)?.groups;
}
