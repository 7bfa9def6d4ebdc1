import type { Plan, ScanOperation } from "../../plan/plan";
import { QueryError } from "../../plan/problem";
import { type Batch, compactBatch, rowCount, sliceBatches } from "../../table/batch";
import type { Segment } from "../rows";
import { BuildSides, PipelineRun } from "../worker/pipeline";
import type { Pipeline, PipelineResult, PipelineStep } from "../worker/tasks";
import { yieldIfBusy } from "../yield";
import { INLINE_ROWS, PartialFolder, type TaskPartial } from "./compute";
import { attributeErrors, type RunContext, settleAll, sendBuildSides } from "./context";
import { MemoryMeter } from "./memory";
import { readTable } from "./read-table";

/** Rows that have yet to be read, and the row-wise steps that they will pass through in the same task. */
export interface Stream {
  source: { kind: "files"; plan: Plan; scan: ScanOperation } | { kind: "memory"; batches: Batch[] };
  /** Each with the plan node that bears its cost. A scan's own filter and choice of columns are steps too. */
  steps: { step: PipelineStep; plan: Plan }[];
}

export type Sink = Omit<Pipeline, "steps">;

export interface TaskOutput extends TaskPartial {
  /** Its rows in order, including those that it dropped. */
  segments: Segment[];
}

type TaskResult = PipelineResult & TaskOutput;

/** What the tasks of one stream share. */
interface Tasks {
  pipeline: Pipeline;
  keep(partial: TaskPartial): Promise<void>;
  nextOrder(): number;
}

const ROWS_PER_TASK = 262_144;
const ROWS_PER_BATCH = 16_384;
const MAX_TASK_ORDER = 2 ** 21;

function cutInto(batches: Batch[], rows: number): Batch[][] {
  return Array.from({ length: Math.ceil(rowCount(batches) / rows) }, (_, i) =>
    sliceBatches(batches, i * rows, (i + 1) * rows),
  );
}

function readFiles(plan: Plan, scan: ScanOperation, tasks: Tasks, context: RunContext): Promise<TaskResult[]> {
  return attributeErrors(plan, context, async () => {
    const table = context.tables.get(scan.table.key);
    if (!table || Array.isArray(table)) throw new Error("The scan's files are no longer known.");
    const paths = new Set(scan.paths);
    const files = table.files.filter(({ file }) => paths.has(file.path));
    const results = await readTable(files, { ...tasks, table, columns: scan.columns }, context);
    for (const { scanCost, path, split, isFromCache } of results) {
      const { rowsOut: rows, ms } = scanCost;
      context.profile.add(plan, { ...scanCost, rowsIn: rows });
      context.profile.addFile(plan, { path, rows, bytes: split.bytes, ms, isFromCache });
    }
    return results;
  });
}

async function pipeBatches(batches: Batch[], tasks: Tasks, context: RunContext): Promise<TaskResult[]> {
  // Rows from memory have no file to be read from again.
  const pipeline = { ...tasks.pipeline, memoryLimit: { ...tasks.pipeline.memoryLimit, mayDrop: false } };
  const isSmall = rowCount(batches) <= INLINE_ROWS && !pipeline.steps.some(({ kind }) => kind === "probe");
  // Looking through rows for the best few is quicker than copying them to a worker.
  const isInline = isSmall || (pipeline.steps.length === 0 && pipeline.reducer?.operation.kind === "sort");
  const enough = new AbortController();
  const signal = AbortSignal.any([context.signal, enough.signal]);
  const runTask = async (part: Batch[], order: number): Promise<PipelineResult> => {
    if (isInline) {
      const run = await PipelineRun.start(pipeline, new BuildSides());
      for (const batch of part) {
        run.push(batch);
        await run.settle(async () => {
          await yieldIfBusy();
          signal.throwIfAborted();
        });
      }
      return run.finish(order);
    }
    return context.readers.run({
      weight: "heavy",
      signal,
      onHold: (bytes) => context.onHold?.(order, bytes),
      call: (worker, ticket) => {
        sendBuildSides(worker, pipeline, context);
        const pieces = cutInto(part, ROWS_PER_BATCH).flat().map(compactBatch);
        const describe = () => ({ kind: "compute", label: "rows in memory" }) as const;
        return context.profile.timed(
          { pool: "reader", lane: worker.lane },
          () => worker.api.pipe(ticket, pieces, pipeline, order),
          describe,
        );
      },
    });
  };
  const running = (isInline ? [batches] : cutInto(batches, ROWS_PER_TASK)).map((part) => {
    const order = tasks.nextOrder();
    const result = runTask(part, order);
    result.catch(() => undefined);
    return { order, result };
  });
  const results: TaskResult[] = [];
  try {
    for (const { order, result: pending } of running) {
      const result = await pending;
      if (result.problem) throw new QueryError(result.problem);
      const kept = { ...result, order, segments: result.batches };
      await tasks.keep(kept);
      results.push(kept);
    }
  } finally {
    enough.abort();
  }
  return results;
}

