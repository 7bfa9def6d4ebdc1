import { UnreadableFile } from "./errors";
import type { Pieces } from "./source";

// Small feeds keep what one of them inflates to within a few dozen megabytes.
const FEED_BYTES = 32 * 1024;

const DAMAGED = "is damaged or cut off: it does not unpack. Download or pack it again.";

async function* feeds(pieces: Pieces): AsyncGenerator<Uint8Array<ArrayBuffer>, void, void> {
  for await (const piece of pieces) {
    for (let at = 0; at < piece.length; at += FEED_BYTES) yield piece.slice(at, at + FEED_BYTES);
  }
}

/** The platform's inflater, which also checks the checksum. */
async function* gunzipNatively(pieces: Pieces): Pieces {
  const { readable, writable } = new DecompressionStream("gzip");
  const reader = readable.getReader();
  const writer = writable.getWriter();
  let credit: (() => void) | null = null;
  const pump = async (): Promise<void> => {
    for await (const feed of feeds(pieces)) {
      await writer.write(feed);
      // Node's stream accepts writes without end, so wait until the reader wants more.
      if (!isHungry) await new Promise<void>((resolve) => (credit = resolve));
    }
    await writer.close();
  };
  const wake = (): void => credit?.();
  let isHungry = true;
  pump().catch((error: unknown) => writer.abort(error).catch(() => undefined));
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      isHungry = false;
      yield next.value;
      isHungry = true;
      wake();
    }
  } finally {
    reader.cancel().catch(() => undefined);
    wake();
  }
}

/** Browsers stop at the end of the first member, so files joined with `cat` go on from there with fflate. */
async function* laterMembers(pieces: Pieces, delivered: number): Pieces {
  const { Gunzip } = await import("fflate");
  const inflated: Uint8Array[] = [];
  const inflater = new Gunzip((piece) => inflated.push(piece));
  let members = 1;
  let toSkip = delivered;
  inflater.onmember = () => members++;
  function* drain(): Generator<Uint8Array> {
    for (const piece of inflated.splice(0)) {
      if (toSkip < piece.length) yield piece.subarray(toSkip);
      toSkip = Math.max(0, toSkip - piece.length);
    }
  }
  for await (const feed of feeds(pieces)) {
    inflater.push(feed);
    yield* drain();
  }
  inflater.push(new Uint8Array(0), true);
  if (members === 1) throw new UnreadableFile(DAMAGED);
  yield* drain();
}

export async function* gunzip(open: () => Pieces): Pieces {
  let delivered = 0;
  try {
    for await (const piece of gunzipNatively(open())) {
      delivered += piece.length;
      yield piece;
    }
  } catch (error) {
    if (error instanceof UnreadableFile) throw error;
    try {
      yield* laterMembers(open(), delivered);
    } catch (again) {
      throw again instanceof UnreadableFile ? again : new UnreadableFile(DAMAGED);
    }
  }
}
