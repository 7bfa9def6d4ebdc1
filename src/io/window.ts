import type { Pieces } from "./source";

const spareBuffers: Uint8Array[] = [];
/** Room for a few windows on large files, or for those of the many small files that are read together. */
const MAX_SPARE_BYTES = 24 * 1024 * 1024;
const MAX_SPARE_BUFFERS = 32;

/** A view that slides over a stream. What it shows depends only on the position and size, not on how pieces came. */
export class ByteWindow {
  /** Whether the last view reached the end of the stream. */
  isLast = false;
  private readonly pieces: Pieces;
  private buffer: Uint8Array = spareBuffers.pop() ?? new Uint8Array(0);
  private start = 0;
  private end = 0;
  private isDrained = false;

  constructor(pieces: Pieces) {
    this.pieces = pieces;
  }

  /** The next `size` bytes, or all that are left. The caller may write to bytes that it then passes. */
  async view(size: number): Promise<Uint8Array> {
    while (!this.isDrained && this.end - this.start <= size) {
      const next = await this.pieces.next();
      if (next.done) this.isDrained = true;
      else this.append(next.value);
    }
    this.isLast = this.end - this.start <= size;
    return this.buffer.subarray(this.start, Math.min(this.end, this.start + size));
  }

  pass(count: number): void {
    this.start += count;
  }

  async close(): Promise<void> {
    const spareBytes = spareBuffers.reduce((sum, { length }) => sum + length, this.buffer.length);
    if (spareBytes <= MAX_SPARE_BYTES && spareBuffers.length < MAX_SPARE_BUFFERS) spareBuffers.push(this.buffer);
    await this.pieces.return();
  }

  private append(piece: Uint8Array): void {
    if (this.end + piece.length > this.buffer.length) {
      const held = this.buffer.subarray(this.start, this.end);
      const needed = held.length + piece.length;
      if (needed > this.buffer.length) this.buffer = new Uint8Array(Math.ceil(needed * 1.5));
      this.buffer.set(held);
      this.start = 0;
      this.end = held.length;
    }
    this.buffer.set(piece, this.end);
    this.end += piece.length;
  }
}
