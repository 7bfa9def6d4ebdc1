import { COLON, isDigit, SPACE } from "../../../io/ascii";
import { LABEL_WORDS } from "./labels";

// A Bloom filter of the words of labels, by which nearly every cell is passed over without being decoded.
// kernel/screen.as does the same sums.

const WORD_BYTES = 8;
/** Bytes from here on count as letters. */
const FIRST_LETTER = 0x41;

function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let low = 0x20202020;
  let high = 0x20202020;
  for (let at = start; at < end; at++) {
    if (at - start < 4) low |= bytes[at] << (8 * (at - start));
    else high |= bytes[at] << (8 * (at - start - 4));
  }
  return Math.imul(Math.imul(high, 0x2545f491) ^ low ^ (low >>> 15), 0x61c88647);
}

/** The hash of up to eight letters from `start` on. */
export function firstWordHash(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && at < start + WORD_BYTES && bytes[at] >= FIRST_LETTER) at++;
  return hashOf(bytes, start, at);
}

function lastWordHash(bytes: Uint8Array, start: number, end: number): number {
  let at = end;
  while (at > start && at > end - WORD_BYTES && bytes[at - 1] >= FIRST_LETTER) at--;
  return hashOf(bytes, at, end);
}

export const WORD_FILTER = new Uint8Array(1 << 13);

const bitsOf = (hash: number): number[] => [hash >>> 16, hash & 0xffff];
const hasBit = (bit: number): boolean => (WORD_FILTER[bit >> 3] & (1 << (bit & 7))) !== 0;
const holds = (hash: number): boolean => hasBit(hash >>> 16) && hasBit(hash & 0xffff);

const encoder = new TextEncoder();
for (const word of LABEL_WORDS) {
  for (const spelling of [word, word.toUpperCase(), word[0].toUpperCase() + word.slice(1)]) {
    const bytes = encoder.encode(spelling);
    const hashes = [firstWordHash(bytes, 0, bytes.length), lastWordHash(bytes, 0, bytes.length)];
    for (const bit of hashes.flatMap(bitsOf)) WORD_FILTER[bit >> 3] |= 1 << (bit & 7);
  }
}

/** Where a field's text starts, past one quote or space. */
export function textStart(bytes: Uint8Array, start: number, end: number, quote: number): number {
  return start < end && (bytes[start] === quote || bytes[start] === SPACE) ? start + 1 : start;
}

/** Whether the text from `start` may start or end with a word of a label. */
export function mayBeLabel(bytes: Uint8Array, start: number, end: number, quote: number): boolean {
  const last = end > start && (bytes[end - 1] === quote || bytes[end - 1] === COLON) ? end - 1 : end;
  return holds(firstWordHash(bytes, start, end)) || holds(lastWordHash(bytes, start, last));
}

/** Whether the text may be a label behind marks or in spaced letters, which `mayBeLabel` does not see through. */
export function mayBeDressedLabel(bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start > 4 && bytes[start + 1] === SPACE && bytes[start + 3] === SPACE) return true;
  let at = start;
  while (at < end && bytes[at] < FIRST_LETTER && !isDigit(bytes[at])) at++;
  return at > start && at < end && holds(firstWordHash(bytes, at, end));
}
