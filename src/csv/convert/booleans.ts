import { type Bitmap, emptyBitmap, setBit } from "../../table/bitmap";
import { booleanColumn, type Column } from "../../table/column";
import type { Cells } from "../cells";
import { BOOLEAN, NULL_WORD } from "../values/kind";
import { Nulls, roomForOddRows } from "./output";
import type { Witness } from "./witness";

// The first four letters of each, as a little-endian word, and the bits that put them in lower case.
const TRUE = 0x65757274;
const FALS = 0x736c6166;
const LOWER_CASE = 0x20202020;

function readPlainBooleans({ bytes, count, starts, ends }: Cells, values: Bitmap, odd: Int32Array): number {
  let oddCount = 0;
  let isSeen = false;
  for (let row = 0; row < count; row++) {
    const start = starts[row];
    const length = ends[row] - start;
    if (length < 4 || length > 5) {
      odd[oddCount++] = row;
      continue;
    }
    const word =
      bytes[start] | (bytes[start + 1] << 8) | (bytes[start + 2] << 16) | (bytes[start + 3] << 24) | LOWER_CASE;
    const isTrue = 5 - length;
    const isPlain = word === (isTrue === 1 ? TRUE : FALS) && (bytes[start + length - 1] | 0x20) === 0x65;
    if (isPlain) values[row >> 3] |= isTrue << (row & 7);
    if (!isPlain || !isSeen) odd[oddCount++] = row;
    isSeen ||= isPlain;
  }
  return oddCount;
}

export function convertBooleans(cells: Cells, witness: Witness): Column {
  const values = emptyBitmap(cells.count);
  const nulls = new Nulls(cells.count);
  const odd = roomForOddRows(cells.count);
  for (const row of odd.subarray(0, readPlainBooleans(cells, values, odd))) {
    const kind = cells.ends[row] > cells.starts[row] ? witness.see(cells, row) : NULL_WORD;
    if ((kind & (BOOLEAN | NULL_WORD)) === 0) witness.misfit(cells, row);
    if ((kind & (BOOLEAN | NULL_WORD)) !== BOOLEAN) nulls.add(row);
    else if (witness.cell.end - witness.cell.start === "true".length) setBit(values, row);
  }
  return booleanColumn(cells.count, values, nulls.validity);
}
