import { daysFromCivil, joinDatetime } from "../../table/calendar";
import type { Column } from "../../table/column";
import { dateParser } from "../../table/strptime";
import { MINUS, ZERO } from "../ascii";
import type { Cells } from "../cells";
import { UnreadableFile } from "../limits";
import { DATE, DAY_FIRST, HAS_TIME, MONTH_FIRST, NULL_WORD, TWO_WAYS } from "../values/kind";
import { NumberOutput, roomForOddRows } from "./output";
import type { ColumnReading, Witness } from "./witness";

/** Negative if either byte is not a digit. */
function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return (tens | ones | (9 - tens) | (9 - ones)) < 0 ? -10_000 : tens * 10 + ones;
}

const ISO_DATE_LENGTH = 10;
const NO_LENGTH = -2;

/** The day before each month's first, for the years that most data falls in. */
const FIRST_YEAR = 1900;
const MONTH_STARTS = Int32Array.from(
  { length: 200 * 12 + 1 },
  (_, i) => daysFromCivil(FIRST_YEAR + Math.floor(i / 12), (i % 12) + 1, 1) - 1,
);

function readIsoDates(
  { bytes, count, starts, ends }: Cells,
  length: number,
  values: Float64Array,
  odd: Int32Array,
): number {
  let oddCount = 0;
  let isSeen = false;
  for (let row = 0; row < count; row++) {
    const start = starts[row];
    if (ends[row] - start === length && bytes[start + 4] === MINUS && bytes[start + 7] === MINUS) {
      const month = twoDigits(bytes, start + 5);
      const place = (twoDigits(bytes, start) * 100 + twoDigits(bytes, start + 2) - FIRST_YEAR) * 12 + month - 1;
      const day = twoDigits(bytes, start + 8);
      const isKnownMonth = month >= 1 && month <= 12 && place >= 0 && place < MONTH_STARTS.length - 1;
      if (isKnownMonth && day >= 1 && MONTH_STARTS[place] + day <= MONTH_STARTS[place + 1]) {
        values[row] = MONTH_STARTS[place] + day;
        if (isSeen) continue;
        isSeen = true;
      }
    }
    odd[oddCount++] = row;
  }
  return oddCount;
}

export function convertDates(cells: Cells, reading: ColumnReading, witness: Witness): Column {
  const { count, starts, ends } = cells;
  const output = new NumberOutput(count);
  const isDate = reading.type === "Date";
  const needed = reading.order === "dmy" ? DAY_FIRST : reading.order === "mdy" ? MONTH_FIRST : DATE;
  const forbidden = (isDate ? HAS_TIME : 0) | (reading.order === null ? TWO_WAYS : 0);
  const date = witness.cell.date;
  const odd = roomForOddRows(count);
  const oddCount = readIsoDates(cells, isDate ? ISO_DATE_LENGTH : NO_LENGTH, output.values, odd);
  for (let i = 0; i < oddCount; i++) {
    const row = odd[i];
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
