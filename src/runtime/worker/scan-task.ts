import type { Chunk, ChunkSink, ColumnResult, SplitResult } from "../../formats/format";
import { FORMATS } from "../../formats/registry";
import type { Opener } from "../../io/source";
import { batchBytes } from "../../table/batch";
import { byteSize, type Column } from "../../table/column";
import { constantColumn } from "../../table/constant";
import { typeName } from "../../table/types";
import type { LruCache } from "../lru-cache";
import { noCost, type PipelineRun } from "./pipeline";
import type { ScanResult, ScanTask } from "./tasks";

/** One column of a split, chunk by chunk. It has no chunks if only its facts were wanted. */
interface CachedColumn {
  chunks: Column[];
  result: ColumnResult;
}

/** A split that has been read to its end. It is cut into the same chunks every time, so columns can be added later. */
export interface CachedSplit {
  result: SplitResult;
  chunks: Chunk[];
  wasAskedForSketch: boolean;
  /** By request. */
  columns: Map<string, CachedColumn>;
}

export interface ScanContext {
  open: Opener;
  cache: LruCache<CachedSplit>;
  /** Lets messages in, and throws if the task has been cancelled. */
  pause: () => Promise<void>;
}

// Beside its buffers, a column is a few small objects.
const OBJECT_BYTES = 400;

function sizeOf({ columns, chunks }: CachedSplit): number {
  const parts = [...columns.values()].flatMap((column) => column.chunks);
  return parts.reduce((sum, part) => sum + byteSize(part) + OBJECT_BYTES, (2 + chunks.length) * OBJECT_BYTES);
}

/** Takes one split of a file through the pipeline. Only the columns that the cache lacks are read from the file. */
export async function runScanTask(task: ScanTask, run: PipelineRun, context: ScanContext): Promise<ScanResult> {
  const { split, cacheKey } = task;
  const entry = cacheKey === null ? undefined : context.cache.get(cacheKey);
  const isMisplaced = split.isExact && entry?.result.start !== split.start;
  const cached = isMisplaced || (task.wantsSketch && !entry?.wasAskedForSketch) ? undefined : entry;
  const slots = task.columns.map((request) => {
    const key = JSON.stringify(request);
    const hit = cached?.columns.get(key);
    return { request, key, hit, chunks: hit?.chunks ?? [] };
  });
  const missing = slots.filter(({ hit }) => !hit);
  const hasCachedErrors = slots.some(({ hit }) => hit?.result.hasErrors);
  const scanCost = noCost();
  const chunks: Chunk[] = [];
  let isKept = cacheKey !== null;

  const sink: ChunkSink = {
    push(chunk, fresh, hasErrors) {
      const { length } = chunk;
      const at = chunks.push(chunk) - 1;
      fresh.forEach((column, index) => column && (missing[index].chunks[at] = column));
      // A file may lack thousands of the table's columns, so those of one type share their nulls.
      const nulls = new Map<string, Column>();
      const columns = task.output.map((source) => {
        if (typeof source === "number") return slots[source].chunks[at];
        if (source.constant !== null) return constantColumn(source.type, source.constant, length);
        const column = nulls.get(typeName(source.type)) ?? constantColumn(source.type, null, length);
        nulls.set(typeName(source.type), column);
        return column;
      });
      scanCost.rowsOut += length;
      scanCost.bytesOut += batchBytes({ length, columns });
      isKept &&= scanCost.bytesOut <= context.cache.budget / 2;
      if (!isKept) for (const slot of missing) slot.chunks = [];
      run.reach(chunk.end);
      // After a value that did not fit, the query fails or runs again with a wider type, so these rows are of no use.
      if (!hasErrors && !hasCachedErrors) run.push({ length, columns });
    },
    async goOn() {
      await run.settle(context.pause);
      return !(task.stopsEarly && run.isSatisfied);
    },
  };

  const isFromCache = cached !== undefined && missing.length === 0;
  let result: SplitResult;
  if (isFromCache) {
    result = cached.result;
    for (const chunk of cached.chunks) {
      sink.push(chunk, [], false);
      if (!(await sink.goOn())) break;
    }
  } else {
    const from = cached ? { ...split, start: cached.result.start, isExact: true } : split;
    const lacking = { ...task, split: from, columns: missing.map(({ request }) => request) };
    result = await FORMATS[task.format].readSplit(context.open, task.file.source, lacking, sink);
    scanCost.ms = result.ms;
  }
  await run.settle(context.pause);
  let nextRead = 0;
  const columns = slots.map(({ hit, chunks: own }) => hit ?? { chunks: own, result: result.columns[nextRead++] });
  if (cacheKey !== null && !isFromCache && isKept && result.isWhole) {
    const byKey = new Map([...(cached?.columns ?? []), ...slots.map(({ key }, at) => [key, columns[at]] as const)]);
    const grown = { result, chunks, columns: byKey, wasAskedForSketch: task.wantsSketch === true };
    context.cache.set(cacheKey, grown, sizeOf(grown));
  }
  const whole = { ...result, columns: columns.map((column) => column.result) };
  return { ...run.finish(), split: whole, isFromCache, scanCost };
}
