import { type Bitmap, emptyBitmap } from "./bitmap";

/** Where a kernel's output goes. The arrays may hold anything, so every element must be written. */
export interface Allocator {
  floats(length: number): Float64Array;
  integers(length: number): Int32Array;
  bits(length: number): Bitmap;
}

export const HEAP: Allocator = {
  floats: (length) => new Float64Array(length),
  integers: (length) => new Int32Array(length),
  bits: emptyBitmap,
};

/** Enough for one partition of a blocking step. Pages that are never used cost nothing. */
const ARENA_BYTES = 24 * 1024 * 1024;

/** Every buffer that has served as an arena on this thread, and those of them that are not in use. */
const arenaBuffers = new Set<ArrayBufferLike>();
const idleBuffers: ArrayBuffer[] = [];

/** Hands out one buffer from its start. Once that is full, or has been released, it allocates from the heap. */
class Arena implements Allocator {
  private readonly buffer = idleBuffers.pop() ?? new ArrayBuffer(ARENA_BYTES);
  private used = 0;

  constructor() {
    arenaBuffers.add(this.buffer);
  }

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

  release(): void {
    this.used = ARENA_BYTES + 1;
    idleBuffers.push(this.buffer);
  }

  private claim(bytes: number): number {
    const at = this.used;
    if (at + bytes > ARENA_BYTES) return -1;
    this.used = (at + bytes + 7) & ~7;
    return at;
  }
}

/**
 * Lends `work` scratch memory that is used again once it returns, so whatever it keeps must go through `compact`. This
 * saves the page fault that fresh memory costs for every 512 numbers, which is more than most kernels spend on them.
 * Calls may nest, as each has a buffer of its own. `work` must not be asynchronous.
 */
export function withArena<Result>(work: (arena: Allocator) => Result): Result {
  const arena = new Arena();
  try {
    return work(arena);
  } finally {
    arena.release();
  }
}

export function isInArena({ buffer }: ArrayBufferView): boolean {
  return arenaBuffers.has(buffer);
}

/** Writes a large new array once. A page that is read before its first write would fault twice. */
export function prefaulted<Values extends Float64Array | Int32Array>(zeros: Values): Values {
  zeros.fill(0);
  return zeros;
}
