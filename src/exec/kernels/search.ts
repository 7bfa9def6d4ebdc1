import { type Bitmap, emptyBitmap } from "../../table/bitmap";
import { entryCount, type Strings } from "../../table/column";

/** Horspool's search, over all the entries' bytes at once. A find that spans two entries does not count. */
function markFinds({ offsets, bytes }: Strings, part: Uint8Array, skips: Int32Array, bits: Bitmap): void {
  const last = part.length - 1;
  const lastByte = part[last];
  const end = offsets[offsets.length - 1];
  for (let at = offsets[0] + last, entry = 0; at < end;) {
    const byte = bytes[at];
    if (byte === lastByte) {
      const start = at - last;
      let same = 0;
      while (same < last && bytes[start + same] === part[same]) same++;
      if (same === last) {
        while (offsets[entry + 1] <= start) entry++;
        if (at < offsets[entry + 1]) bits[entry >> 3] |= 1 << (entry & 7);
        at = offsets[entry + 1] + last;
        continue;
      }
    }
    at += skips[byte];
  }
}

/** The entries that have `part` in them. */
export function entriesWith(strings: Strings, part: Uint8Array): Bitmap {
  const bits = emptyBitmap(entryCount(strings));
  if (part.length === 0) return bits.fill(0xff);
  const skips = new Int32Array(256).fill(part.length);
  for (let at = 0; at < part.length - 1; at++) skips[part[at]] = part.length - 1 - at;
  markFinds(strings, part, skips, bits);
  return bits;
}
