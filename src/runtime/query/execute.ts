import { executionOf } from "../../exec/operators";
import { fingerprint } from "../../plan/fingerprint";
import { type OperationOf, type Operator, operatorOf, type Plan, type ScanOperation } from "../../plan/plan";
import { QueryError } from "../../plan/problem";
import {
  type Batch,
  bytesOf,
  compactBatch,
  concatBatches,
  pickColumns,
  rowCount,
  sliceBatches,
} from "../../table/batch";
import { rowBytes } from "../../table/budget";
import type { Schema } from "../../table/types";
import { Rows } from "../rows";
import type { MemoryLimit, PipelineStep } from "../worker/tasks";
import { computeWhole, mergeAll } from "./compute";
import { attributeErrors, type RunContext, settleAll } from "./context";
import { drain, type Sink, type Stream } from "./drain";
import { memoryLimitFor, tooLarge } from "./memory";

/** The most that a cross join may produce for a preview. */
const PREVIEW_JOIN_BYTES = 16 * 1024 * 1024;

/** What a batch and its task take beside the batch's buffers. */
const BATCH_BYTES = 4096;

let lastBuildSide = 0;

function inMemory(batches: Batch[]): Stream {
  return { source: { kind: "memory", batches }, steps: [] };
}

function collecting(schema: Schema, memoryLimit: MemoryLimit, wanted = Infinity): Sink {
  return { schema, reducer: null, partitions: 1, wanted, memoryLimit };
}

function placesOf(wanted: Schema, from: Schema): number[] {
  const places = new Map(from.map(({ name }, index) => [name, index]));
  return wanted.map(({ name }) => places.get(name) ?? -1);
}

/** Runs optimized plans. Row-wise steps are fused into the tasks that read their rows; the rest wait for their input. */
export class Executor {
  private readonly context: RunContext;
  private readonly shared = new Map<Plan, Promise<Batch[]>>();
  private readonly buildSideIds = new Map<string, Promise<number>>();

  constructor(context: RunContext) {
    this.context = context;
  }

  /** The plan's rows. Those that stream from files and do not fit in memory are left there, to be read on demand. */
  async rows(plan: Plan): Promise<Rows> {
    const streams = await this.open(plan);
    const sink = collecting(plan.schema, memoryLimitFor(plan, this.context.settings.memoryBytes, true));
    const outputs = await attributeErrors(plan, this.context, () => drain(streams, sink, null, this.context));
    return new Rows(
      plan.schema,
      outputs.flatMap(({ segments }) => segments),
    );
  }

  /** The plan's rows in memory, or at least the first `wanted`. If they do not fit, the error names `reader`. */
  private async collect(plan: Plan, reader: Plan, wanted = Infinity): Promise<Batch[]> {
    const streams = await this.open(plan);
    const sink = collecting(plan.schema, this.memoryLimit(reader), wanted);
    const outputs = await attributeErrors(plan, this.context, () => drain(streams, sink, null, this.context));
    return outputs.flatMap(({ batches }) => batches);
  }

  /** All the plan's rows, to be copied into one batch. Stacked tables may share their batches until then. */
  private async collectWhole(plan: Plan, reader: Plan): Promise<Batch[]> {
    const batches = await this.collect(plan, reader);
    const { bytes, refusal } = this.memoryLimit(reader);
    if (batches.length > 1 && bytesOf(batches) > bytes) throw new QueryError(refusal);
    return batches;
  }

  private memoryLimit(plan: Plan): MemoryLimit {
    return memoryLimitFor(plan, this.context.settings.memoryBytes);
  }

  /** `top` is the top-k that reads the plan, if one does. */
  private open(plan: Plan, top: Plan | null = null): Promise<Stream[]> {
    return attributeErrors(plan, this.context, async () => {
      const { operation, inputs } = plan;
      if (operation.kind === "scan") return [await this.openScan(plan, operation)];
      if (operation.kind === "union") return this.union(plan);
      if (operation.kind === "cache") return [inMemory(await this.cached(plan))];
      if (operation.kind === "slice") return [inMemory(await this.slice(plan, operation))];
      const operator = operatorOf(plan);
      const execution = executionOf(operator);
      if (execution === "blocking") return [inMemory(await this.whole(plan))];
      if (execution === "reduce") return [inMemory(await this.reduce(plan, operator, top))];
      const step: PipelineStep =
        execution === "stream"
          ? { kind: "stream", operator }
          : { kind: "probe", operator, buildSide: await this.buildSideOf(plan) };
      const isCrossJoin = operation.kind === "join" && operation.how === "cross" && step.kind === "probe";
      const streams = isCrossJoin ? [await this.crossJoinInput(plan, step.buildSide)] : await this.open(inputs[0]);
      return streams.map(({ source, steps }) => ({ source, steps: [...steps, { step, plan }] }));
    });
  }

  /** Stacking a table on itself again and again doubles its batches each time, though it copies none. */
  private async union(plan: Plan): Promise<Stream[]> {
    const streams = (await settleAll(plan.inputs.map((input) => this.open(input)))).flat();
    const batches = streams.reduce(
      (sum, { source }) => sum + (source.kind === "memory" ? source.batches.length : 1),
      0,
    );
    const { bytes, refusal } = this.memoryLimit(plan);
    if (batches * BATCH_BYTES > bytes) throw new QueryError(refusal);
    return streams;
  }

