import { byteAt, BYTES, ENDS, get, MINUS, MONTH_STARTS, ODD, set, SPACE, STARTS, VALUES, ZERO } from "./memory";

// The loops read ISO dates of 1900 to 2099 and plain clock times, and list as odd every other cell and the first of each kind.

const DATE_LENGTH = 10;
const NO_DAY = i32.MIN_VALUE;
const COLON = 0x3a;

/** More than 99 if either byte is not a digit. */
@inline
function twoDigits(at: i32): u32 {
  const tens = <u32>(byteAt(at) - ZERO);
  const ones = <u32>(byteAt(at + 1) - ZERO);
  return select<u32>(1000, tens * 10 + ones, i32(tens > 9) | i32(ones > 9));
}

@inline
function dayAt(start: i32): i32 {
  // Against "0000-00-", a digit leaves its value and a dash nothing. The sum sets the top bit of any other byte.
  const word = load<u64>(start, BYTES) ^ 0x2d30302d30303030;
  const isMisspelt = ((word + 0x7f76767f76767676) | word) & 0x8080808080808080;
  const pairs = word * 10 + (word >> 8);
  const year = <u32>(pairs & 0xff) * 100 + <u32>((pairs >> 16) & 0xff) - 1900;
  const month = <u32>((pairs >> 40) & 0xff) - 1;
  if ((isMisspelt != 0) | (year >= 200) | (month >= 12)) return NO_DAY;
  const before = get(MONTH_STARTS, year * 12 + month);
  const day = twoDigits(start + 8);
  return day - 1 < <u32>(get(MONTH_STARTS, year * 12 + month + 1) - before) ? before + day : NO_DAY;
}

export function readDates(count: i32): i32 {
  let oddCount = 0;
  let isSeen = false;
  for (let row = 0; row < count; row++) {
    const end = get(ENDS, row);
    const start = get(STARTS, row);
    const day = end - start == DATE_LENGTH ? dayAt(start) : NO_DAY;
    store<f64>(VALUES + (row << 3), day == NO_DAY ? 0 : day);
    if (day != NO_DAY && isSeen) continue;
    if (end >= 0) set(ODD, oddCount++, row);
    isSeen = isSeen || day != NO_DAY;
  }
  return oddCount;
}

// A datetime's kind, as far as these spellings differ in it.
const HAS_TIME = 1;
const HAS_T = 2;
const SECONDS = 4;
const FRACTION = 8;
const ZULU = 16;
const OFFSET = 32;
/** An offset that takes the time into another day. No cell has both a Z and an offset. */
const LEAVES_DAY = OFFSET | ZULU;

/** Writes the microseconds at `to`, and gives the kind, or -1. */
@inline
function readDatetime(start: i32, end: i32, to: usize, keepsClock: i32): i32 {
  const day = end - start >= DATE_LENGTH ? dayAt(start) : NO_DAY;
  if (day == NO_DAY) return -1;
  let at = start + DATE_LENGTH;
  let seconds = <i64>day * 86400;
  let micros = 0;
  let kind = 0;
  if (at < end) {
    kind = byteAt(at) == 0x54 ? HAS_TIME | HAS_T : HAS_TIME;
    if (kind == HAS_TIME && byteAt(at) != SPACE) return -1;
    if (twoDigits(at + 1) > 23 || byteAt(at + 3) != COLON || twoDigits(at + 4) > 59) return -1;
    seconds += twoDigits(at + 1) * 3600 + twoDigits(at + 4) * 60;
    at += 6;
    if (at < end && byteAt(at) == COLON) {
      if (twoDigits(at + 1) > 59) return -1;
      kind |= SECONDS;
      seconds += twoDigits(at + 1);
      at += 3;
      if (at < end && byteAt(at) == 0x2e) {
        kind |= FRACTION;
        const first = ++at;
        for (let place = 0; place < 6; place++) {
          const isDigit = at == first + place && at < end && <u32>(byteAt(at) - ZERO) <= 9;
          micros = micros * 10 + (isDigit ? byteAt(at++) - ZERO : 0);
        }
        if (at == first) return -1;
      }
    }
    if (at + 1 == end && byteAt(at) == 0x5a) {
      kind |= ZULU;
    } else if (at + 6 == end && (byteAt(at) == 0x2b || byteAt(at) == MINUS)) {
      if (twoDigits(at + 1) > 23 || byteAt(at + 3) != COLON || twoDigits(at + 4) > 59) return -1;
      const shift = <i64>(twoDigits(at + 1) * 3600 + twoDigits(at + 4) * 60) * (byteAt(at) == MINUS ? 1 : -1);
      kind |= <u64>(seconds + shift - <i64>day * 86400) < 86400 ? OFFSET : LEAVES_DAY;
      if (!keepsClock) seconds += shift;
    } else if (at != end) {
      return -1;
    }
  }
  store<f64>(to, <f64>(seconds * 1_000_000 + micros));
  return kind;
}

