import { partition, prepareDealing } from "../../exec/exchange/partitioning";
import { createProbe, createReducer, createTransform, prepareOperators } from "../../exec/operators";
import { exactJson } from "../../plan/fingerprint";
import type { Operator } from "../../plan/plan";
import { type Problem, problemOf, QueryError } from "../../plan/problem";
import { type Allocator, HEAP, withArena } from "../../table/allocator";
import { type Batch, batchBytes, bytesOf, compactBatch, pickColumns, rowCount, sliceBatches } from "../../table/batch";
import { checkBudget, OverBudget, rowBytes, withBudget } from "../../table/budget";
import { type Column, viewsOf } from "../../table/column";
import { tooLarge, withinBudget } from "../query/memory";
import { Collector } from "./collector";
import type { Pipeline, PipelineResult, PipelineStep, StepCost, TaskRows } from "./tasks";

/** A step that would make more than this share of the budget from one batch is given fewer rows at a time. */
const BATCH_SHARE = 1 / 32;
const MAX_BATCH_BYTES = 32 * 1024 * 1024;
/** A step whose output is this many times its input is the reason that the rows after it do not fit. */
const MULTIPLIES = 8;

/** What is left of a batch that goes through `step`, and those after it, `rows` at a time. */
interface Remainder {
  step: number;
  batch: Batch;
  start: number;
  rows: number;
}

type Transform = (batch: Batch, allocator: Allocator) => Batch;

export function noCost(): StepCost {
  return { rowsIn: 0, rowsOut: 0, bytesIn: 0, bytesOut: 0, ms: 0 };
}

function multiplies({ rowsIn, rowsOut, bytesIn, bytesOut }: StepCost): boolean {
  return rowsOut > MULTIPLIES * rowsIn || bytesOut > MULTIPLIES * Math.max(1, bytesIn);
}

function dictionaryViews(column: Column): ArrayBufferView[] {
  if (column.layout === "list") return dictionaryViews(column.items);
  return column.layout === "text" && column.codes !== null ? [column.strings.offsets, column.strings.bytes] : [];
}

/** The buffers of batches that nothing else holds, but for dictionaries, which other batches may share. */
export function movableBuffers(batches: Batch[]): ArrayBuffer[] {
  const columns = batches.flatMap((batch) => batch.columns);
  const kept = new Set(columns.flatMap(dictionaryViews));
  const buffers = columns.flatMap(viewsOf).flatMap((view) => (kept.has(view) ? [] : view.buffer));
  return [...new Set(buffers.filter((buffer) => buffer instanceof ArrayBuffer))];
}

/** The build sides of joins, and the hash tables built on them. */
export class BuildSides {
  private readonly buildSides = new Map<number, { batch: Batch; probes: Map<string, Transform> }>();

  hold(id: number, batch: Batch): void {
    this.buildSides.set(id, { batch, probes: new Map() });
  }

  release(id: number): void {
    this.buildSides.delete(id);
  }

  probe(id: number, operator: Operator): Transform {
    const buildSide = this.buildSides.get(id);
    if (!buildSide) throw new Error("A join's build side was released before the join ended.");
    const key = exactJson(operator);
    const probe = buildSide.probes.get(key) ?? createProbe(operator, buildSide.batch);
    buildSide.probes.set(key, probe);
    return probe;
  }
}

function transformOf(step: PipelineStep, buildSides: BuildSides): Transform {
  switch (step.kind) {
    case "stream":
      return createTransform(step.operator);
    case "probe":
      return buildSides.probe(step.buildSide, step.operator);
    case "pick":
      return (batch) => pickColumns(batch, step.indices);
  }
}

/** One task's pass through a pipeline. A fault is kept, not thrown, so that the scan can go on learning its types. */
export class PipelineRun {
  readonly collector: Collector;
  private readonly pipeline: Pipeline;
  private readonly costs: StepCost[];
  private readonly rowBytes: number[];
  private readonly remainders: Remainder[] = [];
  private transforms: Transform[] = [];
  private reducer: ReturnType<typeof createReducer> | null = null;
  private problem: Problem | null = null;
  /** What the reducer has been given, which is about the most that it can hold. */
  private reducedBytes = 0;
  private handedBytes = 0;

  private constructor(pipeline: Pipeline) {
    this.pipeline = pipeline;
    this.collector = new Collector(pipeline);
    this.costs = Array.from({ length: pipeline.steps.length + 1 }, noCost);
    this.rowBytes = pipeline.steps.map((step) => (step.kind === "pick" ? 0 : rowBytes(step.operator.schema)));
  }

  static async start(pipeline: Pipeline, buildSides: BuildSides): Promise<PipelineRun> {
    const { steps, reducer } = pipeline;
    await prepareOperators([
      ...steps.flatMap((step) => (step.kind === "pick" ? [] : step.operator)),
      ...(reducer ? [reducer] : []),
    ]);
    if (pipeline.dealing) await prepareDealing(pipeline.dealing.partitioning);
    const run = new PipelineRun(pipeline);
    run.guard(() => {
      run.transforms = steps.map((step) => transformOf(step, buildSides));
      run.reducer = reducer && createReducer(reducer);
    });
    return run;
  }

  get isSatisfied(): boolean {
    return this.collector.rows >= this.pipeline.wanted;
  }

  private get hardLimit(): number {
    const { bytes, budget } = this.pipeline.memoryLimit;
    return Math.max(bytes, budget);
  }

  /** Records where in the file the next batch ends. */
  reach(end: number): void {
    while (this.resume());
    this.collector.reach(end);
  }

