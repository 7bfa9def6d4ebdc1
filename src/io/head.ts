import { decodeText } from "../table/column";
import { hasBytesAt, nextLineStart } from "./ascii";
import { MAX_RECORD_BYTES } from "./limits";
import { openText, openUnpacked } from "./open";
import type { ByteSource, Opener, Pieces } from "./source";
import { canonicalEncoding } from "./transcode";
import { ByteWindow } from "./window";

export const HEAD_BYTES = 16 * 1024;

/** The first bytes of a stream. `isLast` says that they are all of it. */
export interface Head {
  bytes: Uint8Array;
  isLast: boolean;
}

/** The start of the text at `start`, as far as its line goes. */
export function excerpt(bytes: Uint8Array, start: number, limit = 300): string {
  return decodeText(bytes, start, Math.min(bytes.length, start + limit)).split(/[\r\n]/, 1)[0];
}

export function offsetOfLine(bytes: Uint8Array, from: number, lines: number): number {
  let at = from;
  for (let line = 0; line < lines && at < bytes.length; line++) at = nextLineStart(bytes, at);
  return at;
}

/** Reads the start of a stream, further and further until it is enough. */
export async function readHead(pieces: Pieces, isEnough: (bytes: Uint8Array) => boolean): Promise<Head> {
  const window = new ByteWindow(pieces);
  try {
    for (let size = HEAD_BYTES; ; size *= 4) {
      const bytes = await window.view(size);
      if (window.isLast || size > MAX_RECORD_BYTES || isEnough(bytes))
        return { bytes: bytes.slice(), isLast: window.isLast };
    }
  } finally {
    await window.close();
  }
}

/** A file whose first bytes have been read, after any unpacking. */
export interface OpenedFile {
  open: Opener;
  source: ByteSource;
  isGzip: boolean;
  head: Head;
}

export async function openFile(open: Opener, source: ByteSource): Promise<OpenedFile> {
  const { location, member } = source;
  // A browser reads megabytes ahead on a stream of the whole file, so only the start is asked for.
  const pieces = member
    ? openUnpacked(open, source, false)
    : open(location, 0, Math.min(location.size, HEAD_BYTES + 1));
  const stored = await readHead(pieces, () => true);
  const isGzip = hasBytesAt(stored.bytes, 0, [0x1f, 0x8b]);
  return { open, source, isGzip, head: isGzip ? await readHead(openUnpacked(open, source, true), () => true) : stored };
}

/** The file's first lines, decoded and cut at `width` bytes. */
export async function rawLines(
  open: Opener,
  source: ByteSource,
  encoding: string,
  count: number,
  width = 2000,
): Promise<string[]> {
  const { isGzip } = await openFile(open, source);
  const text = openText(open, source, { isGzip, encoding: canonicalEncoding(encoding) }, 0);
  const { bytes } = await readHead(text, (read) => offsetOfLine(read, 0, count) < read.length);
  const lines: string[] = [];
  for (let at = 0; at < bytes.length && lines.length < count; at = nextLineStart(bytes, at)) {
    lines.push(excerpt(bytes, at, Math.min(width, nextLineStart(bytes, at) - at)).replace(/^\ufeff/, ""));
  }
  return lines;
}
