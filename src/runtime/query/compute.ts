import { transfer } from "comlink";
import type { Job, JobResult } from "../../exec/exchange/jobs";
import { prepareOperators } from "../../exec/operators";
import { JOB_ROWS } from "../../physical/sizes";
import { inWords } from "../../plan/optimizer/rule";
import { operatorOf, type Plan } from "../../plan/plan";
import { QueryError } from "../../plan/problem";
import { bytesOf } from "../../table/batch";
import type { Span } from "../protocol";
import { movableBuffers } from "../worker/pipeline";
import { computeWithin } from "../worker/pool-worker";
import type { RunContext } from "./context";
import { hardLimit, tooLarge } from "./memory";
import { keepAll, lengthOf, type Piece, sizeOf, type StepMemory } from "./pieces";

/** Below this many rows, sending the work to a worker costs more than doing it. */
export const INLINE_ROWS = 20_000;
/** A job cannot stop halfway. One of more rows than this goes to a worker that can be ended. */
const LONG_JOB_ROWS = 8 * JOB_ROWS;

/** What a task or a job gave: rows, or a piece for each partition. */
export interface Output {
  pieces: Piece[];
  isPartitioned: boolean;
}

export function piecesOf(outputs: Output[]): Piece[] {
  return outputs.flatMap(({ pieces }) => pieces);
}

export interface JobRequest extends Pick<Job, "work" | "dealing"> {
  inputs: { pieces: Piece[]; offsets: number[] }[];
}

/** The rows that a job may have to look at. A join can give as many as the product of its inputs. */
function effortOf({ inputs, work }: JobRequest): number {
  const lengths = inputs.map(({ pieces }) => lengthOf(pieces));
  return work.kind === "whole" && lengths.length > 1
    ? lengths.reduce((product, length) => product * Math.max(1, length), 1)
    : lengths.reduce((sum, length) => sum + length, 0);
}

function describing({ work }: JobRequest, plan: Plan): () => Pick<Span, "kind" | "label"> {
  const kind = "arePartials" in work && work.arePartials ? "merge" : "compute";
  const verb = work.kind === "deal" ? "partitioning for " : work.kind === "order" ? "restoring the order after " : "";
  return () => ({ kind, label: verb + inWords(plan) });
}

/** Runs one job of the step that `memory` belongs to, and keeps its rows there. */
export async function compute(
  request: JobRequest,
  memory: StepMemory,
  context: RunContext,
): Promise<Output & Pick<JobResult, "dropped">> {
  const { plan } = memory;
  const { signal, profile, settings } = context;
  const { inputs, work, dealing } = request;
  const operator = operatorOf(plan);
  const limit = hardLimit(settings);
  if (inputs.some(({ pieces }) => sizeOf(pieces) > limit && pieces.length > 1))
    throw new QueryError(tooLarge(plan, limit));
  memory.notePeak(sizeOf(inputs.flatMap(({ pieces }) => pieces)));
  // Pieces are read only when a worker is free, so few of those on disk are in memory at once.
  const load = (): [Job, ArrayBuffer[]] => {
    const loaded = inputs.map(({ pieces, offsets }) => ({ batches: pieces.map((piece) => piece.take()), offsets }));
    const owned = loaded.flatMap(({ batches }, input) => batches.filter((_, at) => inputs[input].pieces[at].isOwned));
    return [{ operator, inputs: loaded, work, dealing }, movableBuffers(owned)];
  };
  const kept = async (
    { batches, isPartitioned, dropped }: JobResult,
    isOwned: boolean,
  ): Promise<Output & { dropped: number }> => {
    memory.notePeak(bytesOf(batches));
    return { pieces: await keepAll(memory, batches, isOwned), isPartitioned, dropped };
  };
  const effort = effortOf(request);
  if (effort <= INLINE_ROWS && work.kind === "whole") {
    await prepareOperators([operator]);
    const run = async (): Promise<JobResult> => computeWithin(limit, load()[0]);
    return kept(await profile.timed({ pool: "coordinator", lane: 0 }, run, describing(request, plan)), false);
  }
  const pool = effort > LONG_JOB_ROWS ? "blocking" : "reader";
  const result = await (pool === "blocking" ? context.blockingWorkers : context.readers).run({
    weight: "heavy",
    givesDataAway: true,
    signal,
    call: async ({ api, lane }) => {
      const [job, buffers] = load();
      const run = (): ReturnType<typeof api.compute> => api.compute(transfer(job, buffers), limit);
      return profile.timed({ pool, lane }, run, describing(request, plan));
    },
  });
  return kept(result, true);
}

/** Runs a step on all of its rows, or merges all of its partials, in one job. */
export async function computeWhole(
  inputs: Piece[][],
  arePartials: boolean,
  memory: StepMemory,
  context: RunContext,
): Promise<Piece[]> {
  const request: JobRequest = {
    inputs: inputs.map((pieces) => ({ pieces, offsets: [] })),
    work: { kind: "whole", arePartials },
    dealing: null,
  };
  return (await compute(request, memory, context)).pieces;
}
