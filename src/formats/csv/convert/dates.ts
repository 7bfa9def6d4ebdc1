import { UnreadableFile } from "../../../io/errors";
import { joinDatetime } from "../../../table/calendar";
import type { Column } from "../../../table/column";
import { dateParser } from "../../../table/strptime";
import { DATE, DATETIME } from "../../../table/types";
import type { Cells } from "../cells";
import { kernel } from "../kernel/kernel";
import { ANY_DATE, DAY_FIRST, HAS_TIME, MONTH_FIRST, NULL_WORD, TWO_WAYS } from "../values/kind";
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

export function convertDates(cells: Cells, reading: ColumnReading, sampler: TypeSampler): Column {
  const isDate = reading.type.kind === "Date";
  const output = new NumberOutput(cells.count, kernel?.readNumbers(isDate ? "Dates" : "Datetimes", cells.count));
  const needed = reading.order === "dmy" ? DAY_FIRST : reading.order === "mdy" ? MONTH_FIRST : ANY_DATE;
  const forbidden = (isDate ? HAS_TIME : 0) | (reading.order === null ? TWO_WAYS : 0);
  const { date } = sampler.cell;
  readOdd(cells, output, (row) => {
    const kind = sampler.see(cells, row);
    if (kind & NULL_WORD) return null;
    if ((kind & needed) !== 0 && (kind & forbidden) === 0)
      return isDate ? date.days(reading.order) : joinDatetime(date.days(reading.order), date.time);
    sampler.parseError(cells, row);
    return null;
  });
  return output.finish(isDate ? DATE : DATETIME);
}

/** With the user's own strftime pattern. */
export function convertFormatted(cells: Cells, reading: ColumnReading, format: string, sampler: TypeSampler): Column {
  const output = new NumberOutput(cells.count);
  const parser = dateParser(format);
  if (typeof parser === "string") throw new UnreadableFile(`cannot be read with the date format ${format}: ${parser}.`);
  readOdd(cells, output, (row) => {
    if (sampler.see(cells, row) & NULL_WORD) return null;
    if (parser.read(cells.bytes, sampler.cell.start, sampler.cell.end))
      return reading.type.kind === "Date" ? parser.writtenDays : joinDatetime(parser.days, parser.time);
    sampler.parseError(cells, row);
    return null;
  });
  return output.finish(reading.type.kind === "Date" ? DATE : DATETIME);
}
