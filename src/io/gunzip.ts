import { hasBytesAt } from "./ascii";
import { crc32 } from "./crc32";
import { UnreadableFile } from "./errors";
import { joinBytes, type Pieces, skipping } from "./source";

// Small feeds keep what one of them inflates to within a few dozen megabytes.
const FEED_BYTES = 32 * 1024;
const TRAILER_BYTES = 8;
const MAX_HEADER_BYTES = 128 * 1024;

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

/** Leaves out the zeros at the end of a stream, and returns how many there were. */
async function* withoutPadding(pieces: Pieces): AsyncGenerator<Uint8Array, number, void> {
  let zeros = 0;
  for await (const feed of feeds(pieces)) {
    const end = feed.findLastIndex((byte) => byte !== 0) + 1;
    for (; end > 0 && zeros > 0; zeros -= Math.min(zeros, FEED_BYTES))
      yield new Uint8Array(Math.min(zeros, FEED_BYTES));
    if (end > 0) yield feed.subarray(0, end);
    zeros += feed.length - end;
  }
  return zeros;
}

/**
 * Browsers refuse anything after the first member, so files joined with `cat` or padded with zeros are read again with
 * fflate. That checks no checksum, so each member's is checked here.
 */
async function* gunzipMembers(pieces: Pieces): Pieces {
  const { Gunzip } = await import("fflate");
  const inflated: Uint8Array[] = [];
  let [checksum, size, fed] = [0, 0, 0];
  let recent: Uint8Array = new Uint8Array(0);
  const trailer = (): Uint8Array => new Uint8Array(Uint32Array.of(checksum, size).buffer);
  const checkTrailerAt = (offset: number, expected: Uint8Array): void => {
    if (!hasBytesAt(recent, recent.length - (fed - offset), expected)) throw new UnreadableFile(DAMAGED);
  };
  const inflater = new Gunzip((piece) => {
    checksum = crc32(piece, checksum);
    size += piece.length;
    inflated.push(piece);
  });
  inflater.onmember = (offset) => {
    checkTrailerAt(offset - TRAILER_BYTES, trailer());
    checksum = size = 0;
  };
  const unpadded = withoutPadding(pieces);
  let next = await unpadded.next();
  try {
    for (; !next.done; next = await unpadded.next()) {
      recent = joinBytes([recent.subarray(-MAX_HEADER_BYTES), next.value]);
      fed += next.value.length;
      inflater.push(next.value);
      yield* inflated.splice(0);
    }
  } finally {
    await unpadded.return(0);
  }
  // The last trailer may end in zeros, which went with the padding. An empty member's is all zeros, so its block counts too.
  const emptyBlock = recent.at(-1) === 0xff ? [0xff, 0xff] : [0x03, 0x00];
  const ending = size === 0 ? Uint8Array.of(...emptyBlock, ...trailer()) : trailer();
  const written = ending.findLastIndex((byte) => byte !== 0) + 1;
  checkTrailerAt(fed - written, ending.subarray(0, written));
  if (next.value < ending.length - written) throw new UnreadableFile(DAMAGED);
}

let inflate = gunzipNatively;

/** For a host whose own `DecompressionStream` may pass over the end of its input. */
export function setInflater(inflater: (pieces: Pieces) => Pieces): void {
  inflate = inflater;
}

export async function* gunzip(open: () => Pieces): Pieces {
  let delivered = 0;
  try {
    for await (const piece of inflate(open())) {
      delivered += piece.length;
      yield piece;
    }
  } catch (error) {
    if (error instanceof UnreadableFile) throw error;
    try {
      yield* skipping(gunzipMembers(open()), delivered);
    } catch (again) {
      throw again instanceof UnreadableFile ? again : new UnreadableFile(DAMAGED);
    }
  }
}
