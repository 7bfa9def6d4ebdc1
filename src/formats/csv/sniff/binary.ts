import { UnreadableFile } from "../../../io/limits";
import { decodeText } from "../../../table/column";

export const WORKBOOK = "is a workbook, not a CSV file. In your spreadsheet, save the sheet as CSV and add that.";
const PICTURE = "is a picture, not a table. Add CSV files instead.";
const OTHER_ARCHIVE = "is an archive that Floe cannot open. Unpack it, or pack it as .zip or .gz.";
const NESTED_ARCHIVE = "is an archive inside an archive. Unpack the outer one first.";

const GZIP = "\x1f\x8b";
const ZIPS = ["PK\x03\x04", "PK\x05\x06"];

const SIGNATURES: [start: string, refusal: string][] = [
  ["\x89PNG", PICTURE],
  ["\xff\xd8\xff", PICTURE],
  ["GIF87a", PICTURE],
  ["GIF89a", PICTURE],
  ["\xd0\xcf\x11\xe0", WORKBOOK],
  ["%PDF-", "is a PDF document, not a table. Export its data as CSV and add that."],
  ["PAR1\x15", "is a Parquet file. Floe reads CSV: write it as CSV and add that."],
  ["SQLite format 3", "is a database. Export a table from it as CSV and add that."],
  ["7z\xbc\xaf", OTHER_ARCHIVE],
  ["Rar!\x1a", OTHER_ARCHIVE],
  ["\xfd7zXZ", OTHER_ARCHIVE],
  ["\x28\xb5\x2f\xfd", OTHER_ARCHIVE],
  [GZIP, NESTED_ARCHIVE],
  [ZIPS[0], NESTED_ARCHIVE],
];

function startsWith(bytes: Uint8Array, signature: string, at = 0): boolean {
  for (let i = 0; i < signature.length; i++) if (bytes[at + i] !== signature.charCodeAt(i)) return false;
  return true;
}

export function isGzipStart(bytes: Uint8Array): boolean {
  return startsWith(bytes, GZIP);
}

export function isZipStart(bytes: Uint8Array): boolean {
  return ZIPS.some((signature) => startsWith(bytes, signature));
}

export function refuseKnownFormats(bytes: Uint8Array): void {
  const known = SIGNATURES.find(([signature]) => startsWith(bytes, signature));
  if (known) throw new UnreadableFile(known[1]);
  if (startsWith(bytes, "ustar\0", 257) || startsWith(bytes, "ustar  \0", 257)) throw new UnreadableFile(OTHER_ARCHIVE);
}

/** For bytes that are already UTF-8. A stray control character is text; many are not. */
export function refuseNonText(bytes: Uint8Array): void {
  const head = bytes.subarray(0, 2048);
  let controls = 0;
  for (const byte of head) if (byte < 9 || (byte > 13 && byte < 0x1a)) controls++;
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
