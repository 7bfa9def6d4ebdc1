import { daysFromCivil, isRealDate, MICROS_PER_DAY, MICROS_PER_SECOND } from "../../../table/calendar";
import { decodeText } from "../../../table/column";
import type { Cells } from "../cells";
import type { LineText } from "../rows";

// Dates that are written as plain numbers.

export const EPOCH_NAMES = ["s", "ms", "us", "excel", "excel1904"] as const;
export type EpochName = (typeof EPOCH_NAMES)[number];

/** A count is multiplied by `ticks` and rounded. Each tick is `micros` long, and they run from `start`. */
export interface Epoch {
  title: string;
  ticks: number;
  micros: number;
  /** In days from 1970. */
  start: number;
  /** The counts that are read: from `least`, up to but not including `limit`. */
  least: number;
  limit: number;
}

/** Within this many seconds of 1970, microseconds are exact in a float. */
const SAFE_SECONDS = 9e9;

const unix = (title: string, ticks: number): Epoch => {
  const limit = (SAFE_SECONDS * MICROS_PER_SECOND) / ticks;
  return { title, ticks, micros: 1, start: 0, least: -limit, limit };
};

/** A spreadsheet keeps times to the millisecond. */
const serial = (title: string, start: number, least: number): Epoch => {
  return { title, ticks: MICROS_PER_DAY / 1000, micros: 1000, start, least, limit: 125_000 };
};

export const EPOCHS: Record<EpochName, Epoch> = {
  s: unix("seconds since 1970", MICROS_PER_SECOND),
  ms: unix("milliseconds since 1970", 1000),
  us: unix("microseconds since 1970", 1),
  // Excel counts a 29 February 1900 that never was, so its days before the 61st are out by one.
  excel: serial("Excel's serial days", daysFromCivil(1899, 12, 30), 61),
  excel1904: serial("Excel's days since 1904", daysFromCivil(1904, 1, 1), 0),
};

/** Microseconds since 1970, or null if the count is out of range. */
export function fromEpoch(count: number, { ticks, micros, start, least, limit }: Epoch): number | null {
  if (count < least || count >= limit) return null;
  return (Math.floor(count * ticks + 0.5) + start * (MICROS_PER_DAY / micros)) * micros;
}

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
    const text = ends[row] > starts[row] ? decodeText(bytes, starts[row], ends[row]).trim() : "";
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
