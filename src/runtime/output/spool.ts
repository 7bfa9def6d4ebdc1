import { createPrivateFile, type PrivateFile, type SyncAccess } from "../../io/private-files";

// A download is gathered whole before the browser gets it, so that a cancel or a fault leaves no part of a file. A large
// one is gathered in the browser's private file system, which keeps memory flat.

const MOST_BYTES_IN_MEMORY = 32 * 2 ** 20;
const BYTES_PER_WRITE = 4 * 2 ** 20;
/** The browser does not say when it has copied a file out, so the file is kept this long. */
const KEEP_MILLISECONDS = 15 * 60_000;

class DiskFile {
  private size = 0;
  private isFull = false;
  private readonly handle: FileSystemFileHandle;
  private readonly access: SyncAccess;
  readonly remove: () => void;

  constructor({ handle, access, remove }: PrivateFile) {
    this.handle = handle;
    this.access = access;
    this.remove = remove;
  }

  /** False once the browser allows no more. */
  append(bytes: Uint8Array): boolean {
    try {
      this.isFull ||= this.access.write(bytes, { at: this.size }) !== bytes.length;
    } catch {
      this.isFull = true;
    }
    if (!this.isFull) this.size += bytes.length;
    return !this.isFull;
  }

  async finish(): Promise<Blob> {
    this.access.close();
    setTimeout(this.remove, KEEP_MILLISECONDS);
    return (await this.handle.getFile()).slice(0, this.size);
  }
}

/** Joins small pieces, since each write and each blob has a cost of its own. */
async function* inBlocks(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  let block = new Uint8Array(BYTES_PER_WRITE);
  let used = 0;
  for await (let piece of pieces) {
    while (used + piece.length >= block.length) {
      block.set(piece.subarray(0, block.length - used), used);
      piece = piece.subarray(block.length - used);
      yield block;
      block = new Uint8Array(BYTES_PER_WRITE);
      used = 0;
    }
    block.set(piece, used);
    used += piece.length;
  }
  yield block.subarray(0, used);
}

/** Where the private file system is missing or full, the rest goes into blobs, which the browser stores as it can. */
export async function spool(pieces: AsyncIterable<Uint8Array>): Promise<Blob> {
  const waiting: Uint8Array<ArrayBuffer>[] = [];
  const overflow: Blob[] = [];
  let file: DiskFile | null | undefined;
  try {
    for await (const block of inBlocks(pieces)) {
      waiting.push(block);
      if (file === undefined && waiting.length * BYTES_PER_WRITE <= MOST_BYTES_IN_MEMORY) continue;
      if (file === undefined)
        file = await createPrivateFile().then(
          (made) => new DiskFile(made),
          () => null,
        );
      for (const next of waiting.splice(0)) if (!file?.append(next)) overflow.push(new Blob([next]));
    }
    const whole = new Blob([...(file ? [await file.finish()] : []), ...overflow, ...waiting]);
    // A blob that found no room says so only when it is read.
    await whole
      .slice(-1)
      .arrayBuffer()
      .catch(() => {
        throw new Error("The browser has no room for a file this large. Free some disk space, or choose Parquet.");
      });
    return whole;
  } catch (error) {
    file?.remove();
    throw error;
  }
}