  push(input: Batch): void {
    while (this.resume());
    this.enter(0, input);
  }

  /** Works through what `push` had to cut into pieces. It may be long, so `pause` comes between the pieces. */
  async settle(pause: () => Promise<void>): Promise<void> {
    do await pause();
    while (this.resume());
  }

  /** Runs the next piece, if there is one. */
  private resume(): boolean {
    const remainder = this.remainders.at(-1);
    if (!remainder || this.problem || this.isSatisfied) return false;
    const [piece] = sliceBatches([remainder.batch], remainder.start, (remainder.start += remainder.rows));
    if (remainder.start >= remainder.batch.length) this.remainders.pop();
    this.enter(remainder.step, piece);
    return true;
  }

  private enter(step: number, input: Batch): void {
    if (this.isSatisfied) return;
    this.guard(() =>
      this.reducer?.acceptsArena ? withArena((arena) => this.run(step, input, arena)) : this.run(step, input, HEAP),
    );
  }

  /** Null if the batch would give too much at once, and has been put aside to go in pieces. */
  private transform(index: number, batch: Batch, allocator: Allocator): Batch | null {
    const { steps, memoryLimit } = this.pipeline;
    const step = steps[index];
    const work = (): Batch => {
      checkBudget(batch.length * this.rowBytes[index]);
      return this.transforms[index](batch, allocator);
    };
    if (step.kind === "pick") return work();
    if (batch.length === 1) return withinBudget(step.operator, this.hardLimit, work);
    const limit = Math.min(MAX_BATCH_BYTES, memoryLimit.budget * BATCH_SHARE);
    try {
      return withBudget(limit, work);
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      const rows = Math.ceil(batch.length * (limit / error.bytes / 2));
      this.remainders.push({ step: index, batch: compactBatch(batch), start: 0, rows });
      return null;
    }
  }

  private run(first: number, input: Batch, allocator: Allocator): void {
    let batch = input;
    for (let index = first; index < this.transforms.length; index++) {
      if (batch.length === 0) return;
      const cost = this.costs[index];
      const start = performance.now();
      const output = this.transform(index, batch, allocator);
      if (!output) return;
      cost.rowsIn += batch.length;
      cost.bytesIn += batchBytes(batch);
      batch = output;
      cost.rowsOut += batch.length;
      cost.bytesOut += batchBytes(batch);
      cost.ms += performance.now() - start;
    }
    if (batch.length > 0) this.sink(batch, allocator);
  }

  /** The rows so far, if there are enough of them to hand over. The task goes on as if it had just begun. */
  handOver(): TaskRows | null {
    const { handOverBytes = Infinity, reducer, memoryLimit } = this.pipeline;
    if (this.problem || this.collector.bytes + this.reducedBytes < handOverBytes) return null;
    const rows = this.gathered();
    this.collector.clear();
    this.reducedBytes = 0;
    this.handedBytes += bytesOf(rows.batches);
    this.guard(() => {
      this.reducer = reducer && createReducer(reducer);
      // A join on the wrong key should be stopped long before it has filled the disk.
      if (this.handedBytes > memoryLimit.bytes && this.costs.some(multiplies)) throw new QueryError(this.refusal());
    });
    return this.problem ? null : rows;
  }

  finish(): PipelineResult {
    while (this.resume());
    return { ...this.gathered(), checkpoints: this.collector.checkpoints, costs: this.costs, problem: this.problem };
  }

  private gathered(): TaskRows {
    const { dealing, reducer: operator } = this.pipeline;
    let batches: Batch[] = [];
    let isPartitioned = false;
    this.guard(() => {
      const start = performance.now();
      const { reducer } = this;
      const pieces =
        reducer && operator ? withinBudget(operator, this.hardLimit, () => reducer.finish()) : this.collector.batches;
      isPartitioned = dealing !== null && rowCount(pieces) >= dealing.leastRows;
      if (dealing && isPartitioned) this.collector.owned.push(...(batches = partition(pieces, dealing.partitioning)));
      else batches = this.reducer ? pieces.map(compactBatch) : this.collector.finish();
      this.costs[this.transforms.length].ms += performance.now() - start;
    });
    return {
      batches: this.problem ? [] : batches,
      isPartitioned,
      isOwned: batches.every((batch) => this.collector.owned.includes(batch)),
    };
  }

  private guard(work: () => void): void {
    if (this.problem) return;
    try {
      work();
    } catch (error) {
      this.problem = problemOf(error);
    }
  }

  private sink(batch: Batch, allocator: Allocator): void {
    const { reducer } = this;
    const { reducer: operator } = this.pipeline;
    if (reducer && operator) {
      const cost = this.costs[this.transforms.length];
      const start = performance.now();
      withinBudget(operator, this.hardLimit, () => reducer.push(batch, allocator));
      this.reducedBytes += batchBytes(batch);
      cost.rowsIn += batch.length;
      cost.ms += performance.now() - start;
      return;
    }
    try {
      this.collector.add(batch);
    } catch (error) {
      throw error instanceof OverBudget ? new QueryError(this.refusal()) : error;
    }
  }

  /** Names the step that multiplied the rows, if one did, and else the one that would hold them. */
  private refusal(): Problem {
    const { steps, memoryLimit } = this.pipeline;
    const step = steps.findLast((_, at) => multiplies(this.costs[at]));
    if (!step || step.kind === "pick") return memoryLimit.refusal;
    return tooLarge(step.operator, memoryLimit.mayDrop ? memoryLimit.budget : memoryLimit.bytes);
  }
}
