import { type Endpoint, proxy, type Remote, wrap } from "comlink";
import { bundling } from "../../io/bundle";
import type { Outcome } from "../../plan/binding";
import { problemOf, QueryError } from "../../plan/problem";
import type { PoolWorker } from "../worker/pool-worker";
import type { TaskRows } from "../worker/tasks";

/** A running worker, as its host starts it. */
export interface WorkerHandle {
  endpoint: Endpoint;
  onDeath(listener: (reason: string) => void): void;
  terminate(): void;
}

type Unbundled<All> = All extends (calls: (infer Call)[]) => Promise<(infer Result)[]>
  ? (call: Call) => Promise<Result>
  : never;

export interface Worker {
  lane: number;
  api: Remote<PoolWorker>;
  /** For light jobs, whose messages would cost as much as their work. Calls made together travel together. */
  bundled: { inspect: Unbundled<PoolWorker["inspectAll"]>; scan: Unbundled<PoolWorker["scanAll"]> };
  /** The build sides that it has been sent. */
  buildSides: Set<number>;
}

export interface Job<Result> {
  /** A heavy job has a worker to itself, light ones overlap their waits for the disk, and an urgent one never queues. */
  weight: keyof typeof WEIGHTS;
  /** The lane that has its data cached. */
  prefers?: number;
  signal?: AbortSignal;
  onProgress?(bytesRead: number): void;
  onHold?(bytes: number): void;
  onRows?(rows: TaskRows): Promise<void>;
  /** It cannot be called again if its worker dies, so it fails as `lost`, and its plan is run again. */
  givesDataAway?: boolean;
  call(worker: Worker, ticket: number): Promise<Outcome<Result>>;
}

export interface PoolSettings {
  spawn(): WorkerHandle;
  size: number;
  cacheBytes: number;
  /** Cancels a job by ending its worker. That loses the cache, so such a pool keeps none. */
  killsOnCancel: boolean;
}

const BUNDLE_SIZE = 16;
/** Two bundles, so that a worker has one to go on with while the other is answered. */
const CAPACITY = 2 * BUNDLE_SIZE;
const WEIGHTS = { heavy: CAPACITY, light: 1, urgent: 0 };

interface Waiting {
  job: Job<unknown>;
  start(lane: Lane): void;
  drop(): void;
}

interface Lane {
  index: number;
  load: number;
  queue: Waiting[];
  live: LiveWorker | null;
}

interface LiveWorker extends Worker {
  handle: WorkerHandle;
  /** By ticket. Comlink's calls to a dead worker never settle, so the pool settles them. */
  calls: Map<number, { job: Job<unknown>; lose(reason: string): void }>;
}

class WorkerLost extends Error {}

/** Hands jobs to workers in order, replaces a worker that dies, and passes on cancellation. */
export class Pool {
  readonly size: number;
  private readonly settings: PoolSettings;
  private readonly lanes: Lane[];
  private readonly queue: Waiting[] = [];
  private readonly watched = new WeakSet<AbortSignal>();
  private lastTicket = 0;

  constructor(settings: PoolSettings) {
    this.settings = settings;
    this.size = settings.size;
    this.lanes = Array.from({ length: settings.size }, (_, index) => ({ index, load: 0, queue: [], live: null }));
  }

  get workers(): Worker[] {
    return this.lanes.flatMap(({ live }) => live ?? []);
  }

  /** Starts the workers ahead of their first job. */
  warm(): void {
    for (const lane of this.lanes) this.workerOf(lane);
  }

  close(): void {
    for (const lane of this.lanes) this.stop(lane, "the engine was closed");
  }

  /** The job's outcome. It is tried once more if its worker dies, and rejects only when it is cancelled. */
  async attempt<Result>(job: Job<Result>, triesLeft = 2): Promise<Outcome<Result>> {
    try {
      return await this.enqueue(job);
    } catch (error) {
      job.signal?.throwIfAborted();
      if (!(error instanceof WorkerLost)) return { ok: false, problem: problemOf(error) };
      if (job.givesDataAway)
        return {
          ok: false,
          problem: { kind: "lost", message: `A worker stopped (${error.message}). It may have run out of memory.` },
        };
      // The retry has a worker to itself, so that a job that crashes its worker does not fail other jobs twice.
      const weight = job.weight === "light" ? "heavy" : job.weight;
      if (triesLeft > 1) return this.attempt({ ...job, weight }, triesLeft - 1);
      const message = `A worker stopped twice on the same task (${error.message}). It may have run out of memory.`;
      return { ok: false, problem: { kind: "internal", message } };
    }
  }

