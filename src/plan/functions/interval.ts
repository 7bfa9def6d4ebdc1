import { MICROS_PER_DAY } from "../../table/calendar";

export interface Interval {
  unit: "months" | "weeks" | "micros";
  count: number;
}

const UNITS = new Map<string, [family: Interval["unit"], size: number]>([
  ["ns", ["micros", 0.001]],
  ["us", ["micros", 1]],
  ["ms", ["micros", 1000]],
  ["s", ["micros", 1e6]],
  ["m", ["micros", 6e7]],
  ["h", ["micros", 36e8]],
  ["d", ["micros", MICROS_PER_DAY]],
  ["w", ["weeks", 1]],
  ["mo", ["months", 1]],
  ["q", ["months", 3]],
  ["y", ["months", 12]],
]);

/** Reads Polars' spelling of a period, such as `1h30m`, or says what is wrong with it. */
export function parseInterval(text: string): Interval | string {
  const advice = `cannot read the period ${JSON.stringify(text)}; write one such as 15m, 6h, 1d, 1w, 1mo, 1q or 1y`;
  if (!/^(\d+[a-z]+)+$/.test(text)) return advice;
  const families = new Set<Interval["unit"]>();
  let count = 0;
  for (const [, digits, name] of text.matchAll(/(\d+)([a-z]+)/g)) {
    const unit = UNITS.get(name);
    if (unit === undefined) return advice;
    if (Number(digits) > 0) families.add(unit[0]);
    count += Number(digits) * unit[1];
  }
  const [family] = families;
  if (family === undefined || count > Number.MAX_SAFE_INTEGER) return advice;
  if (families.size > 1) return `cannot mix months, weeks and shorter units in the period ${text}`;
  return { unit: family, count: Math.max(1, Math.floor(count)) };
}
