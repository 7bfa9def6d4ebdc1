import { CR, LF, sixteenAt } from "./memory";

// The same job as `findMarksPlainly` in marks.ts, 64 bytes at a time.

@inline
function separatorsAt(at: u32, separator: v128): u64 {
  return <u64>i8x16.bitmask(i8x16.eq(sixteenAt(at), separator));
}

@inline
function breaksAt(at: u32, quote: v128): u64 {
  const bytes = sixteenAt(at);
  const lineEnds = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>LF)), i8x16.eq(bytes, i8x16.splat(<i8>CR)));
  return <u64>i8x16.bitmask(v128.or(i8x16.eq(bytes, quote), lineEnds));
}

@inline
function storeMark(to: usize, base: u32, mask: u64): u64 {
  store<u32>(to, base + <u32>ctz(mask));
  return mask & (mask - 1);
}

@inline
function storeFour(to: usize, base: u32, mask: u64): u64 {
  return storeMark(to + 12, base, storeMark(to + 8, base, storeMark(to + 4, base, storeMark(to, base, mask))));
}

/**
 * Breaks are the indices of the marks that are not separators. Up to 12 slots past the end of either list are spoilt.
 * Gives the index after the last mark, which also ends the list of breaks.
 */
export function findMarks(length: u32, separatorByte: i8, quoteByte: i8, marks: usize, breaks: usize): u32 {
  const separator = i8x16.splat(separatorByte);
  const quote = i8x16.splat(quoteByte);
  let next: u32 = 1;
  for (let at: u32 = 0; at < length; at += 64) {
    const inside: u64 = length - at < 64 ? ((<u64>1) << (length - at)) - 1 : u64.MAX_VALUE;
    let broken =
      inside &
      (breaksAt(at, quote) | (breaksAt(at + 16, quote) << 16) | (breaksAt(at + 32, quote) << 32) | (breaksAt(at + 48, quote) << 48));
    const separators =
      separatorsAt(at, separator) |
      (separatorsAt(at + 16, separator) << 16) |
      (separatorsAt(at + 32, separator) << 32) |
      (separatorsAt(at + 48, separator) << 48);
    let mask = (separators & inside) | broken;

    // Several at a time, whether or not they are there, since a loop over single bits is mispredicted once a block.
    const breaksEnd = breaks + (<usize>popcnt(broken) << 2);
    do {
      store<u32>(breaks, next + <u32>popcnt(mask & (broken - 1) & ~broken));
      broken &= broken - 1;
      store<u32>(breaks + 4, next + <u32>popcnt(mask & (broken - 1) & ~broken));
      broken &= broken - 1;
      breaks += 8;
    } while (breaks < breaksEnd);
    breaks = breaksEnd;

    let to = marks + (next << 2);
    next += <u32>popcnt(mask);
    for (; to < marks + (next << 2); to += 48) mask = storeFour(to + 32, at, storeFour(to + 16, at, storeFour(to, at, mask)));
  }
  store<u32>(breaks, next);
  return next;
}
