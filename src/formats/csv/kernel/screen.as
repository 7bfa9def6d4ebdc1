import { BASES, byteAt, BYTES, get, MINUS, ODD, set, SPACE, ZERO } from "./memory";

// The twins of the plain loops in screen/: rows that may not be data, and the sums that prove totals.

export const WORD_FILTER = memory.data(1 << 13, 16);
export const USUAL_STARTS = memory.data(256, 16);
export const LABEL_COLUMNS = memory.data(64 * 4, 16);

const COLON = 0x3a;
const OPENING_BRACKET = 0x28;
const HIGH_BITS: u64 = 0x8080808080808080;

/** The high bit of each byte that is not a letter, which is one below 0x41. */
@inline
function nonLetters(word: u64): u64 {
  return ~(((word & ~HIGH_BITS) + 0x3f3f3f3f3f3f3f3f) | word) & HIGH_BITS;
}

@inline
function hashOf(word: u64): u32 {
  const folded = word | 0x2020202020202020;
  const low = <u32>folded;
  return ((<u32>(folded >> 32) * 0x2545f491) ^ low ^ (low >> 15)) * 0x61c88647;
}

@inline
function bitAt(bit: u32): i32 {
  return <i32>load<u8>(WORD_FILTER + (bit >> 3)) >> (bit & 7);
}

/** In its lowest bit. No branch depends on a cell, since none could be predicted. */
@inline
function holds(hash: u32): i32 {
  return bitAt(hash >> 16) & bitAt(hash & 0xffff);
}

@inline
function textStart(start: i32, end: i32, quote: i32): i32 {
  const first = byteAt(start);
  return start + (i32(start < end) & (i32(first == quote) | i32(first == SPACE)));
}

/** Lists the rows that stand out. A column of -1 is not looked at. */
export function findStandingOut(
  marks: usize,
  count: i32,
  quote: i32,
  labelCount: i32,
  keyColumn: i32,
  probeColumn: i32,
  headerHash: u32,
): i32 {
  let found = 0;
  for (let row = 0; row < count; row++) {
    const ends = marks + (get(BASES, row) << 2);
    let standsOut = 0;
    if (probeColumn >= 0) {
      const end = get(ends, probeColumn + 1);
      const start = textStart(get(ends, probeColumn) + 1, end, quote);
      standsOut = i32(start >= end) | i32(byteAt(start) == quote) | i32(load<u8>(USUAL_STARTS + byteAt(start)) == 0);
    }
    if (keyColumn >= 0 && keyColumn != probeColumn) {
      const end = get(ends, keyColumn + 1);
      const start = textStart(get(ends, keyColumn) + 1, end, quote);
      standsOut |= i32(start >= end) | i32(byteAt(start) == quote);
    }
    for (let label = 0; label < labelCount; label++) {
      const column = get(LABEL_COLUMNS, label);
      const end = get(ends, column + 1);
      const start = textStart(get(ends, column) + 1, end, quote);
      const head = load<u64>(start, BYTES);
      const headBytes = min(<i32>(ctz(nonLetters(head)) >> 3), max(0, end - start));
      const hash = hashOf(head & select<u64>(-1, ((<u64>1) << (headBytes << 3)) - 1, headBytes == 8));
      standsOut |= holds(hash) | i32(hash == headerHash);
      const closing = <i32>load<u8>(end, BYTES - 1);
      const last = end - (i32(end > start) & (i32(closing == quote) | i32(closing == COLON)));
      const tail = load<u64>(last, BYTES - 8);
      const tailBytes = min(<i32>(clz(nonLetters(tail)) >> 3), last - start);
      standsOut |= i32(tailBytes > 0) & holds(hashOf(tail >> (64 - (tailBytes << 3))));
    }
    if (standsOut & 1) set(ODD, found++, row);
  }
  return found;
}

export function sumAmounts(marks: usize, column: i32, mark: i32, from: i32, to: i32): f64 {
  let sum: f64 = 0;
  for (let row = from; row < to; row++) {
    const ends = marks + ((get(BASES, row) + column) << 2);
    const end = get(ends, 1);
    let units: f64 = 0;
    let scale: f64 = 1;
    let step: f64 = 1;
    let sign: f64 = 1;
    for (let at = get(ends, 0) + 1; at < end; at++) {
      const byte = byteAt(at);
      if (<u32>(byte - ZERO) <= 9) {
        units = units * 10 + <f64>(byte - ZERO);
        scale *= step;
      } else if (byte == mark) {
        if (at + 1 < end && <u32>(byteAt(at + 1) - ZERO) <= 9) step = 10;
      } else if (byte == MINUS || byte == OPENING_BRACKET || (byte == 0x92 && byteAt(at - 1) == 0x88)) {
        sign = -1;
      }
    }
    sum += (sign * units) / scale;
  }
  return sum;
}
