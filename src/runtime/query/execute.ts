import { executionOf } from "../../exec/operators";
import { fingerprint } from "../../plan/fingerprint";
import { type Operator, operatorOf, type Plan, type ScanOperation } from "../../plan/plan";
import { problemOf, QueryError } from "../../plan/problem";
import { type Batch, compactBatch, concatBatches, pickColumns, rowCount, sliceBatches } from "../../table/batch";
import type { Schema } from "../../table/types";
import { batchBytes, JoinSides, PipelineRun } from "../worker/pipeline";
import type { Pipeline, PipelineResult, Stage } from "../worker/tasks";
import { computeWhole, INLINE_ROWS, mergeAll, type TaskPartial } from "./compute";
import { type RunContext, supplySides } from "./context";
import { readTable } from "./read-table";

/** Rows that have yet to be read, and the row-wise steps that they will pass through in the same task. */
interface Stream {
  source: { kind: "files"; plan: Plan; scan: ScanOperation } | { kind: "memory"; batches: Batch[] };
  /** Each stage with the plan node that bears its cost; a scan's own filter and projection have none. */
  stages: { stage: Stage; plan: Plan | null }[];
}

type Sink = Omit<Pipeline, "stages">;

const ROWS_PER_TASK = 262_144;
const ROWS_PER_BATCH = 16_384;
const MAX_TASK_ORDER = 2 ** 21;

let lastSide = 0;

function inMemory(batches: Batch[]): Stream {
  return { source: { kind: "memory", batches }, stages: [] };
}

function collecting(schema: Schema, wanted: number): Sink {
  return { schema, reducer: null, partitions: 1, wanted };
}

function placesOf(wanted: Schema, from: Schema): number[] {
  const places = new Map(from.map(({ name }, index) => [name, index]));
  return wanted.map(({ name }) => places.get(name) ?? -1);
}

function cutInto(batches: Batch[], rows: number): Batch[][] {
  return Array.from({ length: Math.ceil(rowCount(batches) / rows) }, (_, i) =>
    sliceBatches(batches, i * rows, (i + 1) * rows),
  );
}

/** Runs optimized plans. Row-wise steps are fused into the tasks that read their rows; the rest wait for their input. */
export class Executor {
  private readonly context: RunContext;
  private readonly shared = new Map<Plan, Promise<Batch[]>>();
  private readonly sideIds = new Map<string, Promise<number>>();

  constructor(context: RunContext) {
    this.context = context;
  }

  /** The plan's rows, or at least the first `wanted`. */
  async collect(plan: Plan, wanted = Infinity): Promise<Batch[]> {
    const streams = await this.open(plan);
    return this.blaming(plan, async () =>
      (await this.drain(streams, collecting(plan.schema, wanted))).flatMap(({ batches }) => batches),
    );
  }