  async run<Result>(job: Job<Result>): Promise<Result> {
    const outcome = await this.attempt(job);
    job.signal?.throwIfAborted();
    if (!outcome.ok) throw new QueryError(outcome.problem);
    return outcome.value;
  }

  private enqueue<Result>(job: Job<Result>): Promise<Outcome<Result>> {
    return new Promise((resolve, reject) => {
      const waiting: Waiting = {
        job,
        start: (lane) => void this.perform(lane, job).then(resolve, reject),
        drop: () => reject(new Error("cancelled")),
      };
      if (job.weight === "urgent") return waiting.start(this.leastLoaded()[0]);
      (job.prefers === undefined ? this.queue : this.lanes[job.prefers].queue).push(waiting);
      this.dispatch();
    });
  }

  private leastLoaded(): Lane[] {
    return this.lanes.toSorted((a, b) => a.load - b.load);
  }

  private dispatch(): void {
    for (let hasStarted = true; hasStarted;) {
      // A lane that has jobs of its own waiting takes no others, or light ones could keep a heavy one waiting for ever.
      hasStarted = this.leastLoaded().some(
        (lane) => this.startNext(lane, lane.queue) || (lane.queue.length === 0 && this.startNext(lane, this.queue)),
      );
    }
  }

  private startNext(lane: Lane, queue: Waiting[]): boolean {
    const live = queue.findIndex(({ job }) => !job.signal?.aborted);
    if (live !== 0) for (const cancelled of queue.splice(0, live < 0 ? queue.length : live)) cancelled.drop();
    if (queue.length === 0 || lane.load >= CAPACITY) return false;
    if (lane.load > 0 && queue[0].job.weight === "heavy") return false;
    queue.shift()?.start(lane);
    return true;
  }

  private async perform<Result>(lane: Lane, job: Job<Result>): Promise<Outcome<Result>> {
    const worker = this.workerOf(lane);
    const ticket = ++this.lastTicket;

    lane.load += WEIGHTS[job.weight];
    if (job.signal) this.watch(job.signal);
    try {
      return await new Promise((resolve, reject) => {
        worker.calls.set(ticket, { job, lose: (reason) => reject(new WorkerLost(reason)) });
        job.call(worker, ticket).then(resolve, reject);
      });
    } finally {
      worker.calls.delete(ticket);
      lane.load -= WEIGHTS[job.weight];
      this.dispatch();
    }
  }

  private watch(signal: AbortSignal): void {
    if (this.watched.has(signal)) return;
    this.watched.add(signal);
    signal.addEventListener("abort", () => {
      for (const lane of this.lanes) {
        for (const [ticket, { job }] of lane.live?.calls ?? []) {
          if (job.signal !== signal) continue;
          if (this.settings.killsOnCancel) this.stop(lane, "cancelled");
          else void lane.live?.api.cancel(ticket);
        }
      }
    });
  }

  private workerOf(lane: Lane): LiveWorker {
    if (lane.live) return lane.live;
    const handle = this.settings.spawn();
    const api = wrap<PoolWorker>(handle.endpoint);
    const worker: LiveWorker = {
      lane: lane.index,
      api,
      bundled: {
        inspect: bundling(BUNDLE_SIZE, (calls) => api.inspectAll(calls)),
        scan: bundling(BUNDLE_SIZE, (calls) => api.scanAll(calls)),
      },
      buildSides: new Set(),
      handle,
      calls: new Map(),
    };
    handle.onDeath((reason) => lane.live === worker && this.stop(lane, reason));
    const onProgress = (ticket: number, bytes: number, kind: "read" | "held"): void =>
      worker.calls.get(ticket)?.job[kind === "read" ? "onProgress" : "onHold"]?.(bytes);
    const onRows = async (ticket: number, rows: TaskRows): Promise<void> =>
      worker.calls.get(ticket)?.job.onRows?.(rows);
    void worker.api.start(this.settings.cacheBytes / this.size, proxy(onProgress), proxy(onRows));
    return (lane.live = worker);
  }

  private stop(lane: Lane, reason: string): void {
    const worker = lane.live;
    lane.live = null;
    worker?.handle.terminate();
    for (const call of worker?.calls.values() ?? []) call.lose(reason);
  }
}
