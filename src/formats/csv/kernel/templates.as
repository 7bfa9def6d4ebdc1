import { byteAt, CODES, ENDS, firstBytes, get, ODD, set, sixteenAt, STARTS, VALUES, ZERO } from "./memory";
import { digitsValue, EXACT_DIGITS } from "./numbers";

// A cell's template is its text with every digit made a zero: `-$1,259.00` has `-$0,000.00`. Cells of one template are
// read alike, so the general code reads the first, and the rest need only their digits. No currency is known here.

// All that is known of a column's templates lies in one block, which its converter keeps from chunk to chunk.
const MAX_TEMPLATES = 255;
const SLOT_BITS = 10;
export const TEMPLATE_BYTES = 256 * (8 + 4 + 64) + (1 << SLOT_BITS);
/** By code, what the digits are divided by, or 0 while that is not known. */
export const DIVISORS = memory.data(TEMPLATE_BYTES, 16);
/** The length, and whether the first and the last digit are zeros, which bears on a cell's kind. Code 0 has the count. */
const TRAITS = DIVISORS + 256 * 8;
/** Each has the template's 32 bytes, then for each half of it the shuffle that gathers its digits. */
const TEMPLATES = TRAITS + 256 * 4;
const SLOTS = TEMPLATES + 256 * 64;

function addTemplate(code: i32, low: v128, high: v128, traits: i32, digitPlaces: i32): void {
  const entry = TEMPLATES + (code << 6);
  v128.store(entry, low);
  v128.store(entry, high, 16);
  set(TRAITS, code, traits);
  memory.fill(entry + 32, 0xff, 32);
  let lane = 16 - popcnt(digitPlaces);
  for (let places = digitPlaces; places != 0; places &= places - 1) {
    const place = ctz(places);
    store<u8>(entry + 32 + (place & 16) + lane++, place & 15);
  }
}

/**
 * Gives each cell its template's code, or 0 if it has none, and its value. Where the divisor is not known the cell is
 * odd, and its value is its digits as one integer. Adding `zero` makes 0 of an integer's -0; adding -0 changes nothing.
 */
export function readTemplates(count: i32, zero: f64): i32 {
  if (get(TRAITS, 0) == MAX_TEMPLATES) memory.fill(DIVISORS, 0, TEMPLATE_BYTES);
  const zeros = i8x16.splat(<i8>ZERO);
  const tens = i8x16.splat(10);
  let known = get(TRAITS, 0);
  let oddCount = 0;
  for (let row = 0; row < count; row++) {
    const start = get(STARTS, row);
    const length = get(ENDS, row) - start;
    let code = 0;
    let units: i64 = 0;
    if (<u32>(length - 1) < 32) {
      const first = v128.and(sixteenAt(start), firstBytes(min(length, 16)));
      const second = v128.and(sixteenAt(start + 16), firstBytes(max(length - 16, 0)));
      const inFirst = i8x16.lt_u(i8x16.sub(first, zeros), tens);
      const inSecond = i8x16.lt_u(i8x16.sub(second, zeros), tens);
      const places = i8x16.bitmask(inFirst) | (i8x16.bitmask(inSecond) << 16);
      const digits = popcnt(places);
      if (digits <= EXACT_DIGITS) {
        const low = v128.bitselect(zeros, first, inFirst);
        const high = v128.bitselect(zeros, second, inSecond);
        const edges = i32(byteAt(start + ctz(places)) == ZERO) | (i32(byteAt(start + 31 - clz(places | 1)) == ZERO) << 1);
        const traits = (length << 2) | select(edges, 0, places);
        const both = v128.xor(low, high);
        const hash = (<u64>i64x2.extract_lane(both, 0) * 0x9e3779b97f4a7c15 + <u64>i64x2.extract_lane(both, 1) + traits);
        let slot = <i32>(((hash ^ (hash >> 32)) * 0xd6e8feb86659fd93) >> (64 - SLOT_BITS));
        for (; (code = load<u8>(SLOTS + slot)) != 0; slot = (slot + 1) & ((1 << SLOT_BITS) - 1)) {
          const entry = TEMPLATES + (code << 6);
          const difference = v128.or(v128.xor(low, v128.load(entry)), v128.xor(high, v128.load(entry, 16)));
          if (i32(get(TRAITS, code) == traits) & i32(!v128.any_true(difference))) break;
        }
        if (code == 0 && known < MAX_TEMPLATES) {
          code = ++known;
          store<u8>(SLOTS + slot, code);
          addTemplate(code, low, high, traits, places);
        }
        const entry = TEMPLATES + (code << 6);
        const gathered = v128.or(i8x16.swizzle(first, v128.load(entry, 32)), i8x16.swizzle(second, v128.load(entry, 48)));
        units = digitsValue(gathered, digits);
      }
    }
    set(CODES, row, code);
    const divisor = load<f64>(DIVISORS + (code << 3));
    store<f64>(VALUES + (row << 3), divisor == 0 ? <f64>units : <f64>units / divisor + zero);
    if (divisor == 0 && length >= 0) set(ODD, oddCount++, row);
  }
  set(TRAITS, 0, known);
  return oddCount;
}
