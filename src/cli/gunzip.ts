import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import type { Pieces } from "../io/source";

const PIECE_BYTES = 256 * 1024;

/** Node takes a zero after a member for the end of the file, whatever follows. This fails there, as browsers do. */
export async function* gunzipWhole(pieces: Pieces): Pieces {
  let fed = 0;
  async function* copies(): Pieces {
    for await (const piece of pieces) {
      fed += piece.length;
      yield piece.slice();
    }
  }
  const inflater = createGunzip({ chunkSize: PIECE_BYTES });
  // A fault on either side comes out of the loop below.
  const inflated: AsyncIterable<Buffer> = pipeline(copies(), inflater, () => undefined);
  for await (const { buffer, byteOffset, length } of inflated) yield new Uint8Array(buffer, byteOffset, length);
  if (inflater.bytesWritten < fed) throw new Error("Bytes follow the last gzip member.");
}
