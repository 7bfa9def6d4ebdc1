import { BYTES, ENDS, get, ODD, set, STARTS, VALUES } from "./memory";

// As little-endian words.
const TRUE: u64 = 0x65757274;
const FALSE: u64 = 0x65736c6166;
const LOWER_CASE: u64 = 0x2020202020;

/** Writes a bit a row. Lists as odd the first boolean and every cell that is none. */
export function readBooleans(count: i32): i32 {
  let oddCount = 0;
  let isSeen = 0;
  let bits = 0;
  for (let row = 0; row < count; row++) {
    const end = get(ENDS, row);
    const start = get(STARTS, row);
    const word = load<u64>(start, BYTES) | LOWER_CASE;
    const isTrue = i32(end - start == 4) & i32((word & 0xffffffff) == TRUE);
    const isPlain = isTrue | (i32(end - start == 5) & i32((word & 0xffffffffff) == FALSE));
    bits = select(bits, 0, row & 7) | (isTrue << (row & 7));
    store<u8>(VALUES + (row >> 3), bits);
    if (isPlain & isSeen) continue;
    if (end >= 0) set(ODD, oddCount++, row);
    isSeen |= isPlain;
  }
  return oddCount;
}
