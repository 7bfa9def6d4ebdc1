import { daysFromCivil, isRealDate, MICROS_PER_DAY } from "../../../table/calendar";
import { decodeText } from "../../../table/column";
import { type EpochName, EPOCHS, fromEpoch } from "../../../table/epochs";
import type { Cells } from "../cells";
import type { LineText } from "../rows";

// Dates that are written as plain numbers.

export type NumberForm = "%Y%m%d" | "%Y%m%d%H%M" | "%Y%m%d%H%M%S" | Exclude<EpochName, "excel1904">;

/** What a column's first cells would be as dates, if all of them have one form. */
export interface DateNumbers {
  form: NumberForm;
  first: LineText;
  /** The earliest and the latest, in days from 1970. */
  from: number;
  to: number;
  distinct: number;
  /** They rise or fall by more than 1 at some step, and never turn. */
  isLikeLog: boolean;
  /** Such as `0` or `99999999`, which stand in for a missing date. */
  blanks: string[];
}

const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:(?:[01]\d|2[0-3])[0-5]\d([0-5]\d)?)?$/;
const COUNT_DIGITS = new Map<number, Exclude<NumberForm, `%${string}`>>([
  [5, "excel"],
  [9, "s"],
  [10, "s"],
  [12, "ms"],
  [13, "ms"],
  [16, "us"],
]);

export function asDate(text: string): [form: NumberForm, days: number] | null {
  const [, year, month, day, second] = COMPACT.exec(text) ?? [];
  if (year && isRealDate(Number(year), Number(month), Number(day))) {
    const form = second ? "%Y%m%d%H%M%S" : text.length > 8 ? "%Y%m%d%H%M" : "%Y%m%d";
    return [form, daysFromCivil(Number(year), Number(month), Number(day))];
  }
  const form = COUNT_DIGITS.get(/^([1-9]\d*)(?:[.,]\d+)?$/.exec(text)?.[1].length ?? 0);
  const micros = form && fromEpoch(Number(text.replace(",", ".")), EPOCHS[form]);
  return form && micros ? [form, micros / MICROS_PER_DAY] : null;
}

export function sampleDateNumbers({ bytes, starts, ends, lines, count }: Cells): DateNumbers | null {
  const [days, steps, blanks] = [new Set<number>(), new Set<number>(), new Set<string>()];
  let form: NumberForm | null = null;
  let first: LineText | null = null;
  let last = NaN;
  for (let row = 0; row < count; row++) {
    if (ends[row] <= starts[row]) continue;
    const text = decodeText(bytes, starts[row], ends[row]).trim();
    if (/^(0+|9{8}|-1)$/.test(text)) blanks.add(text);
    else if (/\d/.test(text)) {
      const date = asDate(text);
      if (date === null || date[0] !== (form ??= date[0])) return null;
      first ??= { line: lines[row], text };
      days.add(date[1]);
      const value = Number.parseFloat(text);
      if (Math.abs(value - last) > 1) steps.add(Math.sign(value - last));
      last = value;
    } else if (text.length > 4) return null;
  }
  const [from, to] = [Math.min(...days), Math.max(...days)];
  return (
    form && first && { form, first, from, to, distinct: days.size, isLikeLog: steps.size === 1, blanks: [...blanks] }
  );
}
