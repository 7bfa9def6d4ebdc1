import { BASES, byteAt, ENDS, get, ODD, set, sixteenAt, STARTS, VALIDITY } from "./memory";

/** The offset of the first of either byte, which the caller knows to be there. */
@inline
function firstOf(from: i32, one: v128, other: v128): i32 {
  let at = from - 16;
  let found = 0;
  do {
    const bytes = sixteenAt((at += 16));
    found = i8x16.bitmask(v128.or(i8x16.eq(bytes, one), i8x16.eq(bytes, other)));
  } while (found == 0);
  return at + ctz(found);
}

/**
 * Notes where each row's field lies, less a plain pair of quotes. Lists as odd the fields with an escape or more
 * quotes, and those that start with a byte up to `lastSpace`.
 */
export function locate(marks: usize, column: i32, count: i32, quote: i32, escape: i32, lastSpace: i32, quotedEmptyIsNull: bool): i32 {
  const quotes = i8x16.splat(<i8>quote);
  const escapes = i8x16.splat(<i8>escape);
  const ends = marks + (column << 2);
  let oddCount = 0;
  for (let row = 0; row < count; row++) {
    const slot = ends + (get(BASES, row) << 2);
    let start = load<i32>(slot) + 1;
    let end = load<i32>(slot, 4);
    let isEmpty = start >= end;
    const first = byteAt(start);
    if (i32(first == quote) | i32(first <= lastSpace)) {
      if (first == quote && end - start >= 2 && byteAt(end - 1) == quote && firstOf(start + 1, quotes, escapes) == end - 1) {
        start++;
        end--;
        isEmpty = quotedEmptyIsNull && start == end;
      } else if (!isEmpty) {
        set(ODD, oddCount++, row);
      }
    }
    set(STARTS, row, select(0, start, isEmpty));
    set(ENDS, row, select(-1, end, isEmpty));
  }
  return oddCount;
}

/** Writes the located cells' validity, and says whether any is null. */
export function findNulls(count: i32): bool {
  v128.store(ENDS + (count << 2), i32x4.splat(0));
  v128.store(ENDS + (count << 2), i32x4.splat(0), 16);
  let seen = 0;
  for (let row = 0; row < count; row += 8) {
    const at = ENDS + (row << 2);
    const nulls = i32x4.bitmask(v128.load(at)) | (i32x4.bitmask(v128.load(at, 16)) << 4);
    store<u8>(VALIDITY + (row >> 3), ~nulls);
    seen |= nulls;
  }
  return seen != 0;
}
