import { type Allocator, HEAP, withArena } from "../../table/allocator";
import type { Bitmap } from "../../table/bitmap";
import {
  type BooleanColumn,
  type Column,
  entryCount,
  type NumberColumn,
  type TextColumn,
  textColumn,
  type WideColumn,
} from "../../table/column";
import { viewOf } from "../../table/take";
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
export function lowWord(view: DataView, start: number, end: number): number {
  let word = 0;
  for (let at = Math.min(end, start + 4) - 1; at >= start; at--) word = (word << 8) | view.getUint8(at);
  return word;
}

/** The other bytes of a short text, under its length. */
export function highWord(view: DataView, start: number, end: number): number {
  return lowWord(view, start + 4, end) | ((end - start) << 24);
}

/** Takes four bytes at a time. The last word ends with the text, and may overlap the one before it. */
export function hashLongText(view: DataView, start: number, end: number): number {
  let hash = end - start;
  for (let at = start; at < end - 4; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash ^ view.getInt32(end - 4, true);
}

// Indexed by a text's length.
const LOW_MASKS = Int32Array.of(0, 0xff, 0xffff, 0xffffff, -1, -1, -1, -1);
const HIGH_MASKS = Int32Array.of(0, 0, 0, 0, 0, 0xff, 0xffff, 0xffffff);

function packTexts(view: DataView, offsets: Int32Array, codes: Int32Array | null, words: Int32Array): void {
  const lastWhole = view.byteLength - 8;
  for (let row = 0; 2 * row < words.length; row++) {
    const entry = codes === null ? row : codes[row];
    const start = offsets[entry];
    const end = offsets[entry + 1];
    const length = end - start;
    if (length > SHORT_TEXT) {
      words[2 * row] = hashLongText(view, start, end);
      words[2 * row + 1] = LONG_WORD;
    } else if (start <= lastWhole) {
      words[2 * row] = view.getInt32(start, true) & LOW_MASKS[length];
      words[2 * row + 1] = (view.getInt32(start + 4, true) & HIGH_MASKS[length]) | (length << 24);
    } else {
      words[2 * row] = lowWord(view, start, end);
      words[2 * row + 1] = highWord(view, start, end);
    }
  }
}

function packNulls(validity: Bitmap, words: Int32Array): void {
  for (let row = 0; 2 * row < words.length; row++) {
    if (((validity[row >> 3] >> (row & 7)) & 1) === 1) continue;
    words[2 * row] = 0;
    words[2 * row + 1] = NULL_WORD;
  }
}

/** Two words a row: a short text's bytes and length, or a long one's hash and `LONG_WORD`. */
export function textWords({ strings, codes, length, validity }: TextColumn, allocator: Allocator): Int32Array {
  const words = allocator.integers(2 * length);
  packTexts(viewOf(strings.bytes), strings.offsets, codes, words);
  if (validity !== null) packNulls(validity, words);
  return words;
}

function packFloats(source: Float64Array, floats: Float64Array, words: Int32Array): void {
  for (let row = 0; row < source.length; row++) {
    const value = source[row];
    if (value === value) floats[row] = value + 0;
    else {
      words[2 * row] = 0;
      words[2 * row + 1] = NAN_WORD;
    }
  }
}

/** Two words a row: the bits of the value as a float, with one zero and one NaN. A whole number past 2^53 is rounded. */
export function floatWords(column: NumberColumn | WideColumn | BooleanColumn, allocator: Allocator = HEAP): Int32Array {
  const floats = allocator.floats(column.length);
  const words = new Int32Array(floats.buffer, floats.byteOffset, 2 * floats.length);
  packFloats(floatsOf(column), floats, words);
  if (column.validity !== null) packNulls(column.validity, words);
  return words;
}

function mixInto(hashes: Int32Array, words: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) hashes[row] = mix(words[2 * row] ^ hashes[row], words[2 * row + 1]);
}

function mixEntriesInto(hashes: Int32Array, words: Int32Array, codes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++)
    hashes[row] = mix(words[2 * codes[row]] ^ hashes[row], words[2 * codes[row] + 1]);
}

/** A hash of each row that is the same in every worker, whatever the columns' layouts. Each seed gives another. */
export function hashRows(columns: Column[], length: number, allocator: Allocator, seed = 0): Int32Array {
  const hashes = allocator.integers(length).fill(mix(seed, 1));
  for (const column of columns.map(keyColumn)) {
    withArena((arena) => {
      if (column.layout !== "text") return mixInto(hashes, floatWords(column, arena));
      const { strings, codes, validity } = column;
      if (codes === null || validity !== null || entryCount(strings) > length / 2)
        return mixInto(hashes, textWords(column, arena));
      mixEntriesInto(hashes, textWords(textColumn(strings, null, null), arena), codes);
    });
  }
  return hashes;
}
