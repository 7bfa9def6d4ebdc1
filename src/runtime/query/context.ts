import type { Plan } from "../../plan/plan";
import { problemOf, QueryError } from "../../plan/problem";
import type { Batch } from "../../table/batch";
import type { TableScanConfig } from "../files/scan";
import type { Pool, Worker } from "../pool/pool";
import type { EngineSettings } from "../settings";
import type { Pipeline, TaskRows } from "../worker/tasks";
import type { Output } from "./compute";
import type { Profile } from "./profile";
import type { ProgressTracker } from "./progress";
import type { Spiller, SpillSpace } from "./spill";

export interface WorkerPools {
  settings: EngineSettings;
  /** Reads files and keeps their columns. Its jobs stop at the next chunk when cancelled. */
  readers: Pool;
  /** For long jobs, which cannot stop halfway and are cancelled by ending the worker. */
  blockingWorkers: Pool;
  spillSpace: SpillSpace;
}

/** What one execution of a query's plans works with. */
export interface RunContext extends WorkerPools {
  signal: AbortSignal;
  /** By `ScanTable.key`: files, or a cached result. */
  tables: Map<string, TableScanConfig | Batch[]>;
  profile: Profile;
  spiller: Spiller;
  progress: ProgressTracker | null;
  /** Reads only the start of each scan's first file. */
  isPreview: boolean;
  /** The build sides of joins, by id. */
  buildSides: Map<number, Batch>;
  /** Is told how much a task holds while it is still running. */
  onHold?(order: number, bytes: number): void;
  /** Keeps what a running task hands over. */
  keepRows?: (rows: TaskRows) => Promise<Output>;
}

/** Sends a worker the build sides that it lacks. Messages keep their order, so they arrive before the task. */
export function sendBuildSides(worker: Worker, { steps }: Pipeline, { buildSides }: RunContext): void {
  for (const step of steps) {
    const batch =
      step.kind === "probe" && !worker.buildSides.has(step.buildSide) ? buildSides.get(step.buildSide) : undefined;
    if (step.kind !== "probe" || !batch) continue;
    worker.buildSides.add(step.buildSide);
    void worker.api.hold(step.buildSide, batch);
  }
}

export function releaseBuildSides({ readers, buildSides }: RunContext): void {
  for (const worker of readers.workers) {
    for (const buildSide of buildSides.keys())
      if (worker.buildSides.delete(buildSide)) void worker.api.release(buildSide);
  }
}

/** Attributes any error of `work` that names no node to the plan's node. */
export async function attributeErrors<Result>(
  plan: Plan,
  { signal }: RunContext,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    signal.throwIfAborted();
    throw new QueryError(problemOf(error, plan.origins[0]));
  }
}

/** As `Promise.all`, but the first in order to fail gives the error, so the same query always gives the same one. */
export async function settleAll<Result>(promises: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}
