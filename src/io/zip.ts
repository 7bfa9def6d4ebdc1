import { crc32 } from "./crc32";
import { UnreadableFile } from "./errors";
import { gunzip } from "./gunzip";
import { MAX_FILES, MAX_INFLATION } from "./limits";
import { type Location, type Opener, type Pieces, readAll, type ZipMember } from "./source";
import { decodeAs, UTF8 } from "./transcode";
import { isUtf8 } from "./utf8";
import { distinctNames, legacyNameDecoder } from "./zip-names";

// Only the directory is read here, so that each member can be streamed on its own, by any worker.

const END_OF_DIRECTORY = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const ZIP64_FIELD = 0x0001;
const UNICODE_PATH_FIELD = 0x7075;
const MAX_STORED_BLOCK = 0xffff;
const SEE_ZIP64 = 0xffffffff;
const DAMAGED = "is a damaged or cut-off zip archive. Download or pack it again.";

export interface ZipEntry {
  name: string;
  member: ZipMember;
  refusal: string | null;
}

interface Directory {
  directory: DataView;
  /** How many entries the archive says that it has. */
  count: number;
}

async function viewOf(open: Opener, location: Location, start: number, end: number): Promise<DataView> {
  if (start < 0 || end > location.size) throw new UnreadableFile(DAMAGED);
  return new DataView((await readAll(open(location, start, end))).buffer);
}

async function readDirectory(open: Opener, location: Location): Promise<Directory> {
  const tail = await viewOf(open, location, Math.max(0, location.size - 66_000), location.size);
  let at = tail.byteLength - 22;
  while (at >= 0 && tail.getUint32(at, true) !== END_OF_DIRECTORY) at--;
  if (at < 0) throw new UnreadableFile(DAMAGED);
  let count = tail.getUint16(at + 10, true);
  let size = tail.getUint32(at + 12, true);
  let offset = tail.getUint32(at + 16, true);
  if (at >= 20 && tail.getUint32(at - 20, true) === ZIP64_LOCATOR) {
    const recordOffset = Number(tail.getBigUint64(at - 12, true));
    const record = await viewOf(open, location, recordOffset, recordOffset + 56);
    count = Number(record.getBigUint64(32, true));
    size = Number(record.getBigUint64(40, true));
    offset = Number(record.getBigUint64(48, true));
  }
  return { directory: await viewOf(open, location, offset, offset + size), count };
}

/** The data of an entry's extra field with this id, if it has one. */
function extraField(extras: DataView, id: number): DataView | null {
  for (let at = 0; at + 4 <= extras.byteLength; at += 4 + extras.getUint16(at + 2, true)) {
    if (extras.getUint16(at, true) === id)
      return new DataView(extras.buffer, extras.byteOffset + at + 4, extras.getUint16(at + 2, true));
  }
  return null;
}

/** The entry's size, packed size and offset, from its zip64 field where they do not fit in 32 bits. */
function extentsOf(directory: DataView, entry: number, extras: DataView): number[] {
  const wide = extraField(extras, ZIP64_FIELD) ?? new DataView(new ArrayBuffer(0));
  let taken = 0;
  return [24, 20, 42]
    .map((field) => directory.getUint32(entry + field, true))
    .map((value) => (value === SEE_ZIP64 ? Number(wide.getBigUint64(8 * taken++, true)) : value));
}

/** The Unicode path field replaces the name, unless the name has been changed since the field was written. */
function nameBytesOf(stored: Uint8Array, extras: DataView): Uint8Array {
  const field = extraField(extras, UNICODE_PATH_FIELD);
  if (!field || field.byteLength <= 5 || field.getUint32(1, true) !== crc32(stored)) return stored;
  return new Uint8Array(field.buffer, field.byteOffset + 5, field.byteLength - 5);
}

