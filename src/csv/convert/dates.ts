import { joinDatetime } from "../../table/calendar";
import type { Column } from "../../table/column";
import { dateParser } from "../../table/strptime";
import type { Cells } from "../cells";
import { kernel } from "../kernel/kernel";
import { UnreadableFile } from "../limits";
import { DATE, DAY_FIRST, HAS_TIME, MONTH_FIRST, NULL_WORD, TWO_WAYS } from "../values/kind";
import { NumberOutput } from "./output";
import type { ColumnReading, Witness } from "./witness";

export function convertDates(cells: Cells, reading: ColumnReading, witness: Witness): Column {
  const { count, starts, ends } = cells;
  const isDate = reading.type === "Date";
  const output = new NumberOutput(count, kernel?.readNumbers(isDate ? "Dates" : "Datetimes", count));
  const needed = reading.order === "dmy" ? DAY_FIRST : reading.order === "mdy" ? MONTH_FIRST : DATE;
  const forbidden = (isDate ? HAS_TIME : 0) | (reading.order === null ? TWO_WAYS : 0);
  const date = witness.cell.date;
  for (const row of output.odd) {
    const kind = ends[row] > starts[row] ? witness.see(cells, row) : NULL_WORD;
    if (kind & NULL_WORD) {
      output.add(row);
    } else if ((kind & needed) === 0 || (kind & forbidden) !== 0) {
      witness.misfit(cells, row);
      output.add(row);
    } else {
      output.set(row, isDate ? date.days(reading.order) : joinDatetime(date.days(reading.order), date.time));
    }
  }
  return output.finish(isDate ? "Date" : "Datetime");
}

/** With the user's own strftime pattern. */
export function convertFormatted(cells: Cells, reading: ColumnReading, format: string, witness: Witness): Column {
  const output = new NumberOutput(cells.count);
  const parser = dateParser(format);
  if (typeof parser === "string") throw new UnreadableFile(`cannot be read with the date format ${format}: ${parser}.`);
  for (let row = 0; row < cells.count; row++) {
    if (cells.ends[row] <= cells.starts[row] || witness.see(cells, row) & NULL_WORD) {
      output.add(row);
    } else if (parser.read(cells.bytes, witness.cell.start, witness.cell.end)) {
      output.set(row, reading.type === "Date" ? parser.days : joinDatetime(parser.days, parser.time));
    } else {
      witness.misfit(cells, row);
      output.add(row);
    }
  }
  return output.finish(reading.type === "Date" ? "Date" : "Datetime");
}
