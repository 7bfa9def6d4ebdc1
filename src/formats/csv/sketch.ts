import { dataViewOf, Hasher } from "../../io/digest";
import { SIGNATURE_BITS, type Sketch, sketchOf } from "../schema/sketch";
import type { Rows } from "./rows";

const hasher = new Hasher();
let spare = new Int32Array(0);

/** Sketches rows by their text. A signature takes in four words of a row, so that it costs the same for any length. */
export function sketchRows({ bytes, count, ends, bases }: Rows, width: number): Sketch {
  const view = dataViewOf(bytes);
  if (spare.length < count) spare = new Int32Array(count * 2);
  const signatures = spare.subarray(0, count);
  for (let row = 0; row < count; row++) {
    const start = ends[bases[row]] + 1;
    const last = ends[bases[row] + width] - 4;
    const step = (last - start) >> 2;
    const mixed =
      step < 0
        ? hasher.reset().bytes(view, start, last + 4).value
        : Math.imul(view.getInt32(start + step, true), 0x85ebca6b) +
          Math.imul(view.getInt32(start + 2 * step, true), 0xc2b2ae35) +
          Math.imul(view.getInt32(last - step, true), 0x27d4eb2f) +
          view.getInt32(last, true);
    signatures[row] = Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1) >>> (32 - SIGNATURE_BITS);
  }
  return sketchOf(
    signatures,
    (row) => hasher.reset().bytes(view, ends[bases[row]] + 1, ends[bases[row] + width]).value,
  );
}
