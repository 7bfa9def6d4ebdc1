import { UnreadableFile } from "./errors";
import { gunzip } from "./gunzip";
import { MAX_FILES, MAX_INFLATION } from "./limits";
import { type Location, type Opener, type Pieces, readAll, type ZipMember } from "./source";
import { isUtf8 } from "./utf8";

// Only the directory is read here, so that each member can be streamed on its own, by any worker.

const END_OF_DIRECTORY = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const SEE_ZIP64 = 0xffffffff;
const DAMAGED = "is a damaged or cut-off zip archive. Download or pack it again.";

export interface ZipEntry {
  name: string;
  member: ZipMember;
  refusal: string | null;
}

async function viewOf(open: Opener, location: Location, start: number, end: number): Promise<DataView> {
  if (start < 0 || end > location.size) throw new UnreadableFile(DAMAGED);
  return new DataView((await readAll(open(location, start, end))).buffer);
}

async function readDirectory(open: Opener, location: Location): Promise<DataView> {
  const tail = await viewOf(open, location, Math.max(0, location.size - 66_000), location.size);
  let at = tail.byteLength - 22;
  while (at >= 0 && tail.getUint32(at, true) !== END_OF_DIRECTORY) at--;
  if (at < 0) throw new UnreadableFile(DAMAGED);
  let size = tail.getUint32(at + 12, true);
  let offset = tail.getUint32(at + 16, true);
  if (at >= 20 && tail.getUint32(at - 20, true) === ZIP64_LOCATOR) {
    const recordOffset = Number(tail.getBigUint64(at - 12, true));
    const record = await viewOf(open, location, recordOffset, recordOffset + 56);
    size = Number(record.getBigUint64(40, true));
    offset = Number(record.getBigUint64(48, true));
  }
  return viewOf(open, location, offset, offset + size);
}

/** The entry's size, packed size and offset, from its zip64 field where they do not fit in 32 bits. */
function extentsOf(directory: DataView, entry: number, extrasStart: number, extrasEnd: number): number[] {
  let at = extrasStart;
  while (at < extrasEnd && directory.getUint16(at, true) !== 1) at += 4 + directory.getUint16(at + 2, true);
  at -= 4;
  return [24, 20, 42]
    .map((field) => directory.getUint32(entry + field, true))
    .map((value) => (value === SEE_ZIP64 ? Number(directory.getBigUint64((at += 8), true)) : value));
}

function entriesOf(directory: DataView): ZipEntry[] {
  const entries: ZipEntry[] = [];
  for (let at = 0; at + 46 <= directory.byteLength && directory.getUint32(at, true) === DIRECTORY_ENTRY;) {
    const nameBytes = new Uint8Array(directory.buffer, at + 46, directory.getUint16(at + 28, true));
    const extrasStart = at + 46 + nameBytes.length;
    const extrasEnd = extrasStart + directory.getUint16(at + 30, true);
    const [size, packedSize, headerOffset] = extentsOf(directory, at, extrasStart, extrasEnd);
    const method = directory.getUint16(at + 10, true);
    const isLocked = (directory.getUint16(at + 8, true) & 1) === 1;
    const name = new TextDecoder(isUtf8(nameBytes, 0, nameBytes.length) ? "utf-8" : "latin1").decode(nameBytes);
    const checksum = directory.getUint32(at + 16, true);
    const unusual = method === 0 || method === 8 ? null : "is packed in an unusual way. Unpack the archive first.";
    entries.push({
      name: name.replaceAll("\\", "/"),
      member: { headerOffset, packedSize, size, checksum, isDeflated: method === 8 },
      refusal: isLocked ? "is locked with a password. Unpack the archive first." : unusual,
    });
    at = extrasEnd + directory.getUint16(at + 32, true);
  }
  return entries.filter(({ name }) => !name.endsWith("/"));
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

export async function* readMember(open: Opener, location: Location, member: ZipMember): Pieces {
  const header = await viewOf(open, location, member.headerOffset, member.headerOffset + 30);
  const start = member.headerOffset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  const end = start + member.packedSize;
  if (end > location.size) throw new UnreadableFile(DAMAGED);
  if (!member.isDeflated) return yield* open(location, start, end);
  // Wrapping the member as gzip lets the platform inflate it and verify its checksum.
  async function* asGzip(): Pieces {
    yield Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);
    yield* open(location, start, end);
    yield new Uint8Array(Uint32Array.of(member.checksum, member.size).buffer);
  }
  let inflated = 0;
  for await (const piece of gunzip(asGzip)) {
    inflated += piece.length;
    if (inflated > member.size) throw new UnreadableFile("inflates past the size that its archive gives for it.");
    yield piece;
  }
}
