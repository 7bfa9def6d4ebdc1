import { type TextColumn, textColumn } from "../../table/column";
import type { Cells } from "../cells";
import { isUtf8 } from "../utf8";
import { Nulls } from "./output";
import type { Witness } from "./witness";

const SLOTS = 4096;
const MAX_ENTRIES = SLOTS / 4;
/** Longer text seldom repeats, and costs the most to hash. */
const MAX_ENTRY_BYTES = 96;

const slots = new Int32Array(SLOTS);
const entryOffsets = new Int32Array(MAX_ENTRIES + 2);
const entryBytes = new Uint8Array(MAX_ENTRIES * MAX_ENTRY_BYTES);

/** The column as a dictionary, or null as soon as it shows too many different values. */
export function convertRepeatedText(cells: Cells, witness: Witness): TextColumn | null {
  const { bytes, count, starts, ends } = cells;
  const codes = new Int32Array(count);
  const nulls = new Nulls(count);
  let entries = 0;
  slots.fill(-1);
  for (let row = 0; row < count; row++) {
    const start = starts[row];
    const length = ends[row] - start;
    if (ends[row] < 0) {
      nulls.add(row);
      continue;
    }
    if (length > MAX_ENTRY_BYTES) return null;
    let hash = length;
    for (let i = 0; i < length; i++) hash = (Math.imul(hash, 31) + bytes[start + i]) | 0;
    for (let slot = Math.imul(hash, 0x9e3779b1) >>> 20; ; slot = (slot + 1) & (SLOTS - 1)) {
      let entry = slots[slot];
      if (entry < 0) {
        if (entries === MAX_ENTRIES) return null;
        if (!isUtf8(bytes, start, start + length)) witness.badBytes(cells, row);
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
  // A column of nulls still needs an entry for its codes to name.
  const offsets = entries === 0 ? new Int32Array(2) : entryOffsets.slice(0, entries + 1);
  return textColumn({ offsets, bytes: entryBytes.slice(0, entryOffsets[entries]) }, codes, nulls.validity);
}

export function convertPlainText(cells: Cells, witness: Witness): TextColumn {
  const { bytes, count, starts, ends } = cells;
  const offsets = new Int32Array(count + 1);
  const nulls = new Nulls(count);
  for (let row = 0, size = 0; row < count; row++) {
    if (ends[row] < 0) nulls.add(row);
    else size += ends[row] - starts[row];
    offsets[row + 1] = size;
  }
  const text = new Uint8Array(offsets[count]);
  for (let row = 0, to = 0; row < count; row++) {
    const end = ends[row];
    let bits = 0;
    for (let from = starts[row]; from < end; from++) bits |= text[to++] = bytes[from];
    if (bits >= 0x80 && !isUtf8(bytes, starts[row], end)) witness.badBytes(cells, row);
  }
  return textColumn({ offsets, bytes: text }, null, nulls.validity);
}
