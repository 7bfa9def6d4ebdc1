import { type Column, isValid, type Strings } from "../../table/column";
import { floatsOf } from "../kernels/kernel";

// Keys as pairs of 32-bit words, which are quick to hash and compare.

/** The longest text that fits in two words beside its length. */
export const SHORT_TEXT = 7;
/** Second words that no float has once NaN is made canonical, and no short text either. */
export const NULL_WORD = 0x7ff10000;
export const WIDE_WORD = 0x7ff20000;
export const LONG_WORD = 0x7ff30000;
const NAN_WORD = 0x7ff80000;

export function mix(low: number, high: number): number {
  const first = Math.imul(low ^ (low >>> 15), 0x85ebca6b) ^ high;
  const second = Math.imul(first ^ (first >>> 16), 0x9e3779b1);
  return second ^ (second >>> 15);
}

/** The first four bytes of a short text, the first lowest. */
export function lowWord(bytes: Uint8Array, start: number, end: number): number {
  let word = 0;
  for (let at = Math.min(end, start + 4) - 1; at >= start; at--) word = (word << 8) | bytes[at];
  return word;
}

/** The other bytes of a short text, under its length. */
export function highWord(bytes: Uint8Array, start: number, end: number): number {
  return lowWord(bytes, start + 4, end) | ((end - start) << 24);
}

const BYTE_MASKS = [0, 0xff, 0xffff, 0xffffff, -1];
const LOW_MASKS = Int32Array.from({ length: SHORT_TEXT + 1 }, (_, length) => BYTE_MASKS[Math.min(length, 4)]);
const HIGH_MASKS = Int32Array.from({ length: SHORT_TEXT + 1 }, (_, length) => BYTE_MASKS[Math.max(length - 4, 0)]);

/** Writes two words for each of the entries `first` up to `last`. Those of a long text are its length and `LONG_WORD`. */
export function packTexts(
  { offsets, bytes }: Strings,
  view: DataView,
  first: number,
  last: number,
  words: Int32Array,
): void {
  const lastRead = bytes.length - 8;
  for (let entry = first, at = 0; entry < last; entry++, at += 2) {
    const start = offsets[entry];
    const length = offsets[entry + 1] - start;
    if (length > SHORT_TEXT) {
      words[at] = length;
      words[at + 1] = LONG_WORD;
    } else if (start <= lastRead) {
      words[at] = view.getInt32(start, true) & LOW_MASKS[length];
      words[at + 1] = (view.getInt32(start + 4, true) & HIGH_MASKS[length]) | (length << 24);
    } else {
      words[at] = lowWord(bytes, start, start + length);
      words[at + 1] = highWord(bytes, start, start + length);
    }
  }
}

export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash;
}

/** Two words a row: the bits of the value as a float, with one zero and one NaN. A whole number past 2^53 is rounded. */
export function floatWords(column: Column): Int32Array {
  const source = floatsOf(column);
  const floats = new Float64Array(source.length);
  const words = new Int32Array(floats.buffer);
  for (let row = 0; row < source.length; row++) {
    const value = source[row];
    if (value === value) floats[row] = value + 0;
    else words[2 * row + 1] = NAN_WORD;
  }
  if (column.validity === null) return words;
  for (let row = 0; row < source.length; row++) {
    if (isValid(column, row)) continue;
    words[2 * row] = 0;
    words[2 * row + 1] = NULL_WORD;
  }
  return words;
}

/** A hash of each row that is the same in every worker, whatever the columns' layouts. */
export function hashRows(columns: Column[], length: number): Int32Array {
  const hashes = new Int32Array(length);
  for (const column of columns) {
    if (column.layout === "text") {
      const { codes, strings } = column;
      const { offsets, bytes } = strings;
      for (let row = 0; row < length; row++) {
        const entry = codes === null ? row : codes[row];
        hashes[row] = mix(isValid(column, row) ? hashBytes(bytes, offsets[entry], offsets[entry + 1]) : 0, hashes[row]);
      }
    } else {
      const words = floatWords(column);
      for (let row = 0; row < length; row++) hashes[row] = mix(mix(words[2 * row], words[2 * row + 1]), hashes[row]);
    }
  }
  return hashes;
}
