import type { Block as FooterBlock } from "apache-arrow/fb/block";
import { Footer } from "apache-arrow/fb/footer";
import { MessageHeader } from "apache-arrow/fb/message-header";
import { Schema } from "apache-arrow/fb/schema";
import { ByteBuffer } from "flatbuffers";
import { UnreadableFile } from "../../io/errors";
import type { OpenedFile } from "../../io/head";
import { openRandomAccess, type RandomAccess } from "../../io/random-access";
import { decodeText } from "../../table/column";
import { viewOf } from "../../table/take";
import { checkSound, reportingDamage } from "./damage";
import { type ArrowLayout, type Block, type StoredField, typeOfStored } from "./layout";
import { dictionaryBatchOf, type OpenMessage, readMessage, recordBatchOf } from "./messages";
import { readFields } from "./schema";

const MAGIC = "ARROW1";
const FOOTER_BLOCK_BYTES = 24;

interface Contents {
  fields: StoredField[];
  messages: (Block & OpenMessage)[];
}

/** The file layout ends in a footer that holds the schema and lists the messages. */
async function readByFooter(file: RandomAccess): Promise<Contents> {
  const tailStart = file.size - 4 - MAGIC.length;
  const tail = await file.read(tailStart, file.size);
  checkSound(decodeText(tail, 4, tail.length) === MAGIC);
  const bytes = await file.read(tailStart - viewOf(tail).getInt32(0, true), tailStart);
  const footer = Footer.getRootAsFooter(new ByteBuffer(bytes));
  const blocks = (length: number, blockAt: (index: number) => FooterBlock | null): Block[] => {
    checkSound(length >= 0 && length * FOOTER_BLOCK_BYTES <= bytes.length);
    return Array.from({ length }, (_, index) => ({
      offset: Number(blockAt(index)?.offset()),
      headerBytes: Number(blockAt(index)?.metaDataLength()),
    }));
  };
  const listed = [
    ...blocks(footer.dictionariesLength(), (index) => footer.dictionaries(index)),
    ...blocks(footer.recordBatchesLength(), (index) => footer.recordBatches(index)),
  ];
  checkSound(listed.reduce((sum, { headerBytes }) => sum + Math.abs(headerBytes), 0) <= file.size);
  const messages = listed.map(async (block) => ({ ...block, ...(await readMessage(file, block)) }));
  return { messages: await Promise.all(messages), fields: readFields(footer.schema()) };
}

/** The streaming layout has no footer, so each message says where the next one starts. */
async function readInSequence(file: RandomAccess): Promise<Contents> {
  const all: Contents["messages"] = [];
  for (let offset = 0; offset < file.size;) {
    const prefix = viewOf(await file.read(offset, offset + 8));
    const length = prefix.getInt32(4, true);
    checkSound(prefix.getInt32(0, true) === -1 && length >= 0);
    if (length === 0) {
      // Streams that were joined end to end would otherwise lose all but the first, with no word.
      if (offset + 8 < file.size)
        throw new UnreadableFile("goes on after the end of its Arrow stream. Write it again as one table.");
      break;
    }
    const block = { offset, headerBytes: 8 + length };
    const opened = await readMessage(file, block);
    all.push({ ...block, ...opened });
    offset = opened.bodyStart + opened.bodyBytes;
  }
  const [first, ...messages] = all;
  const schema = new Schema();
  checkSound(first?.message.headerType() === MessageHeader.Schema && first.message.header(schema));
  return { fields: readFields(schema), messages };
}

/** Reads the schema and the header of every message, and none of the rows. */
export function inspect({ open, source, isGzip, head }: OpenedFile): Promise<ArrowLayout> {
  return reportingDamage(async () => {
    const file = await openRandomAccess(open, source, isGzip);
    const isStream = decodeText(head.bytes, 0, MAGIC.length) !== MAGIC;
    const { fields, messages } = await (isStream ? readInSequence(file) : readByFooter(file));
    if (fields.length > 0 && !fields.some(({ stored }) => typeOfStored(stored)))
      throw new UnreadableFile("has no column of a type that Floe reads.");
    const layout: ArrowLayout = { isGzip, isStream, fields, dictionaries: [], batches: [] };
    for (const { message, offset, headerBytes } of messages) {
      const rows = Number(recordBatchOf(message).length());
      if (message.headerType() === MessageHeader.DictionaryBatch) {
        const batch = dictionaryBatchOf(message);
        layout.dictionaries.push({ offset, headerBytes, id: Number(batch.id()), isDelta: batch.isDelta() });
      } else if (rows > 0 && fields.length > 0) layout.batches.push({ offset, headerBytes, rows });
    }
    return layout;
  });
}
