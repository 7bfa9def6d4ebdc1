import { transfer } from "comlink";
import { type Job, type JobResult, runJob } from "../../exec/exchange/jobs";
import { prepareOperators } from "../../exec/operators";
import type { FormatName, ScanOptions } from "../../formats/options";
import { type Inspected, inspectFile, type InspectRequest } from "../../formats/registry";
import type { HashedRows } from "../../formats/schema/overlap";
import type { ValueRange } from "../../formats/schema/value-range";
import { listArchive } from "../../formats/unsupported";
import { digestOf } from "../../io/digest";
import { UnreadableFile } from "../../io/errors";
import { openFile, rawLines } from "../../io/head";
import { type Location, type Opener, piecesOf, readAll } from "../../io/source";
import type { ZipEntry } from "../../io/zip";
import type { Outcome } from "../../plan/binding";
import { problemOf } from "../../plan/problem";
import { type Batch, sliceBatches } from "../../table/batch";
import { viewsOf } from "../../table/column";
import { LruCache } from "../lru-cache";
import { withinBudget } from "../query/memory";
import { yieldIfBusy } from "../yield";
import type { CompareTask } from "./compare-task";
import { discard } from "./discard";
import { BuildSides, movableBuffers, PipelineRun } from "./pipeline";
import { type CachedSplit, runScanTask } from "./scan-task";
import {
  type Pipeline,
  type PipelineResult,
  type ScanResult,
  type ScanTask,
  SMALL_FILE_BYTES,
  type TaskFile,
  type TaskRows,
} from "./tasks";

type InspectCall = [file: TaskFile, request: InspectRequest | null, firstOptions?: Record<FormatName, ScanOptions>];

/** Tells how much a task has read of its file, or how much it holds of its rows. */
export type ProgressListener = (ticket: number, bytes: number, kind: "read" | "held") => void;

/** Takes rows from a task that has not ended. The task waits for it, so it cannot outrun the disk. */
export type RowsListener = (ticket: number, rows: TaskRows) => Promise<void>;

export function computeWithin(budget: number, job: Job): JobResult {
  return withinBudget(job.operator, budget, () => runJob(job));
}

const ROWS_PER_BATCH = 16_384;
const PROGRESS_MS = 120;
/** A task reports what it holds each time that has grown by this share of its limit. */
const HELD_SHARE = 1 / 32;

/** Faults travel as data, since Comlink keeps only an error's message. */
async function outcomeOf<Result>(file: TaskFile | null, work: () => Promise<Result>): Promise<Outcome<Result>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    if (!(error instanceof UnreadableFile && file))
      return { ok: false, problem: { ...problemOf(error), path: file?.path } };
    return { ok: false, problem: { kind: "file", message: `${file.path} ${error.message}`, path: file.path } };
  }
}

/** What each worker of the pool exposes. */
export class PoolWorker {
  private readonly open: Opener;
  private readonly buildSides = new BuildSides();
  private readonly running = new Map<number, AbortController>();
  private splits = new LruCache<CachedSplit>(0);
  private smallFiles = new LruCache<Uint8Array>(0);
  private onProgress: ProgressListener | null = null;
  private onRows: RowsListener | null = null;

  constructor(open: Opener) {
    this.open = open;
  }

  start(cacheBytes: number, onProgress: ProgressListener, onRows: RowsListener): void {
    this.splits = new LruCache(cacheBytes * 0.8);
    this.smallFiles = new LruCache(cacheBytes * 0.2);
    this.onProgress = onProgress;
    this.onRows = onRows;
  }

  /** Several in one message, since a message costs about as much as inspecting a small file. */
  inspectAll(calls: InspectCall[]): Promise<Outcome<Inspected>[]> {
    const inspect = async ([file, request, firstOptions]: InspectCall): Promise<Inspected> =>
      inspectFile(await this.openerOf(file), file, request, firstOptions);
    return Promise.all(calls.map((call) => outcomeOf(call[0], () => inspect(call))));
  }

  /** For small files. Their rows are copied, not transferred. */
  scanAll(calls: Parameters<PoolWorker["scan"]>[]): Promise<Outcome<ScanResult>[]> {
    return Promise.all(calls.map((call) => this.scan(...call)));
  }

  /** Null if the file is not a zip. */
  listArchive(file: TaskFile): Promise<Outcome<ZipEntry[] | null>> {
    return outcomeOf(file, () => listArchive(this.open, file.source.location));
  }

  /** A browser refuses any read of a file that has changed since it was picked, so reading one byte is enough. */
  haveChanged(locations: Location[]): Promise<Outcome<boolean[]>> {
    const hasChanged = (location: Location): Promise<boolean> =>
      readAll(this.open(location, 0, Math.min(1, location.size))).then(
        () => false,
        () => true,
      );
    return outcomeOf(null, () => Promise.all(locations.map(hasChanged)));
  }

  rawLines(file: TaskFile, encoding: string, count: number, width?: number): Promise<Outcome<string[]>> {
    return outcomeOf(file, () => rawLines(this.open, file.source, encoding, count, width));
  }

