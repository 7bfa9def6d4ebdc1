import { ZipDeflate, ZipPassThrough } from "fflate";
import type { Pieces } from "./source";

// fflate compresses and checksums the members. Its own archives end at 4 GB, so the records are written here, as Zip64
// where a size or a count needs it.

export interface Member {
  name: string;
  pieces: AsyncIterable<Uint8Array>;
}

type Field = [bytes: 2 | 4 | 8, value: number];

const MAX_16 = 0xffff;
const MAX_32 = 0xffffffff;
const VERSION = { plain: 20, zip64: 45 };
/** The sizes follow the data, and the name is UTF-8. */
const FLAGS = 0x0808;

const short = (value: number): Field => [2, value];
const long = (value: number): Field => [4, value];
const huge = (value: number): Field => [8, value];

function record(...fields: Field[]): number[] {
  return fields.flatMap(([bytes, value]) =>
    Array.from({ length: bytes }, (_, i) => Math.floor(value / 256 ** i) % 256),
  );
}

function dosTime(now: Date): Field[] {
  return [
    short((now.getHours() << 11) | (now.getMinutes() << 5) | (now.getSeconds() >> 1)),
    short((Math.max(0, now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate()),
  ];
}

/** Gives the member's bytes, and returns its entry for the directory. */
async function* memberBytes(member: Member, offset: number, compresses: boolean): AsyncGenerator<Uint8Array, number[]> {
  const packer = compresses ? new ZipDeflate(member.name, { level: 1 }) : new ZipPassThrough(member.name);
  const packed: Uint8Array[] = [];
  let packedSize = 0;
  packer.ondata = (error, bytes): void => {
    if (error) throw error;
    packed.push(bytes);
    packedSize += bytes.length;
  };
  const name = new TextEncoder().encode(member.name);
  const common = [short(FLAGS), short(packer.compression), ...dosTime(new Date())];
  const unknown = [0, 0, 0].map(long);
  const header = record(long(0x04034b50), short(VERSION.plain), ...common, ...unknown, short(name.length), short(0));
  yield Uint8Array.from([...header, ...name]);

  for await (const piece of member.pieces) {
    packer.push(piece);
    yield* packed.splice(0);
  }
  packer.push(new Uint8Array(), true);
  yield* packed;

  const checksum = long(packer.crc >>> 0);
  const sizes = [packedSize, packer.size];
  const isLarge = Math.max(...sizes) >= MAX_32;
  yield Uint8Array.from(record(long(0x08074b50), checksum, ...sizes.map(isLarge ? huge : long)));

  const isZip64 = isLarge || offset >= MAX_32;
  const version = short(isZip64 ? VERSION.zip64 : VERSION.plain);
  const extra = isZip64 ? record(short(1), short(24), ...[packer.size, packedSize, offset].map(huge)) : [];
  const narrow = (value: number): Field => long(isZip64 ? MAX_32 : value);
  const lengths = [name.length, extra.length, 0, 0, 0].map(short);
  const start = record(long(0x02014b50), version, version, ...common, checksum, ...sizes.map(narrow));
  return [...start, ...record(...lengths, long(0), narrow(offset)), ...name, ...extra];
}

function endRecords(count: number, size: number, offset: number): number[] {
  const counted = short(Math.min(count, MAX_16));
  const end = record(long(0x06054b50), long(0), counted, counted, long(size), long(Math.min(offset, MAX_32)), short(0));
  if (count < MAX_16 && offset < MAX_32) return end;
  const version = short(VERSION.zip64);
  return [
    ...record(long(0x06064b50), huge(44), version, version, ...[0, count, count, size, offset].map(huge)),
    ...record(long(0x07064b50), long(0), huge(offset + size), long(1)),
    ...end,
  ];
}

export async function* zipBytes(members: Member[], compresses: boolean): Pieces {
  const directory: Uint8Array[] = [];
  let offset = 0;
  for (const member of members) {
    const pieces = memberBytes(member, offset, compresses);
    let next = await pieces.next();
    for (; !next.done; next = await pieces.next()) {
      offset += next.value.length;
      yield next.value;
    }
    directory.push(Uint8Array.from(next.value));
  }
  yield* directory;
  const size = directory.reduce((sum, entry) => sum + entry.length, 0);
  yield Uint8Array.from(endRecords(members.length, size, offset));
}
