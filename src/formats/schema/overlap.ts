import { type Column, valueAt } from "../../table/column";

// Whether two files share rows as exports of overlapping periods do. Files can also share rows by chance, or because
// they are snapshots in which some rows did not change, and neither is worth a warning.

/** Every row of a file, for comparing with another's. */
export interface HashedRows {
  hashes: Float64Array;
  /** The values of some date columns, with NaN for null. */
  dates: Float64Array[];
  /** About how many bits it takes to tell one of its rows; see `bitsPerRow`. */
  bits: number;
}

export interface Overlap {
  /** The earlier file and the later. */
  paths: [string, string];
  count: number;
}

/** Some rows change between two exports, as when a payment clears. */
const LEAST_SHARE = 0.8;
/** With fewer bits than this in common, chance will do as the cause. */
const TELLING_BITS = 14;
const SAMPLED_ROWS = 32;

/** A rough measure of how unlikely two rows are to be equal by chance: amounts tell much, and words little. */
export function bitsPerRow(columns: Column[], length: number): number {
  const rows = Math.min(length, SAMPLED_ROWS);
  let bits = 0;
  for (const column of columns) {
    const isAmount = column.type.kind === "Int64" || column.type.kind === "Float64";
    for (let row = 0; row < rows; row++) {
      const value = valueAt(column, row);
      if (value === null) continue;
      const size = Math.log2(Math.abs(Number(value)) + 2) + (column.type.kind === "Float64" ? 6 : 0);
      bits += isAmount ? Math.min(20, size || 0) : column.type.kind === "Boolean" ? 1 : 3;
    }
  }
  return bits / rows || 0;
}

/** The first place whose hash is not below this one. */
function placeOf(sorted: Float64Array, hash: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < hash) low = middle + 1;
    else high = middle;
  }
  return low;
}

function distinctCount(sorted: Float64Array): number {
  return sorted.reduce((count, hash, at) => count + Number(hash !== sorted[at - 1]), 0);
}

/** A row that one has twice and the other three times counts twice. */
function countShared(a: Float64Array, b: Float64Array): { count: number; distinct: number } {
  let [count, distinct, last] = [0, 0, NaN];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i] < b[j]) i++;
    else if (a[i] > b[j]) j++;
    else {
      if (a[i] !== last) distinct++;
      last = a[i++];
      count++;
      j++;
    }
  }
  return { count, distinct };
}

/** Whether the shared rows are the end of one file and the start of the other, or all of one and a run of the other. */
function isOneRun(a: Float64Array, b: Float64Array, count: number): boolean {
  const [inA, inB] = [a, b].map((own, side) => {
    const other = (side === 0 ? b : a).toSorted();
    const isShared = Uint8Array.from(own, (hash) => Number(other[placeOf(other, hash)] === hash));
    const [first, last] = [isShared.indexOf(1), isShared.lastIndexOf(1)];
    // This is more than `count` where a row repeats more often here than in the other file.
    const found = isShared.reduce((sum, one) => sum + one, 0);
    // A file may start or end with a row of its own, such as a balance.
    const slack = count * (1 - LEAST_SHARE) + (count > 1 ? 1 : 0);
    return {
      isDense: found >= (last - first + 1) * LEAST_SHARE && count + 2 >= found * LEAST_SHARE,
      starts: first <= slack,
      ends: own.length - 1 - last <= slack,
    };
  });
  return inA.isDense && inB.isDense && (inA.starts || inB.starts) && (inA.ends || inB.ends);
}

/** Whether one's last `count` rows are the other's first, in the same order. */
function continues(earlier: Float64Array, later: Float64Array, count: number): boolean {
  return earlier.subarray(earlier.length - count).every((hash, at) => hash === later[at]);
}

/** Whether the shared rows are nearly all that either has for the period that both cover, in whatever order. */
function fillsPeriod(a: Float64Array, b: Float64Array, count: number): boolean {
  const least = (dates: Float64Array): number => dates.reduce((min, date) => (date < min ? date : min), Infinity);
  const most = (dates: Float64Array): number => dates.reduce((max, date) => (date > max ? date : max), -Infinity);
  const [from, to] = [Math.max(least(a), least(b)), Math.min(most(a), most(b))];
  const within = (dates: Float64Array): number =>
    dates.reduce((sum, date) => sum + Number(date >= from && date <= to), 0);
  return from <= to && count >= Math.max(within(a), within(b)) * LEAST_SHARE;
}

/** How many rows two files share, or 0 if they do not overlap. */
export function overlapOf(a: HashedRows, b: HashedRows): number {
  const sorted = [a.hashes.toSorted(), b.hashes.toSorted()];
  const { count, distinct } = countShared(sorted[0], sorted[1]);
  const bits = Math.min(a.bits, b.bits);
  const [isDated, isTelling] = [a.dates.length > 0, bits >= TELLING_BITS];
  const hasFewPossibleRows = sorted.some((own) => distinctCount(own) < own.length * (isTelling ? 0.3 : 0.7));
  if (hasFewPossibleRows || distinct * bits < TELLING_BITS * (isDated || distinct > 1 ? 1 : 2)) return 0;
  const isOverlap =
    isDated || isTelling
      ? isOneRun(a.hashes, b.hashes, count) || a.dates.some((dates, at) => fillsPeriod(dates, b.dates[at], count))
      : continues(a.hashes, b.hashes, count) ||
        continues(b.hashes, a.hashes, count) ||
        (distinct * bits >= TELLING_BITS * 3 && isOneRun(a.hashes, b.hashes, count));
  return isOverlap ? count : 0;
}

/** Gives a row's second and third time in one file hashes of their own. They stay in row order. */
function numbered(hashes: Float64Array): Float64Array {
  const sorted = hashes.toSorted();
  if (distinctCount(sorted) === sorted.length) return hashes;
  const times = new Uint32Array(sorted.length);
  return hashes.map((hash) => hash - times[placeOf(sorted, hash)]++);
}

export interface Repeats {
  count: number;
  /** For each file, the places of its rows that are among the first repeats. */
  firstRows: number[][];
}

/** The rows that go if each is counted as often as the one file that has it most. Up to `listed` are named. */
export function findRepeats(files: HashedRows[], listed: number): Repeats {
  const lists = files.map(({ hashes }) => numbered(hashes));
  const all = new Float64Array(lists.reduce((sum, { length }) => sum + length, 0));
  lists.reduce((at, list) => (all.set(list, at), at + list.length), 0);
  const count = all.length - distinctCount(all.sort());
  const isSeen = new Uint8Array(all.length);
  let wanted = Math.min(count, listed);
  const firstRows = lists.map((list) => {
    const rows: number[] = [];
    for (let row = 0; row < list.length && rows.length < wanted; row++) {
      const place = placeOf(all, list[row]);
      if (isSeen[place]) rows.push(row);
      isSeen[place] = 1;
    }
    wanted -= rows.length;
    return rows;
  });
  return { count, firstRows };
}
