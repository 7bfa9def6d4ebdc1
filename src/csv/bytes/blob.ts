import { UnreadableFile } from "../limits";
import type { Location, Pieces } from "./source";

const PIECE_BYTES = 2 * 1024 * 1024;

export const CHANGED_ON_DISK = "was changed, moved or deleted after it was added. Add it again.";

/** Chromium collects a stream that only a waiting read refers to, and that read then never ends. */
const openStreams = new Set<ReadableStream<Uint8Array>>();

function reusingReader(stream: ReadableStream<Uint8Array>): ReadableStreamBYOBReader | null {
  try {
    return stream.getReader({ mode: "byob" });
  } catch {
    return null;
  }
}

/** Reading into a reused buffer is about twice as fast as the default reader, which some browsers are left with. */
export async function* openBlob(location: Location, start: number, end: number): Pieces {
  if (!(location instanceof Blob)) throw new UnreadableFile("is not a file that was added to this page.");
  let left = end - start;
  if (left <= 0) return;
  const stream = (left === location.size ? location : location.slice(start, end)).stream();
  const reusing = reusingReader(stream);
  const plain = reusing ? null : stream.getReader();
  let buffer = new ArrayBuffer(reusing ? Math.min(left, PIECE_BYTES) : 0);
  openStreams.add(stream);
  try {
    // Counting bytes, since a reusing reader that waits for `done` can hang on small files.
    while (left > 0) {
      const result = await (reusing?.read(new Uint8Array(buffer)) ?? plain?.read())?.catch(() => undefined);
      if (!result || result.done) throw new UnreadableFile(CHANGED_ON_DISK);
      left -= result.value.length;
      buffer = result.value.buffer;
      yield result.value;
    }
  } finally {
    openStreams.delete(stream);
    (reusing ?? plain)?.cancel().catch(() => undefined);
  }
}
