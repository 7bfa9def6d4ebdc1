import { viewOf } from "../table/take";

// The LZ4 frame format. The packages on npm either lack frames with linked blocks, which Polars writes, or check no bounds.

const MAGIC = 0x184d2204;
const MIN_MATCH = 4;
const FLAGS = { dictionary: 1, contentSize: 8, blockChecksum: 16 };

function damaged(): never {
  throw new RangeError("The LZ4 data is damaged.");
}

/** Gives the position in `output` after the block. A match may reach back into earlier blocks. */
function decodeBlock(block: Uint8Array, output: Uint8Array, from: number): number {
  let read = 0;
  let written = from;
  for (;;) {
    const token = block[read++];
    let literals = token >> 4;
    if (literals === 15) for (let more = 255; more === 255;) literals += more = block[read++];
    if (!(read + literals <= block.length && written + literals <= output.length)) damaged();
    while (literals-- > 0) output[written++] = block[read++];
    if (read === block.length) return written;

    const distance = block[read++] | (block[read++] << 8);
    let length = token & 15;
    if (length === 15) for (let more = 255; more === 255;) length += more = block[read++];
    const end = written + length + MIN_MATCH;
    if (!(distance > 0 && distance <= written && end <= output.length)) damaged();
    for (; written < end; written++) output[written] = output[written - distance];
  }
}

/** Fills `output` from one frame. Throws a `RangeError` unless the frame holds exactly that much. */
export function decompressLz4Frame(frame: Uint8Array, output: Uint8Array): void {
  const view = viewOf(frame);
  const flags = view.getUint8(4);
  if (view.getUint32(0, true) !== MAGIC || flags & FLAGS.dictionary) damaged();
  let read = flags & FLAGS.contentSize ? 15 : 7;
  let written = 0;
  for (let header = view.getInt32(read, true); header !== 0; header = view.getInt32(read, true)) {
    const size = header & 0x7fffffff;
    const block = frame.subarray(read + 4, read + 4 + size);
    // The sign bit marks a block that is stored as it is.
    if (header < 0) output.set(block, written);
    written = header < 0 ? written + size : decodeBlock(block, output, written);
    read += 4 + size + (flags & FLAGS.blockChecksum ? 4 : 0);
  }
  if (written !== output.length) damaged();
}
