import { type Column, valuesOf } from "../../table/column";

/** Where a column's first values lie. For text, that is their lengths. */
export interface ValueRange {
  least: number;
  median: number;
  most: number;
  /** The median distance from zero, of the values that are not zero. */
  size: number;
  /** Some of its texts. */
  words: string[];
}

const MAX_WORDS = 50;
const MICROSECONDS_A_DAY = 86_400_000_000;
/** Dates further apart than this are of different things, such as births and orders. */
const MAX_GAP_DAYS = 5 * 365;

/** Null if there is no value. Dates and datetimes are in days. */
export function rangeOf(chunks: Column[]): ValueRange | null {
  const values = chunks.flatMap(valuesOf).filter((value) => value !== null && value !== "");
  const unit = chunks.at(0)?.type.kind === "Datetime" ? MICROSECONDS_A_DAY : 1;
  const numbers = Float64Array.from(values, (value) =>
    typeof value === "string" || Array.isArray(value) ? value.length : Number(value) / unit,
  )
    .filter(Number.isFinite)
    .sort();
  if (numbers.length === 0) return null;
  const sizes = numbers.filter(Boolean).map(Math.abs).sort();
  return {
    least: numbers[0],
    median: numbers[numbers.length >> 1],
    most: numbers[numbers.length - 1],
    size: sizes.at(sizes.length >> 1) ?? 0,
    words: [...new Set(values.filter((value) => typeof value === "string"))].slice(0, MAX_WORDS),
  };
}

/** Whether two columns of like type could hold the same thing. Euros and cents, or names and codes, do not. */
export function rangesAgree(a: ValueRange, b: ValueRange, isDate: boolean): boolean {
  if (isDate) return Math.max(a.least, b.least) - Math.min(a.most, b.most) <= MAX_GAP_DAYS;
  const ratio = Math.max(a.size, b.size) / Math.min(a.size, b.size);
  if (a.words.length > 0) return a.words.some((word) => b.words.includes(word)) || ratio <= 2.5;
  const holdsMedian = (range: ValueRange, { median }: ValueRange): boolean =>
    median >= range.least && median <= range.most;
  return a.size === 0 || b.size === 0 || ratio <= 10 || (holdsMedian(a, b) && holdsMedian(b, a));
}
