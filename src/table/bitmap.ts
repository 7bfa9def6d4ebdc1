/** Arrow's bit order: row `i` is bit `i % 8` of byte `i / 8`. Bits past the last row mean nothing. */
export type Bitmap = Uint8Array;

export function emptyBitmap(length: number): Bitmap {
  return new Uint8Array((length + 7) >> 3);
}

export function fullBitmap(length: number): Bitmap {
  return emptyBitmap(length).fill(0xff);
}

let ones = fullBitmap(0);

/** The validity, or shared all-set bits for null, so that a hot loop needs no null check. Do not keep the result. */
export function validityBits(validity: Bitmap | null, length: number): Bitmap {
  if (validity === null && ones.length * 8 < length) ones = fullBitmap(2 * length);
  return validity ?? ones;
}

export function getBit(bits: Bitmap, index: number): number {
  return (bits[index >> 3] >> (index & 7)) & 1;
}

export function setBit(bits: Bitmap, index: number): void {
  bits[index >> 3] |= 1 << (index & 7);
}

export function clearBit(bits: Bitmap, index: number): void {
  bits[index >> 3] &= ~(1 << (index & 7));
}

const BITS_IN_BYTE = new Uint8Array(256);
for (let byte = 1; byte < 256; byte++) BITS_IN_BYTE[byte] = BITS_IN_BYTE[byte >> 1] + (byte & 1);

export function countBits(bits: Bitmap, length: number): number {
  const wholeBytes = length >> 3;
  let count = 0;
  for (let i = wholeBytes << 3; i < length; i++) count += getBit(bits, i);
  for (let i = 0; i < wholeBytes; i++) count += BITS_IN_BYTE[bits[i]];
  return count;
}

/** Clears the bits of `target` that `mask` lacks. */
export function keepBits(target: Bitmap, mask: Bitmap): Bitmap {
  for (let i = 0; i < target.length; i++) target[i] &= mask[i];
  return target;
}

/** Rows valid in both; `null` stands for "every row". */
export function intersectValidity(a: Bitmap | null, b: Bitmap | null): Bitmap | null {
  return a === null || b === null ? (a ?? b) : keepBits(a.slice(), b);
}

/** Copies `length` bits to `at` in a target whose bits from there on are clear. `null` copies ones. */
export function appendBits(target: Bitmap, at: number, source: Bitmap | null, length: number): void {
  const shift = at & 7;
  const first = at >> 3;
  for (let i = 0; i << 3 < length; i++) {
    const rowsLeft = length - (i << 3);
    const byte = (source === null ? 0xff : source[i]) & (rowsLeft >= 8 ? 0xff : (1 << rowsLeft) - 1);
    target[first + i] |= byte << shift;
    const carried = byte >> (8 - shift);
    if (carried !== 0) target[first + i + 1] |= carried;
  }
}
