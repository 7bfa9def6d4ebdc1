import { CR, LF } from "./ascii";

/** The offset of every separator, quote and line end, then the length of the bytes. Good only until the next search. */
export interface Marks {
  offsets: Int32Array;
  count: number;
}

/** `quote` is the separator again when quotes are plain text. */
export type MarkFinder = (bytes: Uint8Array, separator: number, quote: number) => Marks;

const isMark = new Uint8Array(256);
let offsets = new Int32Array(0);

/** Stores every offset and advances only past a mark, since a branch here would be mispredicted once a field. */
export function findMarksPlainly(bytes: Uint8Array, separator: number, quote: number): Marks {
  if (offsets.length <= bytes.length) offsets = new Int32Array(bytes.length + 1024);
  const marks = offsets;
  isMark.fill(0);
  isMark[LF] = isMark[CR] = isMark[separator] = isMark[quote] = 1;
  let count = 0;
  for (let at = 0; at < bytes.length; at++) {
    marks[count] = at;
    count = (count + isMark[bytes[at]]) | 0;
  }
  marks[count] = bytes.length;
  return { offsets, count };
}

const PAGE_BYTES = 65_536;
const SLACK_BYTES = 64;

/** The finder in marks.as, from its compiled bytes. Throws where WebAssembly or its SIMD is not to be had. */
export function simdMarkFinder(code: Uint8Array<ArrayBuffer>): MarkFinder {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const { findMarks: kernel } = new WebAssembly.Instance(new WebAssembly.Module(code), { env: { memory } }).exports;
  if (typeof kernel !== "function") throw new TypeError("The kernel has no findMarks.");
  return (bytes, separator, quote) => {
    const marksAt = ((bytes.length + 3) & ~3) + SLACK_BYTES;
    const shortfall = marksAt + bytes.length * 4 + SLACK_BYTES - memory.buffer.byteLength;
    if (shortfall > 0) memory.grow(Math.ceil(shortfall / PAGE_BYTES));
    new Uint8Array(memory.buffer).set(bytes);
    const count = Number(kernel(bytes.length, separator, quote, marksAt));
    const found = new Int32Array(memory.buffer, marksAt, count + 1);
    found[count] = bytes.length;
    return { offsets: found, count };
  };
}

export let findMarks: MarkFinder = findMarksPlainly;

/** Switches this thread to the SIMD kernel, unless the browser lacks it or the host's policy forbids it. */
export function preferSimd(code: Uint8Array<ArrayBuffer>): void {
  try {
    findMarks = simdMarkFinder(code);
  } catch {
    findMarks = findMarksPlainly;
  }
}
