import { type Bitmap, emptyBitmap } from "./bitmap";

/** Where a kernel's output goes. The arrays may hold anything, so every element must be written. */
export interface Room {
  floats(length: number): Float64Array;
  integers(length: number): Int32Array;
  bits(length: number): Bitmap;
}

export const FRESH: Room = {
  floats: (length) => new Float64Array(length),
  integers: (length) => new Int32Array(length),
  bits: emptyBitmap,
};

const SCRATCH_BYTES = 4 * 1024 * 1024;

let scratchBuffer: ArrayBuffer | null = null;

/**
 * Room that the next batch writes over, for columns that only feed an aggregate. Fresh memory costs a page fault for
 * every 512 numbers, which is more than most kernels spend on them. One thread's scratches all share one buffer.
 */
export class Scratch implements Room {
  private readonly buffer = (scratchBuffer ??= new ArrayBuffer(SCRATCH_BYTES));
  private used = 0;

  floats(length: number): Float64Array {
    const at = this.claim(length * 8);
    return at < 0 ? new Float64Array(length) : new Float64Array(this.buffer, at, length);
  }

  integers(length: number): Int32Array {
    const at = this.claim(length * 4);
    return at < 0 ? new Int32Array(length) : new Int32Array(this.buffer, at, length);
  }

  bits(length: number): Bitmap {
    const at = this.claim((length + 7) >> 3);
    return at < 0 ? emptyBitmap(length) : new Uint8Array(this.buffer, at, (length + 7) >> 3);
  }

  private claim(bytes: number): number {
    const at = this.used;
    if (at + bytes > SCRATCH_BYTES) return -1;
    this.used = (at + bytes + 7) & ~7;
    return at;
  }
}

export function isScratch({ buffer }: ArrayBufferView): boolean {
  return buffer === scratchBuffer;
}

/** For a large array that is read before it is written: an untouched page that is read first faults twice. */
export function touched<Values extends Float64Array | Int32Array>(zeros: Values): Values {
  zeros.fill(0);
  return zeros;
}
