import { bundling } from "./bundle";
import { UnreadableFile } from "./errors";
import type { Location, Pieces } from "./source";

const PIECE_BYTES = 2 * 1024 * 1024;
const SHORT_READ_BYTES = 512 * 1024;
const READS_AT_ONCE = 16;

export const CHANGED_ON_DISK = "was changed, moved or deleted after it was added. Add it again.";

/** Chromium collects a stream that only a waiting read refers to, and that read then never ends. */
const openStreams = new Set<ReadableStream<Uint8Array>>();

/** WebKit reads a blob's stream as fast as it can, whether or not anyone takes the bytes, so memory fills with the file. */
function canStream(): boolean {
  const agent = typeof navigator === "undefined" ? "" : navigator.userAgent;
  return typeof ReadableStreamBYOBReader !== "undefined" && !(/AppleWebKit/.test(agent) && !/Chrome\//.test(agent));
}

/** Reads small files in one call, which is much cheaper than one call each. Gives null for any that changed on disk. */
async function readTogether(blobs: Blob[]): Promise<(Uint8Array | null)[]> {
  const joined = blobs.length === 1 ? blobs[0] : new Blob(blobs);
  const buffer = await joined.arrayBuffer().catch(() => null);
  if (buffer?.byteLength !== blobs.reduce((sum, { size }) => sum + size, 0)) {
    return blobs.length === 1 ? [null] : (await Promise.all(blobs.map((blob) => readTogether([blob])))).flat();
  }
  let end = 0;
  return blobs.map(({ size }) => new Uint8Array(buffer, (end += size) - size, size));
}

const readShort = bundling(READS_AT_ONCE, readTogether);

/** Reading into a reused buffer is about twice as fast as reading slices. */
async function* streamed(blob: Blob): Pieces {
  const stream = blob.stream();
  const reader = stream.getReader({ mode: "byob" });
  let buffer = new ArrayBuffer(Math.min(blob.size, PIECE_BYTES));
  openStreams.add(stream);
  try {
    // Counting bytes, since a reusing reader that waits for `done` can hang on small files.
    for (let left = blob.size; left > 0;) {
      const result = await reader.read(new Uint8Array(buffer)).catch(() => undefined);
      if (!result || result.done) throw new UnreadableFile(CHANGED_ON_DISK);
      left -= result.value.length;
      buffer = result.value.buffer;
      yield result.value;
    }
  } finally {
    openStreams.delete(stream);
    reader.cancel().catch(() => undefined);
  }
}

/** Each slice is read while the one before it is in use. */
async function* sliced(blob: Blob): Pieces {
  const read = (at: number): Promise<(Uint8Array | null)[]> => readTogether([blob.slice(at, at + PIECE_BYTES)]);
  let next = read(0);
  for (let at = 0; at < blob.size; at += PIECE_BYTES) {
    const [bytes] = await next;
    if (!bytes) throw new UnreadableFile(CHANGED_ON_DISK);
    if (at + PIECE_BYTES < blob.size) next = read(at + PIECE_BYTES);
    yield bytes;
  }
}

export async function* openBlob(location: Location, start: number, end: number): Pieces {
  if (!(location instanceof Blob)) throw new UnreadableFile("is not a file that was added to this page.");
  const left = end - start;
  // A file that was deleted before its size was first asked for claims to be empty, and only a read shows otherwise.
  if (location.size === 0 && !(await readTogether([location]))[0]) throw new UnreadableFile(CHANGED_ON_DISK);
  if (left <= 0) return;
  const blob = left === location.size ? location : location.slice(start, end);
  if (left <= SHORT_READ_BYTES) {
    const bytes = await readShort(blob);
    if (bytes?.length !== left) throw new UnreadableFile(CHANGED_ON_DISK);
    return yield bytes;
  }
  if (blob.size !== left) throw new UnreadableFile(CHANGED_ON_DISK);
  yield* canStream() ? streamed(blob) : sliced(blob);
}