  private async openScan(plan: Plan, scan: ScanOperation): Promise<Stream> {
    const { table, columns, predicate, limit } = scan;
    const cached = this.context.tables.get(table.key);
    let stream: Stream = Array.isArray(cached)
      ? inMemory(cached.map((batch) => pickColumns(batch, placesOf(columns, table.schema))))
      : { source: { kind: "files", plan, scan }, steps: [] };
    if (limit !== null) {
      const outputs = await drain([stream], collecting(columns, this.memoryLimit(plan), limit), null, this.context);
      const first = sliceBatches(
        outputs.flatMap(({ batches }) => batches),
        0,
        limit,
      );
      Object.assign(this.context.profile.costOf(plan), { rowsOut: rowCount(first), bytesOut: bytesOf(first) });
      stream = inMemory(first);
    }
    if (predicate) {
      const operator: Operator = {
        operation: { kind: "filter", predicate },
        inputSchemas: [columns],
        schema: plan.schema,
        origins: plan.origins,
      };
      stream.steps.push({ step: { kind: "stream", operator }, plan });
    } else if (plan.schema.length !== columns.length)
      stream.steps.push({ step: { kind: "pick", indices: placesOf(plan.schema, columns) }, plan });
    return stream;
  }

  private cached(plan: Plan): Promise<Batch[]> {
    const run = async (): Promise<Batch[]> => {
      const batches = await this.collect(plan.inputs[0], plan);
      return this.recorded(plan, rowCount(batches), async () => batches);
    };
    const batches = this.shared.get(plan) ?? run();
    this.shared.set(plan, batches);
    return batches;
  }

  private async slice(plan: Plan, { offset, length }: OperationOf<"slice">): Promise<Batch[]> {
    const [input] = plan.inputs;
    // To find the last rows of an input that does not fit in memory, all rows are counted and the last ones read again.
    const rows =
      offset < 0
        ? await this.rows(input)
        : new Rows(input.schema, await this.collect(input, plan, offset + (length ?? Infinity)));
    const start = offset < 0 ? rows.count + offset : offset;
    return this.recorded(plan, rows.count, async () =>
      (await rows.slice(start, start + (length ?? Infinity))).map(compactBatch),
    );
  }

  private async whole(plan: Plan): Promise<Batch[]> {
    const tables = await settleAll(
      plan.inputs.map(async (input) => ({ schema: input.schema, batches: await this.collectWhole(input, plan) })),
    );
    const rowsIn = rowCount(tables.at(0)?.batches ?? []);
    return this.recorded(plan, rowsIn, async () => [await computeWhole(plan, tables, this.context)]);
  }

  private async reduce(plan: Plan, reducer: Operator, top: Plan | null): Promise<Batch[]> {
    const [input] = plan.inputs;
    const partitions = plan.operation.kind === "aggregate" ? this.context.readers.size : 1;
    const sink = { ...collecting(input.schema, this.memoryLimit(plan)), reducer, partitions };
    const streams = await this.open(input, plan.operation.kind === "sort" ? plan : null);
    if (this.widens(plan, streams)) {
      const batches = streams.flatMap(({ source }) => (source.kind === "memory" ? source.batches : []));
      const table = { schema: input.schema, batches };
      return this.recorded(plan, rowCount(batches), async () => [await computeWhole(plan, [table], this.context)]);
    }
    const partials = await drain(streams, sink, plan, this.context);
    return this.recorded(plan, 0, async () => [await mergeAll(plan, partials, top, this.context)]);
  }

  /**
   * Whether it is a grouping, such as a pivot, that makes far more of rows in memory than they take. Its partials would
   * be several copies of its result, so it is better worked out whole, a column at a time.
   */
  private widens({ operation, schema }: Plan, [{ source, steps }, ...others]: Stream[]): boolean {
    if (operation.kind !== "aggregate" || source.kind !== "memory" || steps.length + others.length > 0) return false;
    const [held, made] = [bytesOf(source.batches), rowCount(source.batches) * rowBytes(schema)];
    const { memoryBytes } = this.context.settings;
    return operation.keys.length > 0 && made > Math.max(4 * held, memoryBytes / 16) && held <= memoryBytes;
  }

  /** A cross join's size is known from its inputs, so one that cannot fit is refused before it starts. */
  private async crossJoinInput(join: Plan, buildSide: number): Promise<Stream> {
    const left = await this.collect(join.inputs[0], join);
    const rows = rowCount(left) * (this.context.buildSides.get(buildSide)?.length ?? 0);
    const { memoryBytes } = this.context.settings;
    const budget = this.context.isPreview ? PREVIEW_JOIN_BYTES : memoryBytes;
    if (rows * Math.max(1, join.schema.length) * Float64Array.BYTES_PER_ELEMENT <= budget) return inMemory(left);
    const problem = tooLarge(join, memoryBytes);
    throw new QueryError({
      ...problem,
      message: `A cross join of these inputs gives ${rows.toLocaleString("en")} rows. ${problem.message}`,
    });
  }

  private async recorded(plan: Plan, rowsIn: number, work: () => Promise<Batch[]>): Promise<Batch[]> {
    const start = performance.now();
    const batches = await work();
    this.context.profile.add(plan, {
      rowsIn,
      rowsOut: rowCount(batches),
      bytesOut: bytesOf(batches),
      ms: performance.now() - start,
    });
    return batches.filter((batch) => batch.length > 0);
  }

  /** A join's build side runs once, however many files are joined to it. */
  private buildSideOf(join: Plan): Promise<number> {
    const right = join.inputs[1];
    const build = async (): Promise<number> => {
      const batches = await this.collectWhole(right, join);
      this.context.buildSides.set(++lastBuildSide, compactBatch(concatBatches({ schema: right.schema, batches })));
      return lastBuildSide;
    };
    const known = this.buildSideIds.get(fingerprint(right));
    if (known && !this.context.profile.costs.has(right)) this.context.profile.costOf(right).isShared = true;
    const buildSide = known ?? build();
    this.buildSideIds.set(fingerprint(right), buildSide);
    return buildSide;
  }
}
