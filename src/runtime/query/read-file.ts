import type { ColumnRequest, FileScan, PlannedSplit, Split } from "../../formats/format";
import { joinSketches, type Sketch } from "../../formats/schema/sketch";
import { CHANGED_ON_DISK } from "../../io/blob";
import { storedSize } from "../../io/source";
import { QueryError } from "../../plan/problem";
import { type Batch, rowCount } from "../../table/batch";
import type { Schema } from "../../table/types";
import { WHOLE_FILE } from "../files/registry";
import type { FileScanConfig, TableScanConfig } from "../files/scan";
import type { Segment } from "../rows";
import type { EngineSettings } from "../settings";
import { type Pipeline, type ScanResult, type ScanTask, SMALL_FILE_BYTES } from "../worker/tasks";
import { releaseBuildSides, type RunContext, sendBuildSides } from "./context";
import { runTask, type WithEarlier } from "./hand-over";

/** The least share of the memory limit that a task gets, so that small ones keep their rows however large the scan is. */
const MIN_SHARE = 1 / 20_000;
const MIN_SPLIT_BYTES = 2 * 1024 * 1024;
const MAX_SPLIT_BYTES = 40 * 1024 * 1024;

export interface ReadRequest {
  table: TableScanConfig;
  /** Null reads no values, and samples every column for its type. */
  columns: Schema | null;
  pipeline: Pipeline;
  stopsEarly: boolean;
  maxRows: number;
  signal: AbortSignal;
  nextOrder(): number;
}

export interface FileTaskResult extends WithEarlier<ScanResult> {
  order: number;
  path: string;
  /** Stands for its rows if it dropped them. */
  dropped: Segment[] | null;
}

/** Opening a slice costs more than reading on, so a file is cut only as far as it takes to keep every worker busy. */
function splitCount(
  fileBytes: number,
  scanBytes: number,
  { workers, splitBytes, memoryBytes }: EngineSettings,
): number {
  // A task may hold all of its rows, and then a copy of them.
  const fitting = Math.min(scanBytes, memoryBytes / 8) / workers;
  const share = Math.min(MAX_SPLIT_BYTES, Math.max(MIN_SPLIT_BYTES, fitting));
  const count = Math.max(1, Math.ceil(fileBytes / (splitBytes ?? share)));
  return count > workers ? Math.ceil(count / workers) * workers : count;
}

/** One file on its way through the pool. Its splits start at once and are checked, in order, as `results` is read. */
export class FileRead {
  private readonly config: FileScanConfig;
  private readonly request: ReadRequest;
  private readonly context: RunContext;
  private readonly scan: FileScan;
  private readonly tasks: { split: PlannedSplit; order: number; result: Promise<WithEarlier<ScanResult>> }[];

  constructor(config: FileScanConfig, request: ReadRequest, context: RunContext) {
    this.config = config;
    this.request = request;
    this.context = context;
    this.scan = config.metadata.startScan(config.members, request.table.options);
    this.tasks = this.planSplits().map((split) => {
      const order = request.nextOrder();
      const result = this.submit(split, config.inspected.splitStarts.get(split.start), order);
      // A later split may fail before its turn, or never be asked for.
      result.catch(() => undefined);
      return { split, order, result };
    });
  }

  /** Yields each split's result. A fault is thrown only once all that can be learned from the file has been. */
  async *results(): AsyncGenerator<FileTaskResult> {
    const { file, inspected, metadata } = this.config;
    const { progress, isPreview } = this.context;
    let position = this.scan.start;
    let isWhole = !isPreview;
    const sketches: Sketch[] = [];
    try {
      for (const { split, order, result: guessed } of this.tasks) {
        // A split that guessed its first row wrongly is read again from where the one before it ended.
        let result = await guessed;
        if (result.split.start !== position) result = await this.submit(split, position, order);
        inspected.splitStarts.set(split.start, position);
        position = result.split.end;
        isWhole &&= result.split.isWhole;
        if (!this.scan.add(result.split)) break;
        const isLast = split === this.tasks.at(-1)?.split || !result.split.isWhole;
        if (isLast && isWhole) this.scan.complete();
        if (result.split.sketch) sketches.push(result.split.sketch);
        if (isLast && isWhole && sketches.length === this.tasks.length) inspected.sketch = joinSketches(sketches);
        inspected.hasBeenRead ||= isLast && isWhole;
        if (isLast || this.request.stopsEarly) this.throwIfFaulty();
        if (isLast) progress?.end(file.path, isWhole ? metadata.rowCount : null, null);
        yield { ...result, order, path: file.path, dropped: this.droppedBy(result) };
        if (isLast) return;
      }
      this.throwIfFaulty();
    } catch (error) {
      if (error instanceof QueryError) progress?.end(file.path, null, error.problem);
      throw error;
    }
  }

  private throwIfFaulty(): void {
    const fault = this.scan.check();
    if (fault) throw new QueryError({ kind: "file", ...fault });
  }

  private droppedBy({ checkpoints, split }: ScanResult): Segment[] | null {
    if (!checkpoints) return null;
    return checkpoints.map(({ end, rows, bytes, nullCounts }, index) => {
      const start = index === 0 ? split.start : checkpoints[index - 1].end;
      const share = bytes / this.context.settings.memoryBytes;
      return { length: rows, nullCounts, share, load: () => this.readAgain({ start, end, isExact: true }, rows) };
    });
  }

