import { dataViewOf, Hasher } from "../../io/digest";
import { SIGNATURE_BITS, type Sketch, sketchOf, withSample } from "../schema/sketch";
import { kernel } from "./kernel/kernel";
import type { Rows } from "./rows";

const hasher = new Hasher();

/** A signature takes in four words of a row, so that it costs the same for any length. */
function signPlainly({ bytes, count, ends, bases }: Rows, width: number): Int32Array {
  const view = dataViewOf(bytes);
  const signatures = new Int32Array(count);
  const shift = 32 - SIGNATURE_BITS;
  for (let row = 0; row < signatures.length; row++) {
    const base = bases[row];
    const start = (ends[base] + 1) | 0;
    const last = (ends[base + width] - 4) | 0;
    const step = (last - start) >> 2;
    let mixed = 1;
    if (step < 0) for (let at = start; at < last + 4; at++) mixed = (mixed << 8) | view.getUint8(at);
    else {
      mixed =
        Math.imul(view.getInt32(start + step, true), 0x165667b1) ^
        Math.imul(view.getInt32(start + 2 * step, true), 0x2c1b3c6d) ^
        Math.imul(view.getInt32(last - step, true), 0x27d4eb2f) ^
        view.getInt32(last, true);
    }
    signatures[row] = Math.imul(mixed ^ (mixed >>> 15), 0x297a2d39) >>> shift;
  }
  return signatures;
}

/** Sketches rows by their text. */
export function sketchRows(rows: Rows, width: number): Sketch {
  const { bytes, count, ends, bases } = rows;
  const view = dataViewOf(bytes);
  return sketchOf(
    kernel?.signRows(count, width) ?? withSample(signPlainly(rows, width)),
    (row) => hasher.reset().bytes(view, ends[bases[row]] + 1, ends[bases[row] + width]).value,
  );
}
