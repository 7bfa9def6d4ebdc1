/** Bytes in order. A piece is good only until the next one is asked for. */
export type Pieces = AsyncGenerator<Uint8Array, void, void>;

/** A file on disk, for hosts that have paths. */
export interface DiskFile {
  diskPath: string;
  /** Set if the host keeps it open, in which case it may have no name. */
  descriptor?: number;
  size: number;
}

export type Location = Blob | DiskFile;

/** The host's way to read bytes `start` up to `end`. */
export type Opener = (location: Location, start: number, end: number) => Pieces;

export interface ZipMember {
  headerOffset: number;
  packedSize: number;
  size: number;
  checksum: number;
  isDeflated: boolean;
}

/** Where a table's bytes are. It can be sent to any worker. */
export interface ByteSource {
  location: Location;
  member: ZipMember | null;
}

/** `zip` is a member of an archive, whose path is then `archive.zip/member.csv`. */
export type Packing = "none" | "gzip" | "zip";

export function packingOf({ member }: ByteSource, isGzip: boolean): Packing {
  return member ? "zip" : isGzip ? "gzip" : "none";
}

export function storedSize({ location, member }: ByteSource): number {
  return member?.packedSize ?? location.size;
}

export function joinBytes(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export async function readAll(pieces: Pieces): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  for await (const piece of pieces) parts.push(piece.slice());
  return parts.length === 1 ? parts[0] : joinBytes(parts);
}

export async function* piecesOf(bytes: Uint8Array): Pieces {
  yield bytes;
}

export async function* skipping(pieces: Pieces, count: number): Pieces {
  let left = count;
  for await (const piece of pieces) {
    if (left < piece.length) yield piece.subarray(left);
    left = Math.max(0, left - piece.length);
  }
}
