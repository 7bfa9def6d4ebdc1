import { ColumnConverter } from "../../formats/csv/convert/converter";
import type { ColumnFindings } from "../../formats/csv/convert/witness";
import type { Rows } from "../../formats/csv/rows";
import { type Chunk, type RangeFacts, scanRange } from "../../formats/csv/scan";
import type { Opener } from "../../io/source";
import { type Batch, batchBytes } from "../../table/batch";
import { byteSize, type Column } from "../../table/column";
import { constantColumn } from "../../table/constant";
import type { BudgetCache } from "./cache";
import { noCost, type PipelineRun } from "./pipeline";
import type { SubtotalStore } from "./subtotal-store";
import type { FileColumn, ScanResult, ScanTask } from "./tasks";

/** One column of a range, chunk by chunk. A surveyed column has findings and no chunks. */
interface ParsedColumn {
  chunks: Column[];
  findings: ColumnFindings;
}

/** A range that has been read to its end. It is cut into the same chunks every time, so columns can be added later. */
export interface ParsedRange {
  facts: RangeFacts;
  chunks: Chunk[];
  columns: Map<string, ParsedColumn>;
}

export interface ScanContext {
  open: Opener;
  cache: BudgetCache<ParsedRange>;
  subtotals: SubtotalStore;
  /** Lets messages in, and throws if the task has been cancelled. */
  breathe(): Promise<void>;
}

/** A column that the task needs, from the cache or from the file. */
interface Slot {
  key: string;
  index: number;
  isChosen: boolean;
  parsed: ParsedColumn;
  converter: ColumnConverter | null;
}

// Beside its buffers, a column is a few small objects.
const OBJECT_BYTES = 400;

function sizeOf({ columns, chunks }: ParsedRange): number {
  const parts = [...columns.values()].flatMap((column) => column.chunks);
  return parts.reduce((sum, part) => sum + byteSize(part) + OBJECT_BYTES, (2 + chunks.length) * OBJECT_BYTES);
}

function slotOf({ index, reading }: FileColumn, purpose: string, cached: ParsedRange | undefined): Slot {
  const key = JSON.stringify([purpose, index, reading]);
  const parsed = cached?.columns.get(key);
  if (parsed) return { key, index, isChosen: reading.isChosen, parsed, converter: null };
  const converter = new ColumnConverter(index, reading);
  return { key, index, isChosen: reading.isChosen, parsed: { chunks: [], findings: converter.findings }, converter };
}

/** The task's input, if the cache has all of it and every cell fits its type. */
function cachedBatches({ cacheKey, columns }: ScanTask, start: number, cache: ScanContext["cache"]): Batch[] | null {
  const cached = cacheKey === null ? undefined : cache.get(cacheKey);
  if (cached?.facts.start !== start) return null;
  const sources = columns.map((column) => ("index" in column ? slotOf(column, "convert", cached) : column));
  if (sources.some((source) => "parsed" in source && (source.converter || source.parsed.findings.misfits > 0)))
    return null;
  return cached.chunks.map(({ length }, chunk) => ({
    length,
    columns: sources.map((source) =>
      "parsed" in source ? source.parsed.chunks[chunk] : constantColumn(source.type, source.constant, length),
    ),
  }));
}

/** Takes one range of a file through the pipeline, converting only the columns that the cache lacks. */
export async function runScanTask(task: ScanTask, run: PipelineRun, context: ScanContext): Promise<ScanResult> {
  const { range, cacheKey } = task;
  const entry = cacheKey === null ? undefined : context.cache.get(cacheKey);
  const cached = range.isExact && entry?.facts.start !== range.start ? undefined : entry;
  const sources = task.columns.map((column) => ("index" in column ? slotOf(column, "convert", cached) : column));
  const converted = sources.filter((source) => "parsed" in source);
  const surveyed = task.surveyed.map((column) => slotOf(column, "survey", cached));
  const slots = [...converted, ...surveyed];
  const scanCost = noCost();
  const chunks: Chunk[] = [];
  let isKept = cacheKey !== null;

  const takeChunk = (place: Chunk, rows: Rows | null): void => {
    const { length } = place;
    const start = performance.now();
    const chunk = chunks.push(place) - 1;
    const columns = sources.map((source) => {
      if (!("parsed" in source)) return constantColumn(source.type, source.constant, length);
      if (!source.converter || !rows) return source.parsed.chunks[chunk];
      const column = source.converter.convert(rows);
      if (isKept) source.parsed.chunks.push(column);
      return column;
    });
    if (rows) for (const { converter } of surveyed) converter?.survey(rows);
    scanCost.rowsOut += length;
    scanCost.bytesOut += batchBytes({ length, columns });
    scanCost.ms += performance.now() - start;
    isKept &&= scanCost.bytesOut <= context.cache.budget / 2;
    // After a misfit the query will run again with a wider type, or fail, so its rows are of no use.
    const isSpoilt = converted.some(
      ({ parsed, isChosen }) => parsed.findings.misfits > 0 && !(task.ignoresMisfits && isChosen),
    );
    run.collector.reach(place.end);
    if (!isSpoilt) run.push({ length, columns });
  };
  const goOn = async (): Promise<boolean> => {
    await context.breathe();
    return !(task.stopsEarly && run.isSatisfied);
  };

  const isFromCache = cached !== undefined && slots.every(({ converter }) => converter === null);
  const partial = isFromCache ? context.subtotals.partialFor(task, cached.facts) : null;
  let facts: RangeFacts;
  if (isFromCache) {
    facts = cached.facts;
    for (const chunk of partial ? [] : cached.chunks) {
      takeChunk(chunk, null);
      if (!(await goOn())) break;
    }
  } else {
    const { chunkBytes, maxRows } = task;
    const from = cached ? { ...range, start: cached.facts.start, isExact: true } : range;
    const control = { chunkBytes, maxRows, goOn, onRows: (rows: Rows, chunk: Chunk): void => takeChunk(chunk, rows) };
    facts = await scanRange(context.open, task.file.source, task.layout, from, control);
    scanCost.ms += facts.splitMs;
    if (cacheKey !== null && isKept && facts.isWhole) {
      const columns = new Map([...(cached?.columns ?? []), ...slots.map(({ key, parsed }) => [key, parsed] as const)]);
      context.cache.set(cacheKey, { facts, chunks, columns }, sizeOf({ facts, chunks, columns }));
    }
  }
  const findings = slots.map(({ index, parsed }): [number, ColumnFindings] => [index, parsed.findings]);
  // Bound, since a closure would keep this task's columns alive after the cache has let them go.
  context.subtotals.prepareLater(task, facts, cachedBatches.bind(null, task, facts.start, context.cache));
  const result = run.finish(task.order);
  const batches = partial ? [partial] : result.batches;
  return { ...result, batches, facts, findings, isFromCache, isFromSubtotals: partial !== null, scanCost };
}