  /** For rows that were dropped to save memory. It may be called long after the run has ended. */
  private async readAgain(split: Split, rows: number): Promise<Batch[]> {
    const { context, request } = this;
    const memoryLimit = { ...request.pipeline.memoryLimit, bytes: context.settings.memoryBytes, mayDrop: false };
    const task = this.taskFor(split, { ...request.pipeline, memoryLimit }, []);
    const { batches, problem } = await context.readers
      .run({
        weight: "urgent",
        call: (worker, ticket) => {
          sendBuildSides(worker, task.pipeline, context);
          return worker.api.scan(ticket, task);
        },
      })
      .finally(() => releaseBuildSides(context));
    if (rowCount(batches) === rows) return batches;
    const { path } = task.file;
    throw new QueryError(problem ?? { kind: "file", path, message: `${path} ${CHANGED_ON_DISK}` });
  }

  private planSplits(): PlannedSplit[] {
    const { file, metadata } = this.config;
    if (this.context.isPreview) return [metadata.previewSplit()];
    if (this.request.maxRows < Infinity) return metadata.splits(1);
    return metadata.splits(splitCount(storedSize(file.source), this.request.table.scanBytes, this.context.settings));
  }

  private taskFor(split: Split, pipeline: Pipeline, sampled: ColumnRequest[]): ScanTask {
    const { file, metadata, members } = this.config;
    const { id, path, source } = file;
    const { table, stopsEarly, maxRows } = this.request;
    const byName = new Map(members.map(({ name, member }) => [name, member]));
    const columns: ColumnRequest[] = [];
    const output = (this.request.columns ?? []).map(({ name, type }) => {
      const member = byName.get(name);
      if (!member) return { type, constant: name === table.options.fileColumn ? path : null };
      return columns.push({ index: member.index, reading: member.reading, wantsValues: true }) - 1;
    });
    return {
      file: { id, path, source },
      format: table.table.format,
      layout: metadata.layout,
      split,
      columns: [...columns, ...sampled.filter(({ index }) => !columns.some((wanted) => wanted.index === index))],
      output,
      chunkBytes: this.context.settings.chunkBytes,
      maxRows,
      stopsEarly,
      pipeline,
      cacheKey: null,
    };
  }

  private cacheKeyFor({ start, end }: Split): string | null {
    const { table, maxRows } = this.request;
    // A scan many times the cache's size would push out its own columns before they could be used.
    const isTooLarge = table.scanBytes >= this.context.settings.cacheBytes * 4;
    if (this.context.isPreview || maxRows < Infinity || isTooLarge) return null;
    return JSON.stringify([this.config.file.id, this.config.inspected.layoutKey, start, end]);
  }

  /** Where rows may be dropped, each task may keep as large a share of the limit as it has of the scan's bytes. */
  private pipelineFor({ bytes }: PlannedSplit): Pipeline {
    const { pipeline, table } = this.request;
    const { memoryLimit } = pipeline;
    const share = Math.max(MIN_SHARE, bytes / table.scanBytes || 0);
    return memoryLimit.mayDrop
      ? { ...pipeline, memoryLimit: { ...memoryLimit, bytes: memoryLimit.bytes * share } }
      : pipeline;
  }

  private async submit(
    split: PlannedSplit,
    exactStart: number | undefined,
    order: number,
  ): Promise<WithEarlier<ScanResult>> {
    const { context, request } = this;
    const { file } = this.config;
    const size = storedSize(file.source);
    const advance = (bytes: number): void =>
      context.progress?.advance(file.path, split.start, Math.min(bytes, split.bytes) / size);
    const weight = context.isPreview ? "urgent" : size <= SMALL_FILE_BYTES ? "light" : "heavy";
    const result = await runTask(
      {
        weight,
        prefers: file.readers.get(split.start) ?? file.readers.get(WHOLE_FILE),
        signal: request.signal,
        onProgress: advance,
        onHold: (bytes) => context.onHold?.(order, bytes),
        call: async (worker, ticket) => {
          sendBuildSides(worker, request.pipeline, context);
          const from = exactStart === undefined ? split : { ...split, start: exactStart, isExact: true };
          const sampled = this.scan.columnsToSample(request.columns === null);
          const task = {
            ...this.taskFor(from, this.pipelineFor(split), sampled),
            cacheKey: this.cacheKeyFor(split),
            wantsSketch: request.table.hasManyFiles && !this.config.inspected.sketch && !context.isPreview,
          };
          const outcome = await context.profile.timed(
            { pool: "reader", lane: worker.lane },
            () => (weight === "light" ? worker.bundled.scan([ticket, task]) : worker.api.scan(ticket, task)),
            (done) => ({ kind: done.ok && done.value.isFromCache ? "cache" : "read", label: file.path }),
          );
          if (outcome.ok && outcome.value.split.isWhole && !context.isPreview)
            file.readers.set(split.start, worker.lane);
          return outcome;
        },
      },
      context,
    );
    context.onHold?.(order, 0);
    if (split.end < Infinity) advance(split.bytes);
    return result;
  }
}