function recordCosts(
  { source, steps }: Stream,
  results: TaskResult[],
  reducing: Plan | null,
  { profile }: RunContext,
): void {
  const reading = source.kind === "files" ? source.plan : null;
  const chain = new Set([reading, ...steps.map(({ plan }) => plan), reducing].filter((plan) => plan !== null));
  for (const plan of chain) profile.add(plan, {}, chain.size > 1);
  for (const { costs } of results) {
    steps.forEach(({ plan }, index) => {
      const { rowsIn, rowsOut, bytesOut, ms, bytesIn } = costs[index];
      // A scan has already counted what it read as its output; its own steps subtract from that.
      const isScanStep = plan.operation.kind === "scan";
      profile.add(plan, isScanStep ? { rowsOut: rowsOut - rowsIn, bytesOut: bytesOut - bytesIn, ms } : costs[index]);
    });
    if (reducing) profile.add(reducing, costs[steps.length]);
  }
}

/** Runs the streams as tasks that end in `sink`, and gives each task's output in row order. */
export async function drain(
  streams: Stream[],
  sink: Sink,
  reducing: Plan | null,
  outer: RunContext,
): Promise<TaskOutput[]> {
  // Tasks that may drop their rows enforce their own shares. Each can overshoot by a chunk, so the total is only a backstop.
  const { memoryLimit } = sink;
  const meter = new MemoryMeter({ ...memoryLimit, bytes: memoryLimit.bytes * (memoryLimit.mayDrop ? 2 : 1) });
  // Under a `head`, tasks may hold rows that will turn out not to be needed.
  const context: RunContext =
    sink.wanted < Infinity
      ? outer
      : {
          ...outer,
          signal: AbortSignal.any([outer.signal, meter.signal]),
          onHold: (order, bytes) => meter.hold(order, bytes),
        };
  const share = { ...memoryLimit, bytes: memoryLimit.bytes / (memoryLimit.mayDrop ? Math.max(1, streams.length) : 1) };
  // Streams number their tasks at the same time, so each gets a block of its own.
  const blockSize = Math.floor(MAX_TASK_ORDER / Math.max(1, streams.length));
  const draining = streams.map(async (stream, block): Promise<TaskOutput[]> => {
    const { source, steps } = stream;
    if (source.kind === "memory" && steps.length === 0 && !sink.reducer) {
      return [{ batches: source.batches, segments: source.batches, isPartitioned: false, order: 0 }];
    }
    let order = block * blockSize;
    const pipeline = {
      ...sink,
      memoryLimit: source.kind === "files" ? share : memoryLimit,
      steps: steps.map(({ step }) => step),
    };
    const isGrouping = reducing?.operation.kind === "aggregate" && reducing.operation.keys.length > 0;
    const folder = isGrouping ? new PartialFolder(reducing, context) : null;
    const keep = async (partial: TaskPartial): Promise<void> => {
      meter.add(partial.order, partial.batches);
      if (folder) meter.free(await folder.add(partial));
    };
    const tasks: Tasks = { pipeline, keep, nextOrder: () => order++ };
    const results = await (source.kind === "files"
      ? readFiles(source.plan, source.scan, tasks, context)
      : pipeBatches(source.batches, tasks, context));
    recordCosts(stream, results, reducing, context);
    return results;
  });
  return (await settleAll(draining)).flat();
}