  private async blaming<Result>(plan: Plan, work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      this.context.signal.throwIfAborted();
      throw new QueryError(problemOf(error, plan.origins[0]));
    }
  }

  private open(plan: Plan): Promise<Stream[]> {
    return this.blaming(plan, async () => {
      const { operation, inputs } = plan;
      if (operation.kind === "scan") return [await this.openScan(plan, operation)];
      if (operation.kind === "union") return (await settleAll(inputs.map((input) => this.open(input)))).flat();
      const operator = operatorOf(plan);
      const execution = operation.kind === "slice" || operation.kind === "cache" ? "whole" : executionOf(operator);
      if (execution === "whole" || execution === "reduce") {
        const batches = await (execution === "whole" ? this.materialize(plan) : this.reduce(plan, operator));
        return [inMemory(batches)];
      }
      const stage: Stage =
        execution === "stream"
          ? { kind: "stream", operator }
          : { kind: "probe", operator, side: await this.sideOf(inputs[1]) };
      return (await this.open(inputs[0])).map(({ source, stages }) => ({
        source,
        stages: [...stages, { stage, plan }],
      }));
    });
  }

  private async openScan(plan: Plan, scan: ScanOperation): Promise<Stream> {
    const { table, columns, predicate, limit } = scan;
    const held = this.context.tables.get(table.key);
    let stream: Stream = Array.isArray(held)
      ? inMemory(held.map((batch) => pickColumns(batch, placesOf(columns, table.schema))))
      : { source: { kind: "files", plan, scan }, stages: [] };
    if (limit !== null) {
      const first = await this.drain([stream], collecting(columns, limit));
      stream = inMemory(
        sliceBatches(
          first.flatMap(({ batches }) => batches),
          0,
          limit,
        ),
      );
    }
    if (predicate) {
      const operator: Operator = {
        operation: { kind: "filter", predicate },
        inputSchemas: [columns],
        schema: columns,
        origins: plan.origins,
      };
      stream.stages.push({ stage: { kind: "stream", operator }, plan: null });
    }
    if (plan.schema.length !== columns.length)
      stream.stages.push({ stage: { kind: "pick", indices: placesOf(plan.schema, columns) }, plan: null });
    return stream;
  }

  private async materialize(plan: Plan): Promise<Batch[]> {
    const { operation, inputs } = plan;
    if (operation.kind === "cache") {
      const rows = this.shared.get(plan) ?? this.collect(inputs[0]);
      this.shared.set(plan, rows);
      return rows;
    }
    if (operation.kind === "slice") {
      const length = operation.length ?? Infinity;
      const batches = await this.collect(inputs[0], operation.offset < 0 ? Infinity : operation.offset + length);
      const start = operation.offset < 0 ? rowCount(batches) + operation.offset : operation.offset;
      return this.recorded(plan, rowCount(batches), async () =>
        sliceBatches(batches, start, start + length).map(compactBatch),
      );
    }
    const tables = await settleAll(
      inputs.map(async (input) => ({ schema: input.schema, batches: await this.collect(input) })),
    );
    const rowsIn = rowCount(tables.flatMap(({ batches }) => batches));
    return this.recorded(plan, rowsIn, async () => [await computeWhole(plan, tables, this.context)]);
  }

  private async reduce(plan: Plan, reducer: Operator): Promise<Batch[]> {
    const [input] = plan.inputs;
    const partitions = plan.operation.kind === "aggregate" ? this.context.readers.size : 1;
    const partials = await this.drain(
      await this.open(input),
      { schema: input.schema, reducer, partitions, wanted: Infinity },
      plan,
    );
    return this.recorded(plan, 0, async () => [await mergeAll(plan, partials, this.context)]);
  }

  private async recorded(plan: Plan, rowsIn: number, work: () => Promise<Batch[]>): Promise<Batch[]> {
    const start = performance.now();
    const batches = await work();
    const bytesOut = batches.reduce((sum, batch) => sum + batchBytes(batch), 0);
    this.context.profile.add(plan, { rowsIn, rowsOut: rowCount(batches), bytesOut, ms: performance.now() - start });
    return batches.filter((batch) => batch.length > 0);
  }

  /** A join's right side runs once, however many files are joined to it. */
  private sideOf(plan: Plan): Promise<number> {
    const build = async (): Promise<number> => {
      const batch = compactBatch(concatBatches({ schema: plan.schema, batches: await this.collect(plan) }));
      this.context.sides.set(++lastSide, batch);
      return lastSide;
    };
    const side = this.sideIds.get(fingerprint(plan)) ?? build();
    this.sideIds.set(fingerprint(plan), side);
    return side;
  }

  /** Every task's output, in row order. */
  private async drain(streams: Stream[], sink: Sink, reducing?: Plan): Promise<TaskPartial[]> {
    const { profile } = this.context;
    // Streams number their tasks at the same time, so each gets a block of its own.
    const blockSize = Math.floor(MAX_TASK_ORDER / Math.max(1, streams.length));
    const draining = streams.map(async ({ source, stages }, block): Promise<TaskPartial[]> => {
      if (source.kind === "memory" && stages.length === 0 && !sink.reducer)
        return [{ batches: source.batches, isPartitioned: false, order: 0 }];
      let order = block * blockSize;
      const nextOrder = (): number => order++;
      const pipeline = { ...sink, stages: stages.map(({ stage }) => stage) };
      const results = await (source.kind === "files"
        ? this.read(source.plan, source.scan, pipeline, nextOrder)
        : this.pipe(source.batches, pipeline, nextOrder));
      for (const { costs } of results) {
        stages.forEach(({ plan }, index) => plan && profile.add(plan, costs[index]));
        if (reducing) profile.add(reducing, costs[stages.length]);
      }
      return results;
    });
    return (await settleAll(draining)).flat();
  }

  private read(
    plan: Plan,
    scan: ScanOperation,
    pipeline: Pipeline,
    nextOrder: () => number,
  ): Promise<(PipelineResult & TaskPartial)[]> {
    return this.blaming(plan, async () => {
      const table = this.context.tables.get(scan.table.key);
      if (!table || Array.isArray(table)) throw new Error("The scan's files are no longer known.");
      const paths = new Set(scan.paths);
      const files = table.files.filter(({ known }) => paths.has(known.path));
      const results = await readTable(files, { table, columns: scan.columns, pipeline, nextOrder }, this.context);
      for (const { scanCost } of results) this.context.profile.add(plan, scanCost);
      return results;
    });
  }

  private async pipe(
    batches: Batch[],
    pipeline: Pipeline,
    nextOrder: () => number,
  ): Promise<(PipelineResult & TaskPartial)[]> {
    const { context } = this;
    const isInline = rowCount(batches) <= INLINE_ROWS && !pipeline.stages.some(({ kind }) => kind === "probe");
    const runTask = async (part: Batch[], order: number): Promise<PipelineResult> => {
      if (isInline) {
        const run = await PipelineRun.start(pipeline, new JoinSides());
        for (const batch of part) run.push(batch);
        return run.finish(order);
      }
      return context.readers.run({
        weight: "heavy",
        signal: context.signal,
        call: (worker, ticket) => {
          supplySides(worker, pipeline, context);
          return worker.api.pipe(ticket, cutInto(part, ROWS_PER_BATCH).flat().map(compactBatch), pipeline, order);
        },
      });
    };
    const results = await settleAll(
      cutInto(batches, ROWS_PER_TASK).map(async (part) => {
        const order = nextOrder();
        return { ...(await runTask(part, order)), order };
      }),
    );
    const problem = results.find((result) => result.problem)?.problem;
    if (problem) throw new QueryError(problem);
    return results;
  }
}

/** As `Promise.all`, but the first in order to fail gives the error, so the same query always gives the same one. */
async function settleAll<Result>(promises: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}
