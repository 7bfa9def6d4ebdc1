import { createProbe, createReducer, createTransform, partitionPartial, prepareOperators } from "../../exec/operators";
import { exactJson } from "../../plan/fingerprint";
import type { Operator } from "../../plan/plan";
import { type Problem, problemOf } from "../../plan/problem";
import { type Allocator, HEAP, withArena } from "../../table/allocator";
import { type Batch, batchBytes, compactBatch, pickColumns, rowCount } from "../../table/batch";
import { hasDictionary, viewsOf } from "../../table/column";
import { Collector } from "./collector";
import type { Pipeline, PipelineResult, PipelineStep, StepCost } from "./tasks";

/** From this many groups on, partials are merged in parallel. */
const MANY_GROUPS = 32_768;

type Transform = (batch: Batch, allocator: Allocator) => Batch;

export function noCost(): StepCost {
  return { rowsIn: 0, rowsOut: 0, bytesIn: 0, bytesOut: 0, ms: 0 };
}

export function buffersOf(batches: Batch[]): ArrayBuffer[] {
  const buffers = batches.flatMap(({ columns }) => columns.flatMap(viewsOf)).map(({ buffer }) => buffer);
  return [...new Set(buffers.filter((buffer) => buffer instanceof ArrayBuffer))];
}

/** A partition's columns are copies that nothing else holds, apart from the strings behind a dictionary's codes. */
export function ownColumnsOfPart({ length, columns }: Batch): Batch {
  return { length, columns: columns.filter((column) => !hasDictionary(column)) };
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
  private transforms: Transform[] = [];
  private reducer: ReturnType<typeof createReducer> | null = null;
  private problem: Problem | null = null;

  private constructor(pipeline: Pipeline) {
    this.pipeline = pipeline;
    this.collector = new Collector(pipeline);
    this.costs = Array.from({ length: pipeline.steps.length + 1 }, noCost);
  }

  static async start(pipeline: Pipeline, buildSides: BuildSides): Promise<PipelineRun> {
    const { steps, reducer } = pipeline;
    await prepareOperators([
      ...steps.flatMap((step) => (step.kind === "pick" ? [] : step.operator)),
      ...(reducer ? [reducer] : []),
    ]);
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

  push(input: Batch): void {
    if (this.isSatisfied) return;
    this.guard(() =>
      this.reducer?.acceptsArena ? withArena((arena) => this.run(input, arena)) : this.run(input, HEAP),
    );
  }

  private run(input: Batch, allocator: Allocator): void {
    let batch = input;
    for (const [index, transform] of this.transforms.entries()) {
      if (batch.length === 0) return;
      const cost = this.costs[index];
      const start = performance.now();
      cost.rowsIn += batch.length;
      cost.bytesIn += batchBytes(batch);
      batch = transform(batch, allocator);
      cost.rowsOut += batch.length;
      cost.bytesOut += batchBytes(batch);
      cost.ms += performance.now() - start;
    }
    if (batch.length > 0) this.sink(batch, allocator);
  }

  finish(order: number): PipelineResult {
    const { reducer: operator, partitions } = this.pipeline;
    let batches: Batch[] = [];
    let isPartitioned = false;
    this.guard(() => {
      if (!this.reducer || !operator) {
        batches = this.collector.finish();
        return;
      }
      const start = performance.now();
      const pieces = this.reducer.finish();
      isPartitioned = partitions > 1 && rowCount(pieces) >= MANY_GROUPS;
      batches = isPartitioned ? partitionPartial(operator, pieces, order, partitions) : pieces.map(compactBatch);
      if (isPartitioned) this.collector.owned.push(...batches.map(ownColumnsOfPart));
      this.costs[this.transforms.length].ms += performance.now() - start;
    });
    return {
      batches: this.problem ? [] : batches,
      isPartitioned,
      checkpoints: this.collector.checkpoints,
      costs: this.costs,
      problem: this.problem,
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
    if (this.reducer) {
      const cost = this.costs[this.transforms.length];
      const start = performance.now();
      this.reducer.push(batch, allocator);
      cost.rowsIn += batch.length;
      cost.ms += performance.now() - start;
      return;
    }
    this.collector.add(batch);
  }
}
