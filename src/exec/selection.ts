import { type Bitmap, countBits } from "../table/bitmap";

/** The rows whose bit is set. */
export function rowsWhere(bits: Bitmap, length: number): Int32Array {
  const count = countBits(bits, length);
  const rows = new Int32Array(count);
  // Writing every row and moving on only for a set bit spares a branch that could not be foreseen.
  for (let row = 0, at = 0; at < count; row++) {
    rows[at] = row;
    at += (bits[row >> 3] >> (row & 7)) & 1;
  }
  return rows;
}
