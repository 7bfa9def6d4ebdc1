import type { Plan } from "../../plan/plan";
import { problemOf, QueryError } from "../../plan/problem";
import type { Batch } from "../../table/batch";
import type { TableRecipe } from "../files/scan";
import type { Pool, Worker } from "../pool/pool";
import type { EngineSettings } from "../settings";
import type { Pipeline } from "../worker/tasks";
import type { Profile } from "./profile";
import type { ProgressTracker } from "./progress";

export interface Workforce {
  settings: EngineSettings;
  /** Reads files and keeps their columns. Its jobs stop at the next chunk when cancelled. */
  readers: Pool;
  /** Sorts and the like, which cannot stop halfway and are cancelled by ending the worker. */
  computers: Pool;
}

/** What one execution of a query's plans works with. */
export interface RunContext extends Workforce {
  signal: AbortSignal;
  /** By `ScanTable.key`: files, or a result that is still held. */
  tables: Map<string, TableRecipe | Batch[]>;
  profile: Profile;
  progress: ProgressTracker | null;
  /** Reads only the start of each scan's first file. */
  isPreview: boolean;
  usesSubtotals: boolean;
  /** The right sides of joins, by id. */
  sides: Map<number, Batch>;
}

/** Sends a worker the join sides that it lacks. Messages keep their order, so they arrive before the task. */
export function supplySides(worker: Worker, { stages }: Pipeline, { sides }: RunContext): void {
  for (const stage of stages) {
    const batch = stage.kind === "probe" && !worker.sides.has(stage.side) ? sides.get(stage.side) : undefined;
    if (stage.kind !== "probe" || !batch) continue;
    worker.sides.add(stage.side);
    void worker.api.hold(stage.side, batch);
  }
}

export function releaseSides({ readers, sides }: RunContext): void {
  for (const worker of readers.workers) {
    for (const side of sides.keys()) if (worker.sides.delete(side)) void worker.api.release(side);
  }
}

/** Puts any fault of `work` that has no node yet on the plan's. */
export async function blaming<Result>(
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
