import { type Bitmap, countBits, fullBitmap } from "../../table/bitmap";
import { type Strings, type TextColumn, textColumn } from "../../table/column";
import type { Cells } from "../cells";
import { isUtf8 } from "../utf8";
import type { Witness } from "./witness";

const SLOTS = 4096;
const MAX_ENTRIES = SLOTS / 4;
/** Longer text seldom repeats, and costs the most to hash. */
const MAX_ENTRY_BYTES = 96;

const slots = new Int32Array(SLOTS);
const entryOffsets = new Int32Array(MAX_ENTRIES + 2);
const entryBytes = new Uint8Array(MAX_ENTRIES * MAX_ENTRY_BYTES);

/** Gives the number of entries, or -1 as soon as there are too many. */
function encode({ bytes, count, starts, ends }: Cells, codes: Int32Array, validity: Bitmap): number {
  let entries = 0;
  for (let row = 0; row < count; row++) {
    const start = starts[row];
    const length = ends[row] - start;
    if (ends[row] < 0) {
      validity[row >> 3] &= ~(1 << (row & 7));
      continue;
    }
    if (length > MAX_ENTRY_BYTES) return -1;
    let hash = length;
    for (let i = 0; i < length; i++) hash = (Math.imul(hash, 31) + bytes[start + i]) | 0;
    for (let slot = Math.imul(hash, 0x9e3779b1) >>> 20; ; slot = (slot + 1) & (SLOTS - 1)) {
      let entry = slots[slot];
      if (entry < 0) {
        if (entries === MAX_ENTRIES) return -1;
        entry = slots[slot] = entries++;
        const offset = entryOffsets[entry];
        for (let i = 0; i < length; i++) entryBytes[offset + i] = bytes[start + i];
        entryOffsets[entries] = offset + length;
      } else {
        const offset = entryOffsets[entry];
        if (entryOffsets[entry + 1] - offset !== length) continue;
        let same = 0;
        while (same < length && entryBytes[offset + same] === bytes[start + same]) same++;
        if (same < length) continue;
      }
      codes[row] = entry;
      break;
    }
  }
  return entries;
}

/** Gives the total size. */
function measure({ count, starts, ends }: Cells, offsets: Int32Array, validity: Bitmap): number {
  let size = 0;
  for (let row = 0; row < count; row++) {
    if (ends[row] < 0) validity[row >> 3] &= ~(1 << (row & 7));
    else size += ends[row] - starts[row];
    offsets[row + 1] = size;
  }
  return size;
}

/** Gives the bits that any byte has. */
function copy({ bytes, count, starts, ends }: Cells, text: Uint8Array): number {
  let bits = 0;
  for (let row = 0, to = 0; row < count; row++) {
    const end = ends[row];
    for (let from = starts[row]; from < end; from++) bits |= text[to++] = bytes[from];
  }
  return bits;
}

function firstBadEntry({ offsets, bytes }: Strings): number {
  for (let entry = 0; entry < offsets.length - 1; entry++)
    if (!isUtf8(bytes, offsets[entry], offsets[entry + 1])) return entry;
  return -1;
}

function columnOf(strings: Strings, codes: Int32Array | null, validity: Bitmap, count: number): TextColumn {
  return textColumn(strings, codes, countBits(validity, count) === count ? null : validity);
}

/** The column as a dictionary, or null if it has too many different values. */
export function convertRepeatedText(cells: Cells, witness: Witness): TextColumn | null {
  const codes = new Int32Array(cells.count);
  const validity = fullBitmap(cells.count);
  slots.fill(-1);
  const entries = encode(cells, codes, validity);
  if (entries < 0) return null;
  // A column of nulls still needs an entry for its codes to name.
  const offsets = entries === 0 ? new Int32Array(2) : entryOffsets.slice(0, entries + 1);
  const strings = { offsets, bytes: entryBytes.slice(0, entryOffsets[entries]) };
  const bad = firstBadEntry(strings);
  if (bad >= 0)
    witness.badBytes(
      cells,
      codes.findIndex((code, row) => code === bad && cells.ends[row] >= 0),
    );
  return columnOf(strings, codes, validity, cells.count);
}

export function convertPlainText(cells: Cells, witness: Witness): TextColumn {
  const offsets = new Int32Array(cells.count + 1);
  const validity = fullBitmap(cells.count);
  const strings = { offsets, bytes: new Uint8Array(measure(cells, offsets, validity)) };
  const bad = copy(cells, strings.bytes) >= 0x80 ? firstBadEntry(strings) : -1;
  if (bad >= 0) witness.badBytes(cells, bad);
  return columnOf(strings, null, validity, cells.count);
}
