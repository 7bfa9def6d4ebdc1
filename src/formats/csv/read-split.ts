import type { ByteSource, Opener } from "../../io/source";
import type { Chunk, ChunkSink, SplitResult, SplitTask } from "../format";
import { joinSketches, type Sketch } from "../schema/sketch";
import { ColumnConverter } from "./convert/converter";
import type { CsvTypes } from "./file-scan";
import type { Rows } from "./rows";
import { scanRange } from "./scan";
import { sketchRows } from "./sketch";

const KILOBYTE = 1024;

/** A chunk fits the processor's cache, unless the table is so wide that it would then hold few rows. */
function chunkBytesFor(width: number): number {
  return Math.min(16_384, Math.max(512, width * 8)) * KILOBYTE;
}

/** Splits a byte range into rows, a chunk at a time, and converts the wanted fields into columns. */
export async function readSplit(
  open: Opener,
  source: ByteSource,
  task: SplitTask<CsvTypes>,
  sink: ChunkSink,
): Promise<SplitResult<CsvTypes>> {
  const { layout, columns, maxRows, chunkBytes = chunkBytesFor(layout.width) } = task;
  const converters = columns.map(({ index, reading }) => new ColumnConverter(index, reading));
  const hasErrors = (at: number): boolean =>
    converters[at].findings.parseErrors > 0 && !columns[at].reading.ignoresErrors;
  const sketches: Sketch[] = [];
  let convertMs = 0;
  const onRows = (rows: Rows, chunk: Chunk): void => {
    const started = performance.now();
    if (task.wantsSketch) sketches.push(sketchRows(rows, layout.width));
    const converted = converters.map((converter, at) => {
      if (columns[at].wantsValues) return converter.convert(rows);
      converter.sample(rows);
      return null;
    });
    convertMs += performance.now() - started;
    sink.push(
      chunk,
      converted,
      columns.some((_, at) => hasErrors(at)),
    );
  };
  const control = { chunkBytes, maxRows, onRows, goOn: () => sink.goOn() };
  const { start, end, isWhole, splitMs, ...facts } = await scanRange(open, source, layout, task.split, control);
  return {
    start,
    end,
    isWhole,
    facts,
    ...(task.wantsSketch && { sketch: joinSketches(sketches) }),
    rows: facts.rows,
    bytes: end - start,
    ms: splitMs + convertMs,
    columns: columns.map(({ index }, at) => ({ index, facts: converters[at].findings, hasErrors: hasErrors(at) })),
  };
}
