import { byteAt, BYTES, ENDS, get, lastBytes, MINUS, ODD, set, STARTS, VALUES, ZERO } from "./memory";

// Each loop reads the plain spellings, and lists as odd every other cell and the first of each kind.

/** A double holds any number of this many digits. Dividing it by an exact power of ten rounds once, to the nearest. */
export const EXACT_DIGITS = 15;
const MAX_SAFE: i64 = (1 << 53) - 1;
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
]);
const MAX_DECIMALS = 22;

// Loaded rather than written in place, where they would be built anew for each row.
const ZEROS = memory.data<i64>([0x3030303030303030, 0x3030303030303030], 16);
const NINES = memory.data<i64>([0x0909090909090909, 0x0909090909090909], 16);
const TENS = memory.data<i16>([2561, 2561, 2561, 2561, 2561, 2561, 2561, 2561], 16);
const HUNDREDS = memory.data<i16>([100, 1, 100, 1, 100, 1, 100, 1], 16);
const MYRIADS = memory.data<i16>([10000, 1, 10000, 1, 10000, 1, 10000, 1], 16);

/** The value of the last `count` bytes, or -1 if any is not a digit. */
@inline
export function digitsValue(bytes: v128, count: i32): i64 {
  const digits = v128.and(i8x16.sub(bytes, v128.load(ZEROS)), lastBytes(count));
  const pairs = i16x8.shr_u(i16x8.mul(digits, v128.load(TENS)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load(HUNDREDS));
  const eights = <u64>i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load(MYRIADS)), 0);
  const value = <i64>((eights & 0xffffffff) * 100_000_000 + (eights >> 32));
  return v128.any_true(i8x16.sub_sat_u(digits, v128.load(NINES))) ? -1 : value;
}

export function readIntegers(count: i32): i32 {
  let oddCount = 0;
  let isSeen = false;
  for (let row = 0; row < count; row++) {
    const end = get(ENDS, row);
    const start = get(STARTS, row);
    const isNegative = byteAt(start) == MINUS;
    const first = start + i32(isNegative);
    const digits = end - first;
    let value: i64 = -1;
    if (<u32>(digits - 1) < 16 && !(i32(digits > 1) & i32(byteAt(first) == ZERO))) {
      value = digitsValue(v128.load(end, BYTES - 16), digits);
    }
    const isPlain = <u64>value <= <u64>MAX_SAFE;
    store<f64>(VALUES + (row << 3), isPlain ? <f64>select(-value, value, isNegative) : 0);
    if (isPlain && isSeen) continue;
    if (end >= 0) set(ODD, oddCount++, row);
    isSeen = isSeen || isPlain;
  }
  return oddCount;
}

@inline
function upperHalf(value: f64): f64 {
  const spread = value * 134217729;
  return spread - (spread - value);
}

/**
 * A decimal of up to 18 significant digits, as programs print doubles. The quotient is mended by its exact remainder.
 * NaN for any other text, and for a value too near halfway between two doubles to tell.
 */
function longDecimal(first: i32, end: i32, mark: i32): f64 {
  let whole: i64 = 0;
  let markAt = -1;
  for (let at = first; at < end; at++) {
    const digit = byteAt(at) - ZERO;
    if (<u32>digit <= 9 && whole < 100_000_000_000_000_000) whole = whole * 10 + digit;
    else if (byteAt(at) == mark && markAt < 0) markAt = at;
    else return NaN;
  }
  const decimals = end - markAt - 1;
  if (markAt <= first || decimals < 3 || decimals > MAX_DECIMALS) return NaN;
  if (markAt > first + 1 && byteAt(first) == ZERO) return NaN;
  const power = load<f64>(POWERS_OF_TEN + (decimals << 3));
  const rounded = <f64>whole;
  const quotient = rounded / power;
  // Dekker's product: `product + error` is exactly `quotient * power`.
  const product = quotient * power;
  const q = upperHalf(quotient);
  const p = upperHalf(power);
  const error = q * p - product + q * (power - p) + (quotient - q) * p + (quotient - q) * (power - p);
  const rest = (rounded - product - error + <f64>(whole - <i64>rounded)) / power;
  const low = quotient + rest * (1 - 1e-9);
  return low == quotient + rest * (1 + 1e-9) ? low : NaN;
}

// The kinds of plain cell: an integer, `3.1`, `3.10`, a decimal that could be thousands, and any other decimal.
const WHOLE = 1;
const TENTHS = 2;
const DECIMAL = 4;
const ZERO_ENDED = 8;
const THOUSANDS = 16;

/** `mark` is the decimal mark, or -1 while it is not settled. */
export function readFloats(count: i32, mark: i32): i32 {
  const marks = i8x16.splat(<i8>mark);
  const markMask = mark < 0 ? 0 : -1;
  let oddCount = 0;
  let kindsSeen = 0;
  for (let row = 0; row < count; row++) {
    const end = get(ENDS, row);
    const start = get(STARTS, row);
    const isNegative = byteAt(start) == MINUS;
    const first = start + i32(isNegative);
    const length = end - first;
    let value: f64 = 0;
    let kind = 0;
    if (<u32>(length - 1) < 16) {
      const bytes = v128.load(end, BYTES - 16);
      const found = (i8x16.bitmask(i8x16.eq(bytes, marks)) & markMask) >> (16 - length);
      const hasMark = i32(found != 0);
      const whole = ctz(found | (1 << length));
      const decimals = length - whole - hasMark;
      const digits = length - hasMark;
      // The digits before the mark move up over it.
      const closed = v128.bitselect(bytes, v128.load(end, BYTES - 17), lastBytes(select(decimals, 16, hasMark)));
      const units = digitsValue(closed, digits);
      const hasZero = i32(byteAt(first) == ZERO);
      if ((units >= 0) & (digits <= EXACT_DIGITS) & (whole > 0) & (decimals >= hasMark) & !(hasZero & i32(whole > 1))) {
        value = <f64>units / load<f64>(POWERS_OF_TEN + (decimals << 3));
        kind = select(WHOLE << decimals, DECIMAL, decimals < 2);
        kind = select(ZERO_ENDED, kind, i32(decimals == 2) & i32(byteAt(end - 1) == ZERO));
        kind = select(THOUSANDS, kind, i32(decimals == 3) & i32(whole <= 3) & ~hasZero);
      }
    } else if (length > 16) {
      const long = longDecimal(first, end, mark);
      if (long == long) {
        value = long;
        kind = DECIMAL;
      }
    }
    store<i64>(VALUES + (row << 3), reinterpret<i64>(value) | (i64(isNegative) << 63));
    if (kindsSeen & kind) continue;
    if (end >= 0) set(ODD, oddCount++, row);
    kindsSeen |= kind;
  }
  return oddCount;
}
