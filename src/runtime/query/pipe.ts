import { transfer } from "comlink";
import { JOB_ROWS, jobBytes } from "../../physical/sizes";
import { type Batch, compactBatch, sliceBatches } from "../../table/batch";
import { BuildSides, movableBuffers, PipelineRun } from "../worker/pipeline";
import type { Pipeline, PipelineResult } from "../worker/tasks";
import { yieldIfBusy } from "../yield";
import { INLINE_ROWS } from "./compute";
import { type RunContext, sendBuildSides } from "./context";
import { runTask, type WithEarlier } from "./hand-over";
import { lengthOf, type Piece, runsOf } from "./pieces";

/** Pieces that are too large for one task, in parts. One that has to be read from disk is left whole. */
function cutUp(pieces: Piece[], rows: number): Piece[] {
  return pieces.flatMap((piece) => {
    if (piece.isSpilled || piece.length <= 2 * rows) return piece;
    const whole = piece.take();
    return Array.from({ length: Math.ceil(piece.length / rows) }, (_, index): Piece => {
      const length = Math.min(rows, piece.length - index * rows);
      const read = (): Batch => compactBatch(sliceBatches([whole], index * rows, (index + 1) * rows)[0]);
      const bytes = (piece.bytes * length) / piece.length;
      return { length, bytes, isOwned: true, isSpilled: false, read, take: read, segment: read };
    });
  });
}

async function runInline(
  pieces: Piece[],
  pipeline: Pipeline,
  signal: AbortSignal,
): Promise<WithEarlier<PipelineResult>> {
  const run = await PipelineRun.start(pipeline, new BuildSides());
  for (const piece of pieces) {
    run.push(piece.take());
    await run.settle(async () => {
      await yieldIfBusy();
      signal.throwIfAborted();
    });
  }
  return { ...run.finish(), earlier: [] };
}

function runOnWorker(
  pieces: Piece[],
  pipeline: Pipeline,
  order: number,
  context: RunContext,
): Promise<WithEarlier<PipelineResult>> {
  return runTask(
    {
      weight: "heavy",
      signal: context.signal,
      givesDataAway: true,
      onHold: (bytes) => context.onHold?.(order, bytes),
      call: async (worker, ticket) => {
        const { api, lane } = worker;
        sendBuildSides(worker, pipeline, context);
        const batches = pieces.map((piece) => piece.take());
        const buffers = movableBuffers(batches.filter((_, at) => pieces[at].isOwned));
        return context.profile.timed(
          { pool: "reader", lane },
          () => api.pipe(ticket, transfer(batches, buffers), pipeline),
          () => ({ kind: "compute", label: "rows in memory" }),
        );
      },
    },
    context,
  );
}

/** Starts the tasks that take rows which the coordinator holds through a pipeline. */
export function startPipes(
  pieces: Piece[],
  pipeline: Pipeline,
  nextOrder: () => number,
  context: RunContext,
): { order: number; result: Promise<WithEarlier<PipelineResult>> }[] {
  const { steps, reducer } = pipeline;
  const { settings } = context;
  const hasJoin = steps.some(({ kind }) => kind === "probe");
  const rows = lengthOf(pieces);
  // Looking through rows for the best few is quicker than copying them to a worker.
  const isTop = steps.length === 0 && reducer?.operation.kind === "sort" && pieces.every(({ isSpilled }) => !isSpilled);
  const isSmall = rows <= INLINE_ROWS && !hasJoin && pieces.every(({ isSpilled }) => !isSpilled);
  if (isTop || isSmall) return [{ order: nextOrder(), result: runInline(pieces, pipeline, context.signal) }];
  // A few rows may have many matches each, so those of a join are shared out however few they are.
  const taskRows = Math.min(2 * JOB_ROWS, Math.ceil(rows / (4 * settings.workers)) + (hasJoin ? 0 : INLINE_ROWS));
  return runsOf(cutUp(pieces, taskRows), taskRows, 2 * jobBytes(settings)).map((run) => {
    const order = nextOrder();
    const result = runOnWorker(run, pipeline, order, context).finally(() => context.onHold?.(order, 0));
    result.catch(() => undefined);
    return { order, result };
  });
}
