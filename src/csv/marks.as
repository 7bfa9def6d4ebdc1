// AssemblyScript. The same job as `findMarks` in marks.ts, 64 bytes at a time.

@inline
function maskAt(at: usize, separator: v128, quote: v128): u64 {
  const bytes = v128.load(at);
  const punctuation = v128.or(i8x16.eq(bytes, separator), i8x16.eq(bytes, quote));
  const lineEnds = v128.or(i8x16.eq(bytes, i8x16.splat(0x0a)), i8x16.eq(bytes, i8x16.splat(0x0d)));
  return <u64>i8x16.bitmask(v128.or(punctuation, lineEnds));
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

/** The bytes are at address 0, and may be read up to 63 past their end. Up to 12 slots past the last mark are spoilt. */
export function findMarks(length: u32, separatorByte: i8, quoteByte: i8, marks: usize): u32 {
  const separator = i8x16.splat(separatorByte);
  const quote = i8x16.splat(quoteByte);
  let to = marks;
  for (let at: u32 = 0; at < length; at += 64) {
    let mask =
      maskAt(at, separator, quote) |
      (maskAt(at + 16, separator, quote) << 16) |
      (maskAt(at + 32, separator, quote) << 32) |
      (maskAt(at + 48, separator, quote) << 48);
    if (length - at < 64) mask &= ((<u64>1) << (length - at)) - 1;
    const end = to + (<usize>popcnt(mask) << 2);
    // Twelve at a time, whether or not they are there, since a loop over single marks is mispredicted once a block.
    for (; to < end; to += 48) mask = storeFour(to + 32, at, storeFour(to + 16, at, storeFour(to, at, mask)));
    to = end;
  }
  return <u32>(to - marks) >> 2;
}
