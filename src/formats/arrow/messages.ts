import { CompressionType } from "apache-arrow/fb/compression-type";
import { DictionaryBatch } from "apache-arrow/fb/dictionary-batch";
import { Message } from "apache-arrow/fb/message";
import { MessageHeader } from "apache-arrow/fb/message-header";
import { RecordBatch } from "apache-arrow/fb/record-batch";
import { ByteBuffer } from "flatbuffers";
import { decompress as decompressZstd } from "fzstd";
import { decompressLz4Frame } from "../../io/lz4";
import type { RandomAccess } from "../../io/random-access";
import { viewOf } from "../../table/take";
import { checkSound } from "./damage";
import type { Block, StoredType } from "./layout";

/** Neither codec can pass this ratio. */
const MAX_COMPRESSION = 33_000;
const MAX_ARRAY_LENGTH = 2 ** 31 - 1;
const NOT_COMPRESSED = -1;

/** One array of a batch, with its buffers unpacked. */
export interface StoredArray {
  stored: StoredType;
  length: number;
  hasNulls: boolean;
  buffers: Uint8Array[];
  children: StoredArray[];
}

export interface OpenMessage {
  message: Message;
  bodyStart: number;
  bodyBytes: number;
}

export async function readMessage(file: RandomAccess, { offset, headerBytes }: Block): Promise<OpenMessage> {
  const header = await file.read(offset, offset + headerBytes);
  // Files from before Arrow 0.15 lack the marker ahead of the length.
  const prefix = viewOf(header).getInt32(0, true) === -1 ? 8 : 4;
  const message = Message.getRootAsMessage(new ByteBuffer(header.subarray(prefix)));
  const [bodyStart, bodyBytes] = [offset + headerBytes, Number(message.bodyLength())];
  checkSound(bodyBytes >= 0 && bodyStart + bodyBytes <= file.size);
  return { message, bodyStart, bodyBytes };
}

export function dictionaryBatchOf(message: Message): DictionaryBatch {
  const batch = new DictionaryBatch();
  checkSound(message.headerType() === MessageHeader.DictionaryBatch && message.header(batch));
  return batch;
}

/** The rows of a record batch, or the values of a dictionary. */
export function recordBatchOf(message: Message): RecordBatch {
  const isRecords = message.headerType() === MessageHeader.RecordBatch;
  const batch = isRecords ? new RecordBatch() : dictionaryBatchOf(message).data();
  checkSound(batch && (!isRecords || message.header(batch)));
  const rows = batch.length();
  // A count of rows reads no column, so this is what keeps a damaged length from giving a wrong count.
  checkSound(rows >= 0 && rows <= MAX_ARRAY_LENGTH && (batch.nodesLength() === 0 || batch.nodes(0)?.length() === rows));
  return batch;
}

function decompress(packed: Uint8Array, codec: CompressionType): Uint8Array {
  const size = Number(viewOf(packed).getBigInt64(0, true));
  if (size === NOT_COMPRESSED) return packed.slice(8);
  checkSound(size >= 0 && size <= Math.min(MAX_ARRAY_LENGTH, packed.length * MAX_COMPRESSION));
  const bytes = new Uint8Array(size);
  try {
    if (size > 0) (codec === CompressionType.ZSTD ? decompressZstd : decompressLz4Frame)(packed.subarray(8), bytes);
  } catch {
    checkSound(false);
  }
  return bytes;
}

/** Reads the arrays at the `wanted` places of a batch, and no others. `onBytes` hears the size of each buffer. */
export async function readArrays(
  file: RandomAccess,
  block: Block,
  types: StoredType[],
  wanted: number[],
  onBytes: (bytes: number) => void,
): Promise<StoredArray[]> {
  const { message, bodyStart, bodyBytes } = await readMessage(file, block);
  const batch = recordBatchOf(message);
  const codec = batch.compression()?.codec();
  const readBuffer = async (index: number): Promise<Uint8Array> => {
    const [offset, length] = [Number(batch.buffers(index)?.offset()), Number(batch.buffers(index)?.length())];
    checkSound(offset >= 0 && offset + length <= bodyBytes);
    const stored = await file.read(bodyStart + offset, bodyStart + offset + length);
    const bytes = codec === undefined || length === 0 ? stored : decompress(stored, codec);
    onBytes(bytes.length);
    return bytes;
  };

  // A batch lists the nodes and buffers of all its arrays one after another, depth first.
  const next = { node: 0, buffer: 0, view: 0 };
  const locate = (stored: StoredType): (() => Promise<StoredArray>) => {
    const isView = stored.encoding.kind === "text" && stored.encoding.offsetBytes === null;
    const count = stored.buffers + (isView ? Number(batch.variadicBufferCounts(next.view++)) : 0);
    const [node, first] = [batch.nodes(next.node++), next.buffer];
    next.buffer += count;
    checkSound(node && next.node <= batch.nodesLength() && count >= stored.buffers);
    checkSound(next.buffer <= Math.min(batch.buffersLength(), block.headerBytes / 16));
    const length = Number(node.length());
    checkSound(length >= 0 && length <= MAX_ARRAY_LENGTH);
    const loaders = stored.children.map(locate);
    return async () => {
      const [buffers, children] = await Promise.all([
        Promise.all(Array.from({ length: count }, (_, at) => readBuffer(first + at))),
        Promise.all(loaders.map((load) => load())),
      ]);
      return { stored, length, hasNulls: node.nullCount() !== 0n, buffers, children };
    };
  };
  const loaders = types.map(locate);
  return Promise.all(wanted.map((index) => loaders[index]()));
}
