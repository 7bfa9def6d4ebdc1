import { MAX_RECORD_BYTES } from "../../../io/limits";
import { openText, openUnpacked } from "../../../io/open";
import type { ByteSource, Opener, Pieces } from "../../../io/source";
import { canonicalEncoding } from "../../../io/transcode";
import { ByteWindow } from "../../../io/window";
import { nextLineStart } from "../ascii";
import { excerpt } from "../rows";
import { isGzipStart } from "./binary";

export const HEAD_BYTES = 16 * 1024;

export interface Head {
  bytes: Uint8Array;
  isLast: boolean;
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

/** Asks for no more than it needs, since a browser reads megabytes ahead on a stream of the whole file. */
export function readStoredHead(open: Opener, source: ByteSource): Promise<Head> {
  const { location, member } = source;
  const pieces = member
    ? openUnpacked(open, source, false)
    : open(location, 0, Math.min(location.size, HEAD_BYTES + 1));
  return readHead(pieces, () => true);
}

/** The file's first lines, decoded and cut at `width` bytes. */
export async function rawLines(
  open: Opener,
  source: ByteSource,
  encoding: string,
  count: number,
  width = 2000,
): Promise<string[]> {
  const isGzip = isGzipStart((await readStoredHead(open, source)).bytes);
  const text = openText(open, source, { isGzip, encoding: canonicalEncoding(encoding) }, 0);
  const { bytes } = await readHead(text, (read) => offsetOfLine(read, 0, count) < read.length);
  const lines: string[] = [];
  for (let at = 0; at < bytes.length && lines.length < count; at = nextLineStart(bytes, at)) {
    lines.push(excerpt(bytes, at, Math.min(width, nextLineStart(bytes, at) - at)).replace(/^\ufeff/, ""));
  }
  return lines;
}
