import { daysFromCivil, MICROS_PER_DAY, MICROS_PER_SECOND } from "./calendar";

// The ways in which programs write a date as one number.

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
