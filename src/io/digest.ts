import type { OpenedFile } from "./head";
import { openUnpacked } from "./open";
import type { ByteSource, Opener } from "./source";
import { ByteWindow } from "./window";

const BLOCK_BYTES = 1024 * 1024;
const SAMPLED_BYTES = 512;

/** A fast 53-bit hash. It tells data apart, and would not stand up to someone who set out to make two alike. */
export class Hasher {
  private low = 0;
  private high = 0;

  constructor() {
    this.reset();
  }

  reset(): this {
    this.low = 0x2545f491;
    this.high = 0x61c88647;
    return this;
  }

  word(word: number): this {
    const low = Math.imul(this.low ^ word, 0x9e3779b1);
    const high = Math.imul(this.high + word, 0x85ebca6b);
    this.low = low ^ (low >>> 15);
    this.high = high ^ (high >>> 13);
    return this;
  }

  bytes(view: DataView, start: number, end: number): this {
    let at = start;
    for (; at + 4 <= end; at += 4) this.word(view.getInt32(at, true));
    for (; at < end; at++) this.word(view.getUint8(at));
    return this.word(end - start);
  }

  get value(): number {
    return (this.high >>> 11) * 2 ** 32 + (this.low >>> 0);
  }
}

export function dataViewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

/** What files with the same bytes have in common, as far as it can be told without reading on. */
export interface Stamp {
  head: number;
  /** After unpacking. Null for gzip, which says so only at its end. */
  size: number | null;
}

export function stampOf({ head: { bytes }, source: { member, location }, isGzip }: OpenedFile): Stamp {
  const [view, sampled] = [dataViewOf(bytes), Math.min(SAMPLED_BYTES, bytes.length)];
  const { value } = new Hasher().bytes(view, 0, sampled).bytes(view, bytes.length - sampled, bytes.length);
  return { head: value, size: isGzip ? null : (member ?? location).size };
}

/** A hash of all of a file's bytes, after unpacking. */
export async function digestOf(open: Opener, source: ByteSource, isGzip: boolean): Promise<number> {
  const window = new ByteWindow(openUnpacked(open, source, isGzip));
  const hasher = new Hasher();
  try {
    do {
      const bytes = await window.view(BLOCK_BYTES);
      hasher.bytes(dataViewOf(bytes), 0, bytes.length);
      window.pass(bytes.length);
    } while (!window.isLast);
    return hasher.value;
  } finally {
    await window.close();
  }
}
