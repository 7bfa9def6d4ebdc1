import { UnreadableFile } from "../io/errors";
import { type Location, type Opener, readAll } from "../io/source";
import { listZip, type ZipEntry } from "../io/zip";

// Files that no format reads, and what to tell the user about each.

const WORKBOOK = "is a workbook, not a CSV file. In your spreadsheet, save the sheet as CSV and add that.";
const PICTURE = "is a picture, not a table. Add CSV files instead.";
const OTHER_ARCHIVE = "is an archive that Floe cannot open. Unpack it, or pack it as .zip or .gz.";
const NESTED_ARCHIVE = "is an archive inside an archive. Unpack the outer one first.";

const ZIPS = ["PK\x03\x04", "PK\x05\x06"];

const SIGNATURES: [start: string, refusal: string][] = [
  ["\x89PNG", PICTURE],
  ["\xff\xd8\xff", PICTURE],
  ["GIF87a", PICTURE],
  ["GIF89a", PICTURE],
  ["\xd0\xcf\x11\xe0", WORKBOOK],
  ["%PDF-", "is a PDF document, not a table. Export its data as CSV and add that."],
  ["PAR1\x15", "is a Parquet file. Floe reads CSV: write it as CSV and add that."],
  ["FEA1\0", "is a Feather file of the first version. Write it again as an Arrow IPC file."],
  ["SQLite format 3", "is a database. Export a table from it as CSV and add that."],
  ["7z\xbc\xaf", OTHER_ARCHIVE],
  ["Rar!\x1a", OTHER_ARCHIVE],
  ["\xfd7zXZ", OTHER_ARCHIVE],
  ["\x28\xb5\x2f\xfd", OTHER_ARCHIVE],
  ["\x1f\x8b", NESTED_ARCHIVE],
  [ZIPS[0], NESTED_ARCHIVE],
];

function startsWith(bytes: Uint8Array, signature: string, at = 0): boolean {
  for (let i = 0; i < signature.length; i++) if (bytes[at + i] !== signature.charCodeAt(i)) return false;
  return true;
}

export function refuseUnsupported(bytes: Uint8Array): void {
  const known = SIGNATURES.find(([signature]) => startsWith(bytes, signature));
  if (known) throw new UnreadableFile(known[1]);
  if (startsWith(bytes, "ustar\0", 257) || startsWith(bytes, "ustar  \0", 257)) throw new UnreadableFile(OTHER_ARCHIVE);
}

/** The members of a zip, or null if the file is not one. A workbook is a zip too, and is refused. */
export async function listArchive(open: Opener, location: Location): Promise<ZipEntry[] | null> {
  const start = await readAll(open(location, 0, Math.min(4, location.size)));
  if (!ZIPS.some((signature) => startsWith(start, signature))) return null;
  const entries = await listZip(open, location);
  const marks = ["[Content_Types].xml", "mimetype", "Index/Document.iwa"];
  if (entries.some(({ name }) => marks.includes(name))) throw new UnreadableFile(WORKBOOK);
  return entries;
}
