import { BASES, byteAt, BYTES, CODES, get, ODD, set } from "./memory";

@inline
function wordAt(at: i32): u32 {
  return load<u32>(at, BYTES);
}

/** The twin of `signPlainly` in sketch.ts. It also lists the rows whose signature is below `sampled`. */
export function signRows(marks: usize, count: i32, width: i32, bits: u32, sampled: u32): i32 {
  let found = 0;
  for (let row = 0; row < count; row++) {
    const ends = marks + (get(BASES, row) << 2);
    const start = get(ends, 0) + 1;
    const last = get(ends, width) - 4;
    const step = (last - start) >> 2;
    let mixed: u32 = 1;
    if (step < 0) for (let at = start; at < last + 4; at++) mixed = (mixed << 8) | byteAt(at);
    else {
      mixed =
        (wordAt(start + step) * 0x165667b1) ^
        (wordAt(start + 2 * step) * 0x2c1b3c6d) ^
        (wordAt(last - step) * 0x27d4eb2f) ^
        wordAt(last);
    }
    const signature = ((mixed ^ (mixed >> 15)) * 0x297a2d39) >> (32 - bits);
    set(CODES, row, signature);
    if (signature < sampled) set(ODD, found++, row);
  }
  return found;
}