export function readDatetimes(count: i32, keepsClock: i32): i32 {
  let oddCount = 0;
  let kindsSeen: u64 = 0;
  for (let row = 0; row < count; row++) {
    const end = get(ENDS, row);
    store<f64>(VALUES + (row << 3), 0);
    const kind = readDatetime(get(STARTS, row), end, VALUES + (row << 3), keepsClock);
    const bit: u64 = kind < 0 ? 0 : (<u64>1) << kind;
    if (kindsSeen & bit) continue;
    if (end >= 0) set(ODD, oddCount++, row);
    kindsSeen |= bit;
  }
  return oddCount;
}

// What tells the forms of a time or duration apart.
const WITH_SECONDS = 1;
const WITH_HALF = 2;
const ONE_DIGIT = 4;
const PAST_MIDNIGHT = 8;

/** Reads `H:MM`, with seconds, a fraction and AM or PM if they follow. Writes the microseconds at `to`, and gives the kind, or -1. */
@inline
function readClock(start: i32, end: i32, to: usize, isTimeOfDay: i32): i32 {
  if (end - start < 4) return -1;
  let kind = byteAt(start + 1) == COLON ? ONE_DIGIT : 0;
  let hour = kind ? <u32>(byteAt(start) - ZERO) : twoDigits(start);
  let at = start + (kind ? 1 : 2);
  if (hour > <u32>(kind ? 9 : 99) || at + 3 > end || byteAt(at) != COLON || twoDigits(at + 1) > 59) return -1;
  let seconds = twoDigits(at + 1) * 60;
  let micros = 0;
  at += 3;
  if (at + 3 <= end && byteAt(at) == COLON) {
    if (twoDigits(at + 1) > 59) return -1;
    kind |= WITH_SECONDS;
    seconds += twoDigits(at + 1);
    at += 3;
    if (at < end && byteAt(at) == 0x2e) {
      const first = ++at;
      for (let place = 0; place < 6; place++) {
        const isDigit = at == first + place && at < end && <u32>(byteAt(at) - ZERO) <= 9;
        micros = micros * 10 + (isDigit ? byteAt(at++) - ZERO : 0);
      }
      if (at == first) return -1;
    }
  }
  if (at < end) {
    if (byteAt(at) == SPACE) at++;
    const half = byteAt(at) | 0x20;
    if (!isTimeOfDay || hour > 12 || at + 2 != end || (half != 0x61 && half != 0x70) || (byteAt(at + 1) | 0x20) != 0x6d) return -1;
    kind |= WITH_HALF;
    hour = (hour % 12) + (half == 0x70 ? 12 : 0);
  }
  if (hour > 23) {
    if (isTimeOfDay || (hour == 24 && seconds == 0)) return -1;
    kind |= PAST_MIDNIGHT;
  }
  store<f64>(to, <f64>(<i64>(hour * 3600 + seconds) * 1_000_000 + micros));
  return kind;
}

export function readClocks(count: i32, isTimeOfDay: i32): i32 {
  let oddCount = 0;
  let kindsSeen = 0;
  for (let row = 0; row < count; row++) {
    const end = get(ENDS, row);
    store<f64>(VALUES + (row << 3), 0);
    const kind = readClock(get(STARTS, row), end, VALUES + (row << 3), isTimeOfDay);
    const bit = kind < 0 ? 0 : 1 << kind;
    if (kindsSeen & bit) continue;
    if (end >= 0) set(ODD, oddCount++, row);
    kindsSeen |= bit;
  }
  return oddCount;
}
