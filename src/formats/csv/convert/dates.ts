import { SPACE } from "../../../io/ascii";
import { UnreadableFile } from "../../../io/errors";
import { joinDatetime, MICROS_PER_DAY, MICROS_PER_SECOND } from "../../../table/calendar";
import { type Column, decodeText, type NumberType } from "../../../table/column";
import { EPOCHS, type EpochName, fromEpoch } from "../../../table/epochs";
import { dateParser } from "../../../table/strptime";
import type { Cells } from "../cells";
import { kernel } from "../kernel/kernel";
import { isUndated } from "../values/date";
import { ANY_DATE, DAY_FIRST, HAS_TIME, MONTH_FIRST, NULL_WORD, TWO_WAYS } from "../values/kind";
import { readClock, STOPWATCH_FORMAT } from "../values/moment";
import { zoneOffset } from "../values/zones";
import { NumberOutput } from "./output";
import type { ColumnReading, TypeSampler } from "./type-sampler";

/** From this many odd rows on, it pays to find which of them repeat. */
const MANY_ODD = 16;

/** Reads the odd rows. Dates repeat, so a spelling that has given a value is not read again. */
function readOdd(cells: Cells, output: NumberOutput, valueOf: (row: number) => number | bigint | null): void {
  const codes = output.odd.length >= MANY_ODD ? kernel?.readRepeatedText(cells.count, null)?.codes : null;
  const known: (number | bigint | null | undefined)[] = [];
  for (const row of output.odd) {
    const isEmpty = cells.ends[row] <= cells.starts[row];
    const value = isEmpty ? null : codes ? (known[codes[row]] ??= valueOf(row)) : valueOf(row);
    if (value === null) output.add(row);
    else output.set(row, value);
  }
}

type TextReader = (start: number, end: number) => number | bigint | null;

/** Reads each odd row's text, less its padding, by `valueOf`, which gives null for text that does not fit. */
function readText(
  cells: Cells,
  output: NumberOutput,
  reading: ColumnReading,
  sampler: TypeSampler,
  valueOf: TextReader,
): void {
  const { bytes, starts, ends } = cells;
  readOdd(cells, output, (row) => {
    // Under a chosen type, a cell that fits and has no padding has nothing to teach the sampler.
    const isBare = reading.isChosen && bytes[starts[row]] > SPACE && bytes[ends[row] - 1] > SPACE;
    const plain = isBare ? valueOf(starts[row], ends[row]) : null;
    if (plain !== null) return plain;
    if (sampler.see(cells, row) & NULL_WORD) return null;
    const value = valueOf(sampler.cell.start, sampler.cell.end);
    if (value === null) sampler.parseError(cells, row);
    return value;
  });
}

function convertDetected(cells: Cells, type: NumberType, reading: ColumnReading, sampler: TypeSampler): Column {
  const { order, latestYear, keepsClock = false, region = null } = reading;
  const isDate = type.kind === "Date";
  const read = kernel?.readNumbers(isDate ? "Dates" : "Datetimes", cells.count, Number(keepsClock));
  const output = new NumberOutput(cells.count, read);
  const needed = order === "dmy" ? DAY_FIRST : order === "mdy" ? MONTH_FIRST : ANY_DATE;
  const forbidden = (isDate ? HAS_TIME : 0) | (order === null ? TWO_WAYS : 0);
  const { date } = sampler.cell;
  readOdd(cells, output, (row) => {
    const kind = sampler.see(cells, row);
    if (kind & NULL_WORD) return null;
    const offset = keepsClock ? 0 : date.zone ? zoneOffset(date.zone, region) : date.offset;
    if ((kind & needed) === 0 || (kind & forbidden) !== 0 || isUndated(kind) || Number.isNaN(offset)) {
      sampler.parseError(cells, row);
      return null;
    }
    const days = date.days(order, latestYear);
    return isDate ? days : joinDatetime(days, date.time - offset * 60 * MICROS_PER_SECOND);
  });
  return output.finish(type);
}

/** With the user's own strftime pattern. */
function convertFormatted(
  cells: Cells,
  type: NumberType,
  format: string,
  reading: ColumnReading,
  sampler: TypeSampler,
): Column {
  const output = new NumberOutput(cells.count);
  const parser = dateParser(format);
  if (typeof parser === "string") throw new UnreadableFile(`cannot be read with the date format ${format}: ${parser}.`);
  readText(cells, output, reading, sampler, (start, end) => {
    if (!parser.read(cells.bytes, start, end)) return null;
    if (type.kind === "Date") return parser.writtenDays;
    return type.kind === "Datetime" ? joinDatetime(parser.days, parser.time) : parser.time;
  });
  return output.finish(type);
}

function convertClocks(cells: Cells, type: NumberType, reading: ColumnReading, sampler: TypeSampler): Column {
  const meaning = type.kind === "Time" ? "time" : reading.dateFormat === null ? "duration" : "stopwatch";
  const read =
    meaning === "stopwatch" ? undefined : kernel?.readNumbers("Clocks", cells.count, Number(meaning === "time"));
  const output = new NumberOutput(cells.count, read);
  readText(cells, output, reading, sampler, (start, end) => readClock(decodeText(cells.bytes, start, end), meaning));
  return output.finish(type);
}

/** Numbers that count days or seconds. */
function convertCounts(
  cells: Cells,
  type: NumberType,
  name: EpochName,
  reading: ColumnReading,
  sampler: TypeSampler,
): Column {
  const valueOf = (count: number): number | null => {
    const micros = fromEpoch(count, EPOCHS[name]);
    return micros !== null && type.kind === "Date" ? Math.floor(micros / MICROS_PER_DAY) : micros;
  };
  const output = new NumberOutput(cells.count);
  readText(cells, output, reading, sampler, (start, end) => {
    const text = decodeText(cells.bytes, start, end);
    return /^-?\d+([.,]\d+)?$/.test(text) ? valueOf(Number(text.replace(",", "."))) : null;
  });
  return output.finish(type);
}

/** For a Date, Datetime, Time or Duration. */
export function convertDates(cells: Cells, type: NumberType, reading: ColumnReading, sampler: TypeSampler): Column {
  const { dateFormat, epoch } = reading;
  if (type.kind === "Duration" && dateFormat === STOPWATCH_FORMAT) return convertClocks(cells, type, reading, sampler);
  if (dateFormat !== null) return convertFormatted(cells, type, dateFormat, reading, sampler);
  if (type.kind === "Time" || type.kind === "Duration") return convertClocks(cells, type, reading, sampler);
  return epoch ? convertCounts(cells, type, epoch, reading, sampler) : convertDetected(cells, type, reading, sampler);
}

/** The first edition of the rules reads no duration where errors are ignored, and stored queries keep those nulls. */
export function nullsDurations({ type, rules, ignoresErrors }: ColumnReading): boolean {
  return type.kind === "Duration" && rules < 2 && ignoresErrors;
}
