import { MICROS_PER_SECOND } from "../../../../table/calendar";
import { formatTime } from "../../../../table/format";

const EXACT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 15 });
const ROUNDED = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });
const SMALL = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 5 });
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 5 });

const isExtreme = (value: number): boolean => Math.abs(value) >= 1e15 || (value !== 0 && Math.abs(value) < 1e-6);
const scientific = (value: number): string => Number(value.toPrecision(13)).toExponential();

/** Rounded for reading. */
export function amountLabel(value: number): string {
  if (isExtreme(value)) return scientific(value);
  return (Math.abs(value) < 100 ? SMALL : ROUNDED).format(value + 0);
}

/** A place on an axis, in full. One of four digits may be a year, so it has no comma. */
export function positionLabel(value: number): string {
  if (isExtreme(value)) return scientific(value);
  const text = EXACT.format(value + 0);
  return Math.abs(value) < 10_000 ? text.replace(",", "") : text;
}

/** The least of 1, 2 or 5 times a power of ten that cuts the range into at most `most` parts. */
export function roundStep(low: number, high: number, most: number): number {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const least = Math.max(high / most - low / most, size * 1e-12) || 1;
  const exponent = Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`)).find((step) => step >= least) ?? least;
}

/** `index * step`, without the stray last digits. */
export function multiple(index: number, step: number): number {
  return Number((index * step).toPrecision(15));
}

export interface Ticks {
  values: number[];
  /** The range, widened to the next tick where that wastes little space. */
  domain: [number, number];
  label: (value: number) => string;
}

export function ticksFor([low, high]: [number, number], most: number, isWhole: boolean): Ticks {
  const space = low === high ? Math.abs(low) / 10 || 1 : 0;
  const step = Math.max(roundStep(low - space, high + space, Math.max(2, most)), isWhole ? 1 : 0);
  const first = Math.floor((low === 0 ? 0 : low - space) / step + 1e-9);
  const last = Math.ceil((high + space) / step - 1e-9);
  const values = Array.from({ length: last - first + 1 }, (_, index) => multiple(first + index, step));
  const size = Math.max(Math.abs(low), Math.abs(high));
  const isCompact = size >= 10_000 && !isExtreme(size) && step >= Math.max(100, size / 1000);
  const widen = (end: number, tick: number): number =>
    space > 0 || Math.abs(tick - end) <= (high - low) / 6 ? tick : end;
  const snug: Ticks["domain"] = [widen(low, values[0]), widen(high, values[values.length - 1])];
  const inside = values.filter((value) => value >= snug[0] && value <= snug[1]);
  const isSnug = inside.length > 2 || !values.every(Number.isFinite);
  return {
    values: isSnug ? inside : values,
    domain: isSnug ? snug : [values[0], values[values.length - 1]],
    label: isCompact ? (value) => COMPACT.format(value) : positionLabel,
  };
}

/** Hours since midnight, as a clock shows them. */
export function clockLabel(hours: number): string {
  return formatTime(Math.max(0, Math.round(hours * 3600 * MICROS_PER_SECOND))).replace(/:00$/, "");
}
