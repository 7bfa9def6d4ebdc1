import { UnreadableFile } from "../limits";
import type { Location, Pieces } from "./source";

const PIECE_BYTES = 2 * 1024 * 1024;
const STALL_MILLISECONDS = 1000;

export const CHANGED_ON_DISK = "was changed, moved or deleted after it was added. Add it again.";

function reusingReader(stream: ReadableStream<Uint8Array>): ReadableStreamBYOBReader | null {
  try {
    return stream.getReader({ mode: "byob" });
  } catch {
    return null;
  }
}

/** Chromium now and then never answers a read into a reused buffer. */
async function unlessStalled<Result>(reading: Promise<Result>): Promise<Result | "stalled"> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const waiting = new Promise<"stalled">((resolve) => (timer = setTimeout(resolve, STALL_MILLISECONDS, "stalled")));
  return Promise.race([reading, waiting]).finally(() => clearTimeout(timer));
}

/** Reading into a reused buffer is about twice as fast as the default reader, which some browsers are left with. */
export function openBlob(location: Location, start: number, end: number): Pieces {
  return readBlob(location, start, end, true);
}

async function* readBlob(location: Location, start: number, end: number, reuses: boolean): Pieces {
  if (!(location instanceof Blob)) throw new UnreadableFile("is not a file that was added to this page.");
  let left = end - start;
  if (left <= 0) return;
  const stream = (left === location.size ? location : location.slice(start, end)).stream();
  const reusing = reuses ? reusingReader(stream) : null;
  const plain = reusing ? null : stream.getReader();
  let buffer = new ArrayBuffer(reusing ? Math.min(left, PIECE_BYTES) : 0);
  try {
    // Counting bytes, since a reusing reader that waits for `done` can hang on small files.
    while (left > 0) {
      const reading = reusing ? unlessStalled(reusing.read(new Uint8Array(buffer))) : plain?.read();
      const result = await reading?.catch(() => undefined);
      if (result === "stalled") break;
      if (!result || result.done) throw new UnreadableFile(CHANGED_ON_DISK);
      left -= result.value.length;
      buffer = result.value.buffer;
      yield result.value;
    }
  } finally {
    (reusing ?? plain)?.cancel().catch(() => undefined);
  }
  if (left > 0) yield* readBlob(location, end - left, end, false);
}
