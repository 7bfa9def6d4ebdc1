import { openRandomAccess, type RandomAccess } from "../../io/random-access";
import type { ByteSource, Opener } from "../../io/source";
import type { Column } from "../../table/column";
import { concatColumns } from "../../table/concat";
import type { ChunkSink, SplitResult, SplitTask } from "../format";
import { sketchColumns } from "../schema/row-hashes";
import { joinSketches, type Sketch } from "../schema/sketch";
import { widenColumn } from "../schema/widen";
import { reportingDamage } from "./damage";
import { decodeArray, type DecodeContext } from "./decode";
import type { Losses } from "./decode-numbers";
import type { ArrowTypes } from "./file";
import { type ArrowLayout, type Block, encodingsIn, type StoredType, typeOfStored } from "./layout";
import { readArrays } from "./messages";

const CHUNK_ROWS = 16_384;

/** What decoding one column keeps from batch to batch: its dictionaries, and what it has lost. */
class ColumnDecoder implements DecodeContext {
  readonly dictionaries = new Map<number, Column>();
  readonly losses: Losses = { hasLostDigits: false, outOfRange: null };
  private readonly lastRead = new Map<number, number>();
  private readonly file: RandomAccess;
  private readonly layout: ArrowLayout;

  constructor(file: RandomAccess, layout: ArrowLayout) {
    this.file = file;
    this.layout = layout;
  }

  /** In a stream, a batch sees only the messages before it. In a file, it sees all of them. */
  async prepare(stored: StoredType, batch: Block): Promise<void> {
    // Inner dictionaries first, since the values of an outer one may use them.
    for (const encoding of encodingsIn(stored).reverse()) {
      if (encoding.kind !== "dictionary") continue;
      const { id, values } = encoding;
      const visible = this.layout.dictionaries.filter(
        (block) =>
          block.id === id &&
          block.offset > (this.lastRead.get(id) ?? -1) &&
          (!this.layout.isStream || block.offset < batch.offset),
      );
      for (const block of visible.slice(
        Math.max(
          0,
          visible.findLastIndex(({ isDelta }) => !isDelta),
        ),
      )) {
        const [array] = await readArrays(this.file, block, [values], [0], () => undefined);
        const added = decodeArray(array, 0, array.length, this);
        const before = block.isDelta ? this.dictionaries.get(id) : undefined;
        this.dictionaries.set(id, before ? concatColumns(added.type, [before, added]) : added);
        this.lastRead.set(id, block.offset);
      }
    }
  }
}

/** Reads a range of rows. Only the wanted columns of the batches that hold them are read from the file. */
export function readSplit(
  open: Opener,
  source: ByteSource,
  task: SplitTask<ArrowTypes>,
  sink: ChunkSink,
): Promise<SplitResult<ArrowTypes>> {
  return reportingDamage(async () => {
    const { layout, split, columns } = task;
    const file = await openRandomAccess(open, source, layout.isGzip);
    const types = layout.fields.map(({ stored }) => stored);
    const wanted = columns.map(({ index }) => index);
    const contexts = columns.map(() => new ColumnDecoder(file, layout));
    const chunkRows = Math.min(CHUNK_ROWS, task.chunkBytes ?? Infinity);
    const stop = Math.min(split.end, split.start + task.maxRows);
    const isSketched = task.wantsSketch && wanted.length > 0 && wanted.length === types.filter(typeOfStored).length;
    const sketches: Sketch[] = [];
    let [position, first, bytes, ms, goesOn] = [split.start, 0, 0, 0, true];

    for (const batch of layout.batches) {
      const last = Math.min(stop, first + batch.rows);
      if (goesOn && position < last) {
        const arrays =
          wanted.length === 0 ? [] : await readArrays(file, batch, types, wanted, (size) => (bytes += size));
        for (const [at, { stored }] of arrays.entries()) await contexts[at].prepare(stored, batch);
        while (goesOn && position < last) {
          const [from, length, started] = [position - first, Math.min(chunkRows, last - position), performance.now()];
          const decoded = arrays.map((array, at) =>
            widenColumn(decodeArray(array, from, from + length, contexts[at]), columns[at].reading),
          );
          if (isSketched) sketches.push(sketchColumns(decoded, length));
          ms += performance.now() - started;
          position += length;
          sink.push(
            { end: position, length },
            decoded,
            contexts.some(({ losses }) => losses.outOfRange !== null),
          );
          goesOn = await sink.goOn();
        }
      }
      first += batch.rows;
    }
    return {
      start: split.start,
      end: position,
      rows: position - split.start,
      isWhole: position >= split.end,
      bytes,
      ms,
      facts: null,
      ...(isSketched && { sketch: joinSketches(sketches) }),
      columns: contexts.map(({ losses }, at) => ({
        index: wanted[at],
        facts: losses,
        hasErrors: losses.outOfRange !== null,
      })),
    };
  });
}
