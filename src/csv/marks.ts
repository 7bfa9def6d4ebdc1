import { CR, LF } from "./ascii";

/** Good only until the next search. */
export interface Marks {
  /** -1, the offset of every separator, quote and line end, then the length of the bytes at `end`. The rest is spare. */
  offsets: Int32Array;
  end: number;
  /** The indices in `offsets` of the marks that are not separators, then `end`. */
  breaks: Int32Array;
}

/** `quote` is a line feed when quotes are plain text. */
export type MarkFinder = (bytes: Uint8Array, separator: number, quote: number) => Marks;

const isMark = new Uint8Array(256);
let lists = { offsets: new Int32Array(0), breaks: new Int32Array(0) };

export function findMarksPlainly(bytes: Uint8Array, separator: number, quote: number): Marks {
  const room = bytes.length + 2;
  if (lists.offsets.length < room) lists = { offsets: new Int32Array(room), breaks: new Int32Array(room) };
  const { offsets, breaks } = lists;
  isMark.fill(0);
  isMark[LF] = isMark[CR] = isMark[separator] = isMark[quote] = 1;
  let end = 1;
  // Every offset is stored and only a mark's is kept, since a branch here would be mispredicted once a field.
  for (let at = 0; at < bytes.length; at++) {
    offsets[end] = at;
    end = (end + isMark[bytes[at]]) | 0;
  }
  let breakCount = 0;
  for (let mark = 1; mark < end; mark++) if (bytes[offsets[mark]] !== separator) breaks[breakCount++] = mark;
  breaks[breakCount] = end;
  offsets[0] = -1;
  offsets[end] = bytes.length;
  return { offsets, end, breaks };
}

const PAGE_BYTES = 65_536;
const SLACK = 64;

/** The finder in marks.as, from its compiled bytes. Throws where WebAssembly or its SIMD is not to be had. */
export function simdMarkFinder(code: Uint8Array<ArrayBuffer>): MarkFinder {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const { findMarks: kernel } = new WebAssembly.Instance(new WebAssembly.Module(code), { env: { memory } }).exports;
  if (typeof kernel !== "function") throw new TypeError("The kernel has no findMarks.");
  return (bytes, separator, quote) => {
    const slots = bytes.length + SLACK;
    const breaksAt = (slots + 3) & ~3;
    const marksAt = breaksAt + slots * 4;
    const shortfall = marksAt + slots * 4 - memory.buffer.byteLength;
    if (shortfall > 0) memory.grow(Math.ceil(shortfall / PAGE_BYTES));
    new Uint8Array(memory.buffer).set(bytes);
    const end = Number(kernel(bytes.length, separator, quote, marksAt, breaksAt));
    const offsets = new Int32Array(memory.buffer, marksAt);
    offsets[0] = -1;
    offsets[end] = bytes.length;
    return { offsets, end, breaks: new Int32Array(memory.buffer, breaksAt, slots) };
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
