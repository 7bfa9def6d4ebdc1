import { NONE } from "./program";

// Text columns hold valid UTF-8, so nothing here checks it.

/** The number of bytes in the character that starts with `lead`. */
export function widthOf(lead: number): number {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function codeAt(bytes: Uint8Array, at: number, end: number): number {
  if (at >= end) return NONE;
  const width = widthOf(bytes[at]);
  if (width === 1) return bytes[at];
  let code = bytes[at] & (0xff >> (width + 1));
  for (let next = 1; next < width; next++) code = (code << 6) | (bytes[at + next] & 0x3f);
  return code;
}

export function codeBefore(bytes: Uint8Array, start: number, at: number): number {
  let lead = at - 1;
  while (lead > start && (bytes[lead] & 0xc0) === 0x80) lead--;
  return lead < start ? NONE : codeAt(bytes, lead, at);
}
