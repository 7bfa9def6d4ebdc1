import { transfer } from "comlink";
import { joinPartitions, partitionPartial, prepareOperators, keepTopCandidates } from "../../exec/operators";
import { inWords } from "../../plan/optimizer/rule";
import { operatorOf, type Plan } from "../../plan/plan";
import { type Batch, bytesOf, concatBatches, rowCount, type Table } from "../../table/batch";
import type { Span } from "../protocol";
import { buffersOf, ownColumnsOfPart } from "../worker/pipeline";
import { type COMPUTATIONS, computeWithin } from "../worker/pool-worker";
import type { PipelineResult } from "../worker/tasks";
import type { RunContext } from "./context";

/** Below this many rows, sending the work to a worker costs more than doing it. */
export const INLINE_ROWS = 20_000;

export interface TaskPartial extends Pick<PipelineResult, "batches" | "isPartitioned"> {
  order: number;
}

const COORDINATOR = { pool: "coordinator", lane: 0 } as const;

function describing(kind: Span["kind"], plan: Plan): () => Pick<Span, "kind" | "label"> {
  return () => ({ kind, label: inWords(plan) });
}

function merge(
  how: Exclude<keyof typeof COMPUTATIONS, "whole">,
  plan: Plan,
  parts: Batch[],
  { readers, signal, profile, settings: { memoryBytes } }: RunContext,
  prefers?: number,
): Promise<Batch> {
  const operator = operatorOf(plan);
  if (rowCount(parts) <= INLINE_ROWS)
    return profile.timed(
      COORDINATOR,
      async () => computeWithin(memoryBytes, how, operator, parts),
      describing("merge", plan),
    );
  const given = how === "partials" ? [] : buffersOf(parts.map(ownColumnsOfPart));
  return readers.run({
    weight: "heavy",
    givesDataAway: given.length > 0,
    prefers,
    signal,
    call: ({ api, lane }) =>
      profile.timed(
        { pool: "reader", lane },
        () => api.compute(how, operator, transfer(parts, given), memoryBytes),
        describing("merge", plan),
      ),
  });
}

/** Each worker merges one partition. A job that names its worker goes ahead of the reads that are still queued. */
function mergePartitions(
  how: "partition" | "fold",
  plan: Plan,
  partials: TaskPartial[],
  context: RunContext,
): Promise<Batch[]> {
  const count = context.readers.size;
  const cut = partials.flatMap(({ batches, isPartitioned, order }) =>
    isPartitioned ? batches : partitionPartial(operatorOf(plan), batches, order, count),
  );
  const partsOf = (partition: number): Batch[] => cut.filter((_, index) => index % count === partition);
  return Promise.all(
    Array.from({ length: count }, (_, partition) => merge(how, plan, partsOf(partition), context, partition)),
  );
}

/** Merges a grouping's partials while its files are still being read, so that memory follows its groups and not its rows. */
export class PartialFolder {
  private readonly plan: Plan;
  private readonly context: RunContext;
  private partials: TaskPartial[] = [];
  private foldedBytes = 0;
  private newBytes = 0;

  constructor(plan: Plan, context: RunContext) {
    this.plan = plan;
    this.context = context;
  }

  /** Takes the next task's partial, and may move all earlier ones into it. Gives the bytes that this frees. */
  async add(partial: TaskPartial): Promise<number> {
    this.partials.push(partial);
    this.newBytes += bytesOf(partial.batches);
    if (this.newBytes < Math.max(this.foldedBytes / 2, this.context.settings.memoryBytes / 6)) return 0;
    const folded = await mergePartitions("fold", this.plan, this.partials, this.context);
    const before = this.foldedBytes + this.newBytes;
    // Emptied in place, since the tasks' own results hold the same arrays.
    for (const { batches } of this.partials) batches.length = 0;
    partial.batches.push(...folded);
    partial.isPartitioned = true;
    this.partials = [partial];
    this.foldedBytes = bytesOf(folded);
    this.newBytes = 0;
    return before - this.foldedBytes;
  }
}

async function thinned(partitions: Batch[], plan: Plan, top: Plan, { profile }: RunContext): Promise<Batch[]> {
  const operator = operatorOf(top);
  await prepareOperators([operator]);
  const start = performance.now();
  const kept = partitions.map((partition) => keepTopCandidates(operator, partition));
  const dropped = rowCount(partitions) - rowCount(kept);
  const placeBytes = dropped * Float64Array.BYTES_PER_ELEMENT;
  profile.add(plan, { rowsOut: dropped, bytesOut: bytesOf(partitions) - bytesOf(kept) - placeBytes });
  profile.add(top, { rowsIn: dropped, ms: performance.now() - start });
  return kept;
}

/**
 * Merges tasks' partials in their order. With many groups, each worker merges one partition of them; and if only the
 * top-k `top` reads them, those that it would drop are never put back in order.
 */
export async function mergeAll(
  plan: Plan,
  partials: TaskPartial[],
  top: Plan | null,
  context: RunContext,
): Promise<Batch> {
  const operator = operatorOf(plan);
  await prepareOperators([operator]);
  if (!partials.some(({ isPartitioned }) => isPartitioned)) {
    return merge(
      "partials",
      plan,
      partials.flatMap(({ batches }) => batches),
      context,
    );
  }
  const merged = await mergePartitions("partition", plan, partials, context);
  const kept = top ? await thinned(merged, plan, top, context) : merged;
  return context.profile.timed(COORDINATOR, async () => joinPartitions(operator, kept), describing("merge", plan));
}

/** Runs an operator that needs all of its input at once. */
export async function computeWhole(
  plan: Plan,
  inputs: Table[],
  { blockingWorkers, signal, profile, settings: { memoryBytes } }: RunContext,
): Promise<Batch> {
  const operator = operatorOf(plan);
  const sizes = inputs.map(({ batches }) => rowCount(batches));
  // A join can give as many rows as the product of its inputs.
  if (sizes.reduce((product, size) => product * Math.max(1, size), 1) <= INLINE_ROWS) {
    await prepareOperators([operator]);
    return profile.timed(
      COORDINATOR,
      async () => computeWithin(memoryBytes, "whole", operator, inputs.map(concatBatches)),
      describing("compute", plan),
    );
  }
  return blockingWorkers.run({
    weight: "heavy",
    signal,
    call: ({ api, lane }) => {
      const batches = inputs.map(concatBatches);
      const copies = batches.filter((_, index) => inputs[index].batches.length > 1);
      const compute = (): ReturnType<typeof api.compute> =>
        api.compute("whole", operator, transfer(batches, buffersOf(copies)), memoryBytes);
      return profile.timed({ pool: "blocking", lane }, compute, describing("compute", plan));
    },
  });
}
