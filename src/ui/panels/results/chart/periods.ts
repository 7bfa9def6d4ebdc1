/** A span of the calendar. Moments here are milliseconds since 1970, with no time zone. */
export interface Period {
  name: string;
  /** As `dt.truncate` takes it. */
  every: string;
  /** Exact, unless it is counted in months. */
  milliseconds: number;
  months: number;
}

export const DAY = 86_400_000;
const MONTH = (365.2425 * DAY) / 12;
const FIRST_MONDAY = 4 * DAY;

const fixed = (name: string, every: string, milliseconds: number): Period => ({ name, every, milliseconds, months: 0 });
const monthly = (name: string, months: number): Period => ({
  name,
  every: `${months}mo`,
  milliseconds: months * MONTH,
  months,
});

/** From the shortest. */
export const PERIODS = [
  fixed("second", "1s", 1000),
  fixed("minute", "1m", 60_000),
  fixed("10 minutes", "10m", 600_000),
  fixed("hour", "1h", 3_600_000),
  fixed("day", "1d", DAY),
  fixed("week", "1w", 7 * DAY),
  monthly("month", 1),
  monthly("quarter", 3),
  monthly("year", 12),
  monthly("10 years", 120),
  monthly("100 years", 1200),
];

/** The shortest period of which at most `most` cover the span. */
export function periodToFit(span: number, most: number, shortest: string | null): Period {
  const first = Math.max(
    0,
    PERIODS.findIndex(({ name }) => name === shortest),
  );
  return PERIODS.slice(first).find(({ milliseconds }) => span / milliseconds < most) ?? PERIODS[PERIODS.length - 1];
}

function starts({ milliseconds, months }: Period, moment: number): boolean {
  if (months === 0) return (moment - FIRST_MONDAY) % milliseconds === 0;
  const date = new Date(moment);
  return moment % DAY === 0 && date.getUTCDate() === 1 && date.getUTCMonth() % months === 0;
}

/** The longest period, up to a year, that all the moments start: month for the firsts of months. */
export function grainOf(moments: number[]): Period | undefined {
  const longest = moments.length > 1 ? 366 * DAY : DAY;
  return PERIODS.findLast((period) => period.milliseconds <= longest && moments.every((at) => starts(period, at)));
}

/** The start of every period from the one that starts at `first` to the one at `last`. */
export function periodStarts(first: number, last: number, { milliseconds, months }: Period): number[] {
  const found: number[] = [];
  for (const date = new Date(first); date.getTime() <= last;) {
    found.push(date.getTime());
    if (months > 0) date.setUTCMonth(date.getUTCMonth() + months);
    else date.setTime(date.getTime() + milliseconds);
  }
  return found;
}

/** `Mar 2024` for a month, `4 Mar 2024 09:30` for a minute; with no period, as exactly as the moment needs. */
export function momentLabel(moment: number, period: Period | null): string {
  const date = new Date(moment);
  const year = String(date.getUTCFullYear());
  const month = `${date.toUTCString().split(" ")[2]} ${year}`;
  if (period?.months === 1) return month;
  if (period?.months === 3) return `Q${date.getUTCMonth() / 3 + 1} ${year}`;
  if (period && period.months > 0) return year;
  const day = `${date.getUTCDate()} ${month}`;
  if (period ? period.milliseconds >= DAY : moment % DAY === 0) return day;
  const clock = date.toISOString().split("T")[1];
  return `${day} ${clock.replace(/(:00)?\.000Z$|Z$/, "")}`;
}
