import type { OperationOf } from "../plan/plan";
import { rowBytes } from "../table/budget";
import { isHeldAs } from "../table/types";
import type { PhysicalPlan } from "./plan";

/** What the sizes of jobs depend on. */
export interface Resources {
  workers: number;
  /** The most that one step may hold at once. */
  memoryBytes: number;
  /** Sets the least number of partitions, and uses them however few the rows. No answer depends on it. */
  partitions?: number;
}

/** A partition of about this many rows keeps its hash table in the processor's cache. */
export const JOB_ROWS = 1 << 17;
const MIN_JOB_BYTES = 1024;
const MAX_JOB_BYTES = 16 * 2 ** 20;
const MAX_PARTITIONS = 256;

/** A job needs several times its input, and every worker may have one. */
export function jobBytes({ workers, memoryBytes }: Resources): number {
  return Math.max(MIN_JOB_BYTES, Math.min(MAX_JOB_BYTES, memoryBytes / (16 * workers)));
}

/** What the running tasks have gathered takes a quarter of the budget at most. */
export function handOverBytes({ workers, memoryBytes }: Resources): number {
  return memoryBytes / (4 * workers);
}

export function isOneJob(rows: number, bytes: number, resources: Resources): boolean {
  return rows === 0 || (resources.partitions === undefined && rows <= JOB_ROWS && bytes <= 2 * jobBytes(resources));
}

/** Dealing rows into ranges more than doubles the work of a sort by numbers, which takes this many workers to make good. */
const WORKERS_FOR_RANGES = 4;

/** Whether a sort is better done in one job. That needs three times its input. */
export function sortsWhole({ keys }: OperationOf<"sort">, rows: number, bytes: number, resources: Resources): boolean {
  const { workers, memoryBytes, partitions } = resources;
  const isCheap = keys.every(({ expr }) => isHeldAs(expr.type, "number") || isHeldAs(expr.type, "boolean"));
  const isQuicker = partitions === undefined && isCheap && workers < WORKERS_FOR_RANGES && 3 * bytes <= memoryBytes;
  return isQuicker || isOneJob(rows, bytes, resources);
}

export function partitionCount(rows: number, bytes: number, resources: Resources): number {
  const { workers, partitions, memoryBytes } = resources;
  const jobs = Math.max(rows / JOB_ROWS, bytes / jobBytes(resources), 2 * workers);
  const count = partitions
    ? Math.max(partitions, Math.ceil((4 * bytes) / memoryBytes))
    : Math.ceil(jobs / workers) * workers;
  return Math.min(MAX_PARTITIONS, count);
}

/** Text is taken to be short. */
export function estimatedBytes(plans: PhysicalPlan[]): number {
  return plans.reduce((sum, { estimatedRows, schema }) => sum + estimatedRows * 1.5 * rowBytes(schema), 0);
}

/** Tasks deal their rows before anyone knows how many there are. A partition that turns out too large is dealt again. */
export function estimatedPartitions({ inputs }: PhysicalPlan, resources: Resources): number {
  const rows = inputs.reduce((sum, { estimatedRows }) => sum + estimatedRows, 0);
  return partitionCount(rows, estimatedBytes(inputs), resources);
}

/** Fewer rows are dealt later together with others, since every piece has a cost of its own. */
export function leastRowsToDeal(count: number, { partitions }: Resources): number {
  return partitions === undefined ? 2048 * count : 3;
}

/** Whether the coordinator and every worker can each hold a copy of a build side. */
export function canBroadcast(bytes: number, { workers, memoryBytes }: Resources): boolean {
  return bytes * (workers + 1) <= memoryBytes;
}
