import { UnreadableFile } from "./errors";
import { openUnpacked } from "./open";
import { type ByteSource, joinBytes, type Opener } from "./source";

/** A packed file cannot be read from the middle, so it is unpacked into memory, up to this size. */
const MAX_UNPACKED_BYTES = 2 ** 30;

/** A file's bytes by range, for formats that are not read from start to end. */
export interface RandomAccess {
  size: number;
  /** A fresh copy, so typed arrays of any width can view it. Throws a `RangeError` for a range outside the file. */
  read(start: number, end: number): Promise<Uint8Array>;
}

async function unpack(open: Opener, source: ByteSource, isGzip: boolean): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const piece of openUnpacked(open, source, isGzip)) {
    if ((size += piece.length) > MAX_UNPACKED_BYTES)
      throw new UnreadableFile("is over 1 GB once unpacked, which is too large to read packed. Unpack it first.");
    parts.push(piece.slice());
  }
  return joinBytes(parts);
}

export async function openRandomAccess(open: Opener, source: ByteSource, isGzip: boolean): Promise<RandomAccess> {
  const unpacked = source.member || isGzip ? await unpack(open, source, isGzip) : null;
  const size = unpacked?.length ?? source.location.size;
  return {
    size,
    async read(start, end) {
      if (!(start >= 0 && start <= end && end <= size)) throw new RangeError("The range lies outside the file.");
      if (unpacked) return unpacked.slice(start, end);
      const bytes = new Uint8Array(end - start);
      let filled = 0;
      for await (const piece of open(source.location, start, end)) {
        bytes.set(piece, filled);
        filled += piece.length;
      }
      return bytes;
    },
  };
}
