import { emptyBitmap, setBit } from "../../table/bitmap";
import { columnFromValues } from "../../table/build";
import { joinDatetime } from "../../table/calendar";
import { type Column, isValid, numberColumn, valueAt } from "../../table/column";
import { DateParser, dateParser } from "../../table/strptime";
import { type DataType, STRING } from "../../table/types";
import { perEntry } from "./entries";
import {
  areSafe,
  describeValue,
  firstLost,
  type Kernel,
  type KernelMaker,
  numberType,
  textOf,
  ValueError,
} from "./kernel";

export function parsersFor(formats: string[]): DateParser[] {
  return formats.map((format) => {
    const parser = dateParser(format);
    if (parser instanceof DateParser) return parser;
    throw new ValueError(parser, "mend the format");
  });
}

/** Whether text such as `05-01-24` may put its day first: a longer first number is a year. */
function mayBeDayFirst(bytes: Uint8Array, start: number): boolean {
  const isDigit = (at: number): boolean => bytes[at] >= 0x30 && bytes[at] <= 0x39;
  return !(isDigit(start) && isDigit(start + 1) && isDigit(start + 2));
}

function readsFrom(parser: DateParser, bytes: Uint8Array, start: number, end: number, exact: boolean): boolean {
  if (exact) return parser.read(bytes, start, end);
  for (let at = start; at < end; at++) if (parser.read(bytes, at, end, false)) return true;
  return false;
}

/** Each value is read by the first parser that fits it, and is null if none does. */
export function readDates(parsers: DateParser[], type: DataType, exact = true): Kernel {
  let last = parsers[0];
  return perEntry(([input], length) => {
    const { offsets, bytes } = textOf(input).strings;
    const [days, times, validity] = [new Float64Array(length), new Float64Array(length), emptyBitmap(length)];
    for (let row = 0; row < length; row++) {
      if (!isValid(input, row)) continue;
      const [start, end] = [offsets[row], offsets[row + 1]];
      // Text that starts with a year reads alike in every format that fits, so the last one can be tried first.
      const repeats = parsers.length > 1 && exact && !mayBeDayFirst(bytes, start) && last.read(bytes, start, end);
      const parser = repeats ? last : parsers.find((one) => readsFrom(one, bytes, start, end, exact));
      if (parser === undefined || (type.kind === "Time" && parser.days !== parser.writtenDays)) continue;
      last = parser;
      days[row] = type.kind === "Date" ? parser.writtenDays : parser.days;
      times[row] = parser.time;
      setBit(validity, row);
    }
    if (type.kind === "Date") return numberColumn(type, days, validity);
    if (type.kind === "Time") return numberColumn(type, times, validity);
    const micros = days.map((day, row) => Number(joinDatetime(day, times[row])));
    if (areSafe(micros)) return numberColumn(numberType(type), micros, validity);
    return {
      ...columnFromValues(
        type,
        Array.from(days, (day, row) => joinDatetime(day, times[row])),
      ),
      validity,
    };
  });
}

const YEAR_FIRST = ["%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d"];
const DAY_FIRST = ["%d-%m-%Y", "%d/%m/%Y", "%d.%m.%Y"];
const TIMES = ["T", " "].flatMap((gap) => ["%H:%M:%S%.f", "%H:%M", "%H%M%S%.f", "%H%M"].map((time) => gap + time));

/** The families of formats among which Polars picks by the first value. */
function guessedFormats(type: DataType): string[][] {
  if (type.kind === "Date") return [DAY_FIRST, YEAR_FIRST];
  if (type.kind === "Time") return [["%H:%M:%S%.f"]];
  const timed = (dates: string[]): string[] => dates.flatMap((date) => TIMES.map((time) => date + time));
  const compact = ["%Y%m%dT%H%M%S%.f", "%Y%m%d %H%M%S%.f"];
  const zoned = timed(YEAR_FIRST).map((format) => `${format}%z`);
  return [[...timed(DAY_FIRST), ...DAY_FIRST], [...timed(YEAR_FIRST), ...YEAR_FIRST, ...compact], zoned];
}

function firstValid(column: Column): number {
  for (let row = 0; row < column.length; row++) if (isValid(column, row)) return row;
  return Infinity;
}

export const toDate: KernelMaker = ({ type, options: { format, strict, exact = true } }) => {
  const families = typeof format === "string" ? [[format]] : guessedFormats(type);
  // In strict mode every family of formats is tried on each value, so that no row depends on the first one.
  const kernels = (strict ? [families.flat()] : families).map((formats) =>
    readDates(parsersFor(formats), type, exact === true),
  );
  return ([input], length) => {
    const readings = kernels.map((kernel) => kernel([input], length));
    const dates = readings.reduce((best, reading) => (firstValid(reading) < firstValid(best) ? reading : best));
    const lost = strict ? firstLost(input.validity, dates) : -1;
    if (lost < 0) return dates;
    const what = `cannot read ${describeValue(valueAt(input, lost), STRING)} as a ${type.kind === "Time" ? "time" : "date"}`;
    throw new ValueError(
      typeof format === "string" ? `${what} by ${format}` : what,
      "give its format, or set strict=False to make it null",
    );
  };
};
