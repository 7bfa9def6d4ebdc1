import type { Allocator } from "../../table/allocator";
import type { Bitmap } from "../../table/bitmap";
import {
  type BooleanColumn,
  type Column,
  type NumberColumn,
  type Strings,
  type TextColumn,
  textColumn,
  type WideColumn,
} from "../../table/column";
import { takeStrings, viewOf } from "../../table/take";
import { floatsOf } from "../kernels/kernel";
import { keyColumn } from "./row-encoding";

// Keys as pairs of 32-bit words, which are quick to hash and compare.

/** The longest text that fits in two words beside its length. */
export const SHORT_TEXT = 7;
/** Marker values for the second word. No float has them once NaN is canonical, and no short text does. */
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

// Indexed by a text's length. The last entry is for long texts.
const LOW_MASKS = Int32Array.of(0, 0xff, 0xffff, 0xffffff, -1, -1, -1, -1, 0);
const HIGH_MASKS = Int32Array.of(0, 0, 0, 0, 0, 0xff, 0xffff, 0xffffff, 0);
const LENGTH_WORDS = LOW_MASKS.map((_, length) => (length > SHORT_TEXT ? LONG_WORD : length << 24));

function packTexts(view: DataView, offsets: Int32Array, count: number, words: Int32Array): void {
  for (let entry = 0; entry < count; entry++) {
    const start = offsets[entry];
    const length = Math.min(offsets[entry + 1] - start, SHORT_TEXT + 1);
    words[2 * entry] = view.getInt32(start, true) & LOW_MASKS[length];
    words[2 * entry + 1] = (view.getInt32(start + 4, true) & HIGH_MASKS[length]) | LENGTH_WORDS[length];
  }
}

function packNulls(validity: Bitmap, words: Int32Array): void {
  for (let row = 0; 2 * row < words.length; row++) {
    if (((validity[row >> 3] >> (row & 7)) & 1) === 1) continue;
    words[2 * row] = 0;
    words[2 * row + 1] = NULL_WORD;
  }
}

/** Two words for each entry of a column without codes. The second of a long text's is `LONG_WORD`. */
export function textWords(
  { strings: { offsets, bytes }, length, validity }: TextColumn,
  allocator: Allocator,
): Int32Array {
  const words = allocator.integers(2 * length);
  let whole = length;
  // The last few are too near the end to be read eight bytes at a time.
  for (; whole > 0 && offsets[whole - 1] > bytes.length - 8; whole--) {
    words[2 * whole - 2] = lowWord(bytes, offsets[whole - 1], offsets[whole]);
    words[2 * whole - 1] = highWord(bytes, offsets[whole - 1], offsets[whole]);
  }
  packTexts(viewOf(bytes), offsets, whole, words);
  if (validity !== null) packNulls(validity, words);
  return words;
}

export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash;
}

/** Two words a row: the bits of the value as a float, with one zero and one NaN. A whole number past 2^53 is rounded. */
export function floatWords(column: NumberColumn | WideColumn | BooleanColumn): Int32Array {
  const source = floatsOf(column);
  const floats = new Float64Array(source.length);
  const words = new Int32Array(floats.buffer);
  for (let row = 0; row < source.length; row++) {
    const value = source[row];
    if (value === value) floats[row] = value + 0;
    else words[2 * row + 1] = NAN_WORD;
  }
  if (column.validity !== null) packNulls(column.validity, words);
  return words;
}

function hashLongTexts({ offsets, bytes }: Strings, words: Int32Array): void {
  for (let row = 0; 2 * row < words.length; row++) {
    if (words[2 * row + 1] === LONG_WORD) words[2 * row] = hashBytes(bytes, offsets[row], offsets[row + 1]);
  }
}

function mixInto(hashes: Int32Array, words: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) hashes[row] = mix(mix(words[2 * row], words[2 * row + 1]), hashes[row]);
}

/** A hash of each row that is the same in every worker, whatever the columns' layouts. */
export function hashRows(columns: Column[], length: number, allocator: Allocator): Int32Array {
  const hashes = allocator.integers(length).fill(0);
  for (const column of columns.map(keyColumn)) {
    if (column.layout !== "text") {
      mixInto(hashes, floatWords(column));
      continue;
    }
    const strings = column.codes === null ? column.strings : takeStrings(column.strings, column.codes);
    const words = textWords(textColumn(strings, null, column.validity), allocator);
    hashLongTexts(strings, words);
    mixInto(hashes, words);
  }
  return hashes;
}
