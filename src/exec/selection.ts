import { HEAP, type Allocator } from "../table/allocator";
import { type Bitmap, countBits } from "../table/bitmap";

function listBits(bits: Bitmap, rows: Int32Array): void {
  const last = bits.length - 1;
  for (let first = 0, at = 0; at < rows.length; first += 4) {
    // Reads past the end repeat the last byte. That is harmless, as `rows` is full before those bits are reached.
    const low = bits[first] | (bits[Math.min(first + 1, last)] << 8);
    let word = low | (bits[Math.min(first + 2, last)] << 16) | (bits[Math.min(first + 3, last)] << 24);
    while (word !== 0 && at < rows.length) {
      const lowest = word & -word;
      rows[at++] = (first << 3) + 31 - Math.clz32(lowest);
      word ^= lowest;
    }
  }
}

/** The rows whose bit is set. */
export function rowsWhere(bits: Bitmap, length: number, allocator: Allocator = HEAP): Int32Array {
  const rows = allocator.integers(countBits(bits, length));
  listBits(bits, rows);
  return rows;
}
