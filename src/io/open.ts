import { gunzip } from "./gunzip";
import { type ByteSource, type Opener, type Pieces, skipping, storedSize } from "./source";
import { toUtf8, UTF8 } from "./transcode";
import { checkInflation, readMember } from "./zip";

/** What stands between a file's stored bytes and UTF-8 text. */
export interface Wrapping {
  isGzip: boolean;
  encoding: string;
}

/** Whether reading can begin in the middle, so that several workers can share the file. */
export function isSeekable(source: ByteSource, { isGzip, encoding }: Wrapping): boolean {
  return source.member === null && !isGzip && encoding === UTF8;
}

export async function* openUnpacked(open: Opener, source: ByteSource, isGzip: boolean): Pieces {
  const { location, member } = source;
  const openStored = (): Pieces => (member ? readMember(open, location, member) : open(location, 0, location.size));
  if (!isGzip) return yield* openStored();
  let inflated = 0;
  for await (const piece of gunzip(openStored)) {
    checkInflation((inflated += piece.length), storedSize(source));
    yield piece;
  }
}

/** A stream reads megabytes ahead, which is wasted on less than this. */
const FEW_BYTES = 256 * 1024;

async function* inTwoReads(open: Opener, { location }: ByteSource, start: number, middle: number): Pieces {
  yield* open(location, start, middle);
  yield* open(location, middle, location.size);
}

/** The file as UTF-8, from offset `start` of that text. `likelyEnd` is as far as the caller expects to read. */
export function openText(
  open: Opener,
  source: ByteSource,
  wrapping: Wrapping,
  start: number,
  likelyEnd = Infinity,
): Pieces {
  if (isSeekable(source, wrapping) && likelyEnd - start < FEW_BYTES && likelyEnd < source.location.size) {
    return inTwoReads(open, source, start, likelyEnd);
  }
  // Opening a whole file is quicker than opening a slice of it, so a mere header is read and passed over.
  if (isSeekable(source, wrapping) && start > 64 * 1024) return open(source.location, start, source.location.size);
  const unpacked = openUnpacked(open, source, wrapping.isGzip);
  return skipping(wrapping.encoding === UTF8 ? unpacked : toUtf8(unpacked, wrapping.encoding), start);
}
