import { transfer } from "comlink";
import { joinPartitions, partitionPartial, prepareOperators } from "../../exec/operators";
import { type Operator, operatorOf, type Plan } from "../../plan/plan";
import { type Batch, concatBatches, rowCount, type Table } from "../../table/batch";
import { buffersOf } from "../worker/pipeline";
import { COMPUTATIONS } from "../worker/pool-worker";
import type { PipelineResult } from "../worker/tasks";
import type { RunContext } from "./context";

/** Below this many rows, sending the work to a worker costs more than doing it. */
export const INLINE_ROWS = 20_000;

export interface TaskPartial extends Pick<PipelineResult, "batches" | "isPartitioned"> {
  order: number;
}

async function merge(
  how: "partials" | "partition",
  operator: Operator,
  parts: Batch[],
  context: RunContext,
): Promise<Batch> {
  if (rowCount(parts) <= INLINE_ROWS) return COMPUTATIONS[how](operator, parts);
  return context.readers.run({
    weight: "heavy",
    signal: context.signal,
    call: ({ api }) => api.compute(how, operator, parts),
  });
}

/** Merges tasks' partials in their order. With many groups, each worker merges one partition of them. */
export async function mergeAll(plan: Plan, partials: TaskPartial[], context: RunContext): Promise<Batch> {
  const operator = operatorOf(plan);
  await prepareOperators([operator]);
  if (!partials.some(({ isPartitioned }) => isPartitioned)) {
    return merge(
      "partials",
      operator,
      partials.flatMap(({ batches }) => batches),
      context,
    );
  }
  const count = context.readers.size;
  const cut = partials.flatMap(({ batches, isPartitioned, order }) =>
    isPartitioned ? [batches] : batches.map((partial) => partitionPartial(operator, partial, order, count)),
  );
  const merging = Array.from({ length: count }, (_, part) =>
    merge(
      "partition",
      operator,
      cut.map((parts) => parts[part]),
      context,
    ),
  );
  return joinPartitions(operator, await Promise.all(merging));
}

/** Runs an operator that needs all of its input at once. */
export async function computeWhole(plan: Plan, inputs: Table[], context: RunContext): Promise<Batch> {
  const operator = operatorOf(plan);
  const sizes = inputs.map(({ batches }) => rowCount(batches));
  // A join can give as many rows as the product of its inputs.
  if (sizes.reduce((product, size) => product * Math.max(1, size), 1) <= INLINE_ROWS) {
    await prepareOperators([operator]);
    return COMPUTATIONS.whole(operator, inputs.map(concatBatches));
  }
  return context.computers.run({
    weight: "heavy",
    signal: context.signal,
    call: ({ api }) => {
      const batches = inputs.map(concatBatches);
      const copies = batches.filter((_, index) => inputs[index].batches.length > 1);
      return api.compute("whole", operator, transfer(batches, buffersOf(copies)));
    },
  });
}