  digest(file: TaskFile): Promise<Outcome<number>> {
    return outcomeOf(file, async () => {
      const { open, source, isGzip } = await openFile(await this.openerOf(file), file.source);
      return digestOf(open, source, isGzip);
    });
  }

  hashRows(task: CompareTask, dated: number[]): Promise<Outcome<HashedRows & { hasErrors: boolean }>> {
    return outcomeOf(task.file, async () =>
      (await import("./compare-task")).hashRows(await this.openerOf(task.file), task, dated),
    );
  }

  quoteRows(task: CompareTask, rows: number[]): Promise<Outcome<string[]>> {
    return outcomeOf(task.file, async () =>
      (await import("./compare-task")).quoteRows(await this.openerOf(task.file), task, rows),
    );
  }

  measureColumns(task: CompareTask): Promise<Outcome<(ValueRange | null)[]>> {
    return outcomeOf(task.file, async () =>
      (await import("./compare-task")).measureColumns(await this.openerOf(task.file), task),
    );
  }

  scan(ticket: number, task: ScanTask): Promise<Outcome<ScanResult>> {
    return this.runPipeline(ticket, task.file, task.pipeline, async (run, pause) => {
      const open: Opener = (location, start, end) => this.reporting(ticket, task.file, location, start, end);
      return runScanTask(task, run, { open, cache: this.splits, pause });
    });
  }

  pipe(ticket: number, batches: Batch[], pipeline: Pipeline): Promise<Outcome<PipelineResult>> {
    return this.runPipeline(ticket, null, pipeline, async (run, pause) => {
      for (const batch of batches) {
        for (let start = 0; start < batch.length; start += ROWS_PER_BATCH) {
          run.push(sliceBatches([batch], start, start + ROWS_PER_BATCH)[0]);
          await run.settle(pause);
        }
      }
      return run.finish();
    });
  }

  async compute(job: Job, budget: number): Promise<Outcome<JobResult>> {
    const outcome = await outcomeOf(null, async () => {
      await prepareOperators([job.operator, ...(job.work.kind === "partition" && job.work.top ? [job.work.top] : [])]);
      return computeWithin(budget, job);
    });
    const made = outcome.ok ? outcome.value.batches : [];
    const kept = new Set(made.flatMap(({ columns }) => columns.flatMap(viewsOf)).map(({ buffer }) => buffer));
    discard(movableBuffers(job.inputs.flatMap(({ batches }) => batches)).filter((buffer) => !kept.has(buffer)));
    return transfer(outcome, movableBuffers(made));
  }

  hold(buildSide: number, batch: Batch): void {
    this.buildSides.hold(buildSide, batch);
  }

  release(buildSide: number): void {
    this.buildSides.release(buildSide);
  }

  cancel(ticket: number): void {
    this.running.get(ticket)?.abort();
  }

  private async runPipeline<Result>(
    ticket: number,
    file: TaskFile | null,
    pipeline: Pipeline,
    work: (run: PipelineRun, pause: () => Promise<void>) => Promise<Result>,
  ): Promise<Outcome<Result>> {
    const controller = new AbortController();
    let owned: Batch[] = [];
    this.running.set(ticket, controller);
    const outcome = await outcomeOf(file, async () => {
      const run = await PipelineRun.start(pipeline, this.buildSides);
      owned = run.collector.owned;
      let told = 0;
      return work(run, async () => {
        const rows = run.handOver();
        if (rows) await this.onRows?.(ticket, transfer(rows, rows.isOwned ? movableBuffers(rows.batches) : []));
        const { bytes, mayDrop } = pipeline.memoryLimit;
        // One that has passed its own limit has a better message to give.
        if (!mayDrop && run.collector.bytes > told + bytes * HELD_SHARE && run.collector.bytes <= bytes)
          this.onProgress?.(ticket, (told = run.collector.bytes), "held");
        await yieldIfBusy();
        controller.signal.throwIfAborted();
      });
    });
    this.running.delete(ticket);
    return transfer(outcome, movableBuffers(owned));
  }

  private async openerOf({ id, source: { location, member } }: TaskFile): Promise<Opener> {
    if (member || location.size > SMALL_FILE_BYTES) return this.open;
    const bytes = this.smallFiles.get(String(id)) ?? (await readAll(this.open(location, 0, location.size)));
    this.smallFiles.set(String(id), bytes, bytes.length);
    return (_, start, end) => piecesOf(bytes.subarray(start, end));
  }

  private async *reporting(ticket: number, file: TaskFile, ...range: Parameters<Opener>): ReturnType<Opener> {
    let read = 0;
    let toldAt = performance.now();
    for await (const piece of (await this.openerOf(file))(...range)) {
      read += piece.length;
      if (performance.now() - toldAt > PROGRESS_MS) {
        toldAt = performance.now();
        this.onProgress?.(ticket, read, "read");
      }
      yield piece;
    }
  }
}