function entriesOf({ directory, count }: Directory): ZipEntry[] {
  const entries: (Omit<ZipEntry, "name"> & { name: Uint8Array })[] = [];
  let at = 0;
  while (at + 46 <= directory.byteLength && directory.getUint32(at, true) === DIRECTORY_ENTRY) {
    const name = new Uint8Array(directory.buffer, at + 46, directory.getUint16(at + 28, true));
    const extras = new DataView(directory.buffer, at + 46 + name.length, directory.getUint16(at + 30, true));
    const [size, packedSize, headerOffset] = extentsOf(directory, at, extras);
    const method = directory.getUint16(at + 10, true);
    const isLocked = (directory.getUint16(at + 8, true) & 1) === 1;
    const checksum = directory.getUint32(at + 16, true);
    const unusual = method === 0 || method === 8 ? null : "is packed in an unusual way. Unpack the archive first.";
    entries.push({
      name: nameBytesOf(name, extras),
      member: { headerOffset, packedSize, size, checksum, isDeflated: method === 8 },
      refusal: isLocked ? "is locked with a password. Unpack the archive first." : unusual,
    });
    at += 46 + name.length + extras.byteLength + directory.getUint16(at + 32, true);
  }
  // A damaged entry ends the walk early, which would hide the members after it.
  if (entries.length < count) throw new UnreadableFile(DAMAGED);

  const isUnicode = (name: Uint8Array): boolean => isUtf8(name, 0, name.length);
  const decodeLegacy = legacyNameDecoder(entries.map(({ name }) => name).filter((name) => !isUnicode(name)));
  const files = entries
    .map(({ name, ...entry }) => ({
      ...entry,
      name: isUnicode(name) ? decodeAs(UTF8, name).replaceAll("\\", "/") : decodeLegacy(name),
    }))
    .filter(({ name, member }) => !name.endsWith("/") || member.size > 0);
  const names = distinctNames(files.map(({ name }) => name));
  return files.map((file, index) => ({ ...file, name: names[index] }));
}

export async function listZip(open: Opener, location: Location): Promise<ZipEntry[]> {
  let entries: ZipEntry[];
  try {
    entries = entriesOf(await readDirectory(open, location));
  } catch (error) {
    throw error instanceof RangeError ? new UnreadableFile(DAMAGED) : error;
  }
  if (entries.length > MAX_FILES) {
    throw new UnreadableFile(`holds more than ${MAX_FILES.toLocaleString("en")} files, the most that Floe reads.`);
  }
  checkInflation(
    entries.reduce((sum, { member }) => sum + member.size, 0),
    location.size,
  );
  return entries;
}

export function checkInflation(inflated: number, packed: number): void {
  if (inflated <= packed * MAX_INFLATION) return;
  throw new UnreadableFile(
    `inflates past ${MAX_INFLATION.toLocaleString("en")} times its size, so it was not unpacked. If you trust it, unpack it first.`,
  );
}

/** Plain bytes as a deflate stream. */
async function* asStoredBlocks(pieces: Pieces): Pieces {
  for await (const piece of pieces) {
    for (let at = 0; at < piece.length; at += MAX_STORED_BLOCK) {
      const block = piece.subarray(at, at + MAX_STORED_BLOCK);
      yield Uint8Array.of(0, block.length, block.length >> 8, ~block.length, ~block.length >> 8);
      yield block;
    }
  }
  yield Uint8Array.of(1, 0, 0, 0xff, 0xff);
}

export async function* readMember(open: Opener, location: Location, member: ZipMember): Pieces {
  const header = await viewOf(open, location, member.headerOffset, member.headerOffset + 30);
  const start = member.headerOffset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  const end = start + member.packedSize;
  if (end > location.size) throw new UnreadableFile(DAMAGED);
  // Wrapping the member as gzip lets the platform inflate it and verify its checksum.
  async function* asGzip(): Pieces {
    yield Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);
    yield* member.isDeflated ? open(location, start, end) : asStoredBlocks(open(location, start, end));
    yield new Uint8Array(Uint32Array.of(member.checksum, member.size).buffer);
  }
  let inflated = 0;
  for await (const piece of gunzip(asGzip)) {
    inflated += piece.length;
    if (inflated > member.size) throw new UnreadableFile("inflates past the size that its archive gives for it.");
    yield piece;
  }
}
