import { UnreadableFile } from "../../../io/errors";
import { decodeText } from "../../../table/column";

/** For bytes that are already UTF-8. A stray control character is text; many are not. */
export function refuseNonText(bytes: Uint8Array): void {
  const head = bytes.subarray(0, 2048);
  let controls = 0;
  for (let at = 0; at < head.length; at++) if (head[at] < 9 || (head[at] > 13 && head[at] < 0x1a)) controls++;
  if (controls > 2 && controls > head.length / 50) {
    throw new UnreadableFile("is not a text file. Floe reads CSV files, plain or packed as .gz or .zip.");
  }
  const text = decodeText(head, 0, head.length);
  // A table may have a line of JSON above it, so every line must look the part.
  if (/^[\s[]*\{\s*"[^"\n]*"\s*:/.test(text) && !/^\w/m.test(text)) {
    throw new UnreadableFile("is JSON, not a CSV file. Export or convert the data to CSV and add that.");
  }
  if (/^\s*<(!doctype html|html[\s>]|\?xml )/i.test(text)) {
    throw new UnreadableFile("is a web page or XML, not a CSV file. Download or export the data as CSV and add that.");
  }
}
