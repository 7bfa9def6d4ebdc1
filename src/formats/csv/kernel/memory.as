// Where things lie in the kernel's memory. kernel.ts has a view on each.

/** As in limits.ts, and room to write a few past the last. */
const ROWS = (1 << 17) + 32;

export const CURSOR = memory.data(32, 16);
/** The day before each month's first, from January 1900 to January 2100. */
export const MONTH_STARTS = memory.data(2401 * 4, 16);
export const BASES = memory.data(ROWS * 4, 16);
export const LINES = memory.data(ROWS * 4, 16);
export const STARTS = memory.data(ROWS * 4, 16);
export const ENDS = memory.data(ROWS * 4, 16);
export const ODD = memory.data(ROWS * 4, 16);
export const CODES = memory.data(ROWS * 4, 16);
export const OFFSETS = memory.data(ROWS * 4, 16);
export const VALUES = memory.data(ROWS * 8, 16);
export const VALIDITY = memory.data(ROWS / 8, 16);
/** The chunk. Loops read up to 64 bytes beyond either end of it, and mask them off. */
export const BYTES: usize = 5 << 20;

const MASKS = memory.data<i64>([0, 0, -1, -1, 0, 0]);

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const MINUS = 0x2d;
export const ZERO = 0x30;
export const BACKSLASH = 0x5c;

@inline
export function byteAt(at: i32): i32 {
  return load<u8>(at, BYTES);
}

@inline
export function sixteenAt(at: i32): v128 {
  return v128.load(at, BYTES);
}

@inline
export function get(list: usize, index: i32): i32 {
  return load<i32>(list + (index << 2));
}

@inline
export function set(list: usize, index: i32, value: i32): void {
  store<i32>(list + (index << 2), value);
}

@inline
export function firstBytes(count: i32): v128 {
  return v128.load(MASKS + 32 - count);
}

@inline
export function lastBytes(count: i32): v128 {
  return v128.load(MASKS + count);
}
