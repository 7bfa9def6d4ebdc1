import { handOverBytes } from "../../physical/sizes";
import type { Plan, ScanOperation } from "../../plan/plan";
import { QueryError } from "../../plan/problem";
import { rowCount } from "../../table/batch";
import type { Segment } from "../rows";
import type { Pipeline, PipelineResult, PipelineStep } from "../worker/tasks";
import type { Output } from "./compute";
import { attributeErrors, type RunContext, settleAll } from "./context";
import type { WithEarlier } from "./hand-over";
import { MemoryMeter, overheadLimit } from "./memory";
import { borrowed, keepAll, type Keeper, type Piece } from "./pieces";
import { startPipes } from "./pipe";
import { readTable } from "./read-table";

/** Rows that have yet to be read, and the row-wise steps that they will pass through in the same task. */
export interface Stream {
  source: { kind: "files"; plan: Plan; scan: ScanOperation } | { kind: "memory"; pieces: Piece[] };
  /** Each with the plan node that bears its cost. A scan's own filter and choice of columns are steps too. */
  steps: { step: PipelineStep; plan: Plan }[];
}

export type Sink = Omit<Pipeline, "steps">;

export interface TaskOutput extends Output {
  /** Stands for its rows if it dropped them. */
  dropped: Segment[] | null;
}

type TaskResult = WithEarlier<PipelineResult> & { order: number; dropped?: Segment[] | null };

/** What the tasks of one stream share. */
interface Tasks {
  pipeline: Pipeline;
  /** Is given each result whose rows are wanted, in order. */
  keep(result: TaskResult): Promise<void>;
  nextOrder(): number;
}

const MAX_TASK_ORDER = 2 ** 40;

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

async function pipePieces(pieces: Piece[], tasks: Tasks, context: RunContext): Promise<TaskResult[]> {
  const enough = new AbortController();
  const signal = AbortSignal.any([context.signal, enough.signal]);
  const results: TaskResult[] = [];
  let rows = 0;
  try {
    for (const { order, result: pending } of startPipes(pieces, tasks.pipeline, () => tasks.nextOrder(), {
      ...context,
      signal,
    })) {
      const result = Object.assign(await pending, { order });
      if (result.problem) throw new QueryError(result.problem);
      rows += rowCount(result.batches);
      await tasks.keep(result);
      results.push(result);
      if (rows >= tasks.pipeline.wanted) break;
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
export async function drain(streams: Stream[], sink: Sink, keeper: Keeper, outer: RunContext): Promise<TaskOutput[]> {
  // Tasks that may drop their rows enforce their own shares. Each can overshoot by a chunk, so the total is only a backstop.
  const { memoryLimit } = sink;
  const total = overheadLimit(memoryLimit.bytes * (memoryLimit.mayDrop ? 2 : 1), keeper.canSpill);
  const meter = new MemoryMeter({ ...memoryLimit, bytes: total });
  // Under a `head`, tasks may hold rows that will turn out not to be needed.
  const context: RunContext =
    sink.wanted < Infinity
      ? outer
      : {
          ...outer,
          signal: AbortSignal.any([outer.signal, meter.signal]),
          onHold: (order, bytes) => meter.hold(order, bytes),
          keepRows: async ({ batches, isPartitioned, isOwned }) => ({
            pieces: await keepAll(keeper, batches, isOwned),
            isPartitioned,
          }),
        };
  const share = { ...memoryLimit, bytes: memoryLimit.bytes / (memoryLimit.mayDrop ? Math.max(1, streams.length) : 1) };
  // Streams number their tasks at the same time, so each gets a block of its own.
  const blockSize = Math.floor(MAX_TASK_ORDER / Math.max(1, streams.length));
  const draining = streams.map(async (stream, block): Promise<TaskOutput[]> => {
    const { source, steps } = stream;
    if (source.kind === "memory" && steps.length === 0 && !sink.reducer)
      return [{ pieces: source.pieces, isPartitioned: false, dropped: null }];
    let order = block * blockSize;
    const handsOver = keeper.canSpill && sink.wanted === Infinity && !(memoryLimit.mayDrop && source.kind === "files");
    const pipeline = {
      ...sink,
      handOverBytes: handsOver ? handOverBytes(context.settings) : Infinity,
      // Rows from memory have no file to be read from again.
      memoryLimit: source.kind === "files" ? share : { ...memoryLimit, mayDrop: false },
      steps: steps.map(({ step }) => step),
    };
    const mayDrop = pipeline.memoryLimit.mayDrop;
    const outputs: TaskOutput[] = [];
    const keep = async ({
      order: task,
      batches,
      isPartitioned,
      isOwned,
      earlier,
      dropped = null,
    }: TaskResult): Promise<void> => {
      meter.add(task, keeper.canSpill && !mayDrop ? [] : batches);
      const pieces = mayDrop ? batches.map(borrowed) : await keepAll(keeper, batches, isOwned);
      outputs.push(...earlier.map((output) => ({ ...output, dropped: null })), { pieces, isPartitioned, dropped });
    };
    const tasks: Tasks = { pipeline, keep, nextOrder: () => order++ };
    const results = await (source.kind === "files"
      ? readFiles(source.plan, source.scan, tasks, context)
      : pipePieces(source.pieces, tasks, context));
    recordCosts(stream, results, sink.reducer && keeper.plan, context);
    return outputs;
  });
  return (await settleAll(draining)).flat();
}
