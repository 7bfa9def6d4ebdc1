import { partitionKeysOf } from "../../exec/exchange/partition-keys";
import type { ByHash } from "../../exec/exchange/partitioning";
import { withRowIndex } from "../../exec/rows";
import { contextOf } from "../../exec/transforms";
import type { PhysicalPlan } from "../../physical/plan";
import { canBroadcast, estimatedPartitions, leastRowsToDeal } from "../../physical/sizes";
import { columnOf } from "../../plan/bound";
import { fingerprint } from "../../plan/fingerprint";
import { type OperationOf, type Operator, operatorOf, type Plan, type ScanOperation } from "../../plan/plan";
import { QueryError } from "../../plan/problem";
import { type Batch, bytesOf, compactBatch, concatBatches, pickColumns, rowCount } from "../../table/batch";
import { rowBytes } from "../../table/budget";
import type { Schema } from "../../table/types";
import { Rows } from "../rows";
import type { PipelineStep } from "../worker/tasks";
import { computeWhole, type Output, piecesOf } from "./compute";
import { attributeErrors, type RunContext, settleAll } from "./context";
import { drain, type Sink, type Stream, type TaskOutput } from "./drain";
import { HashExchange } from "./hash-exchange";
import { hardLimit, memoryLimitFor, overheadLimit, tooLarge } from "./memory";
import { borrowed, type Keeper, lengthOf, type Piece, shared, sizeOf, StepMemory } from "./pieces";
import { RangeExchange } from "./range-exchange";

/** The most that a cross join may produce for a preview. */
const PREVIEW_JOIN_BYTES = 16 * 1024 * 1024;

/** What a piece and its task take beside their rows. */
const PIECE_BYTES = 4096;

let lastBuildSide = 0;

/** A join's second input: the id that workers know it by, or its rows if it is too large to send to them all. */
type BuildSide = number | { pieces: Piece[] | null; memory: StepMemory };

function inMemory(pieces: Piece[]): Stream {
  return { source: { kind: "memory", pieces }, steps: [] };
}

function through(streams: Stream[], step: PipelineStep, plan: Plan): Stream[] {
  return streams.map(({ source, steps }) => ({ source, steps: [...steps, { step, plan }] }));
}

function placesOf(wanted: Schema, from: Schema): number[] {
  const places = new Map(from.map(({ name }, index) => [name, index]));
  return wanted.map(({ name }) => places.get(name) ?? -1);
}

function rowsOf(schema: Schema, outputs: TaskOutput[]): Rows {
  return new Rows(
    schema,
    outputs.flatMap(({ pieces, dropped }) => dropped ?? pieces.map((piece) => piece.segment())),
  );
}

/** Runs physical plans. Row-wise steps are fused into the tasks that read their rows; the rest wait for their input. */
export class Executor {
  private readonly context: RunContext;
  private readonly shared = new Map<Plan, Promise<Piece[]>>();
  private readonly buildSides = new Map<string, Promise<BuildSide>>();
  /** The build sides that have been sent to the workers. One may be a join's first input too. */
  private readonly built = new Map<Plan, Batch>();

  constructor(context: RunContext) {
    this.context = context;
  }

  /** The plan's rows. Those that do not fit in memory are left in their files or on disk, to be read on demand. */
  async rows(plan: PhysicalPlan): Promise<Rows> {
    const memoryLimit = memoryLimitFor(plan, this.context.settings, true);
    return rowsOf(plan.schema, await this.drain(plan, this.memoryOf(plan), { memoryLimit }));
  }

  private memoryOf(plan: Plan): StepMemory {
    return new StepMemory(plan, this.context);
  }

  private sinkFor(schema: Schema, { plan }: Keeper): Sink {
    const memoryLimit = memoryLimitFor(plan, this.context.settings);
    return { schema, reducer: null, dealing: null, wanted: Infinity, memoryLimit };
  }

  /** Runs the plan, and has `keeper` hold its rows. If they do not fit, the error names the keeper's step. */
  private async drain(plan: PhysicalPlan, keeper: Keeper, sink: Partial<Sink> = {}): Promise<TaskOutput[]> {
    const streams = await this.open(plan);
    const whole = { ...this.sinkFor(plan.schema, keeper), ...sink };
    return attributeErrors(plan, this.context, () => drain(streams, whole, keeper, this.context));
  }

  private async collect(plan: PhysicalPlan, keeper: Keeper): Promise<Piece[]> {
    return piecesOf(await this.drain(plan, keeper));
  }

  /** `top` is the top-k that reads the plan, if one does. */
  private open(plan: PhysicalPlan, top: PhysicalPlan | null = null): Promise<Stream[]> {
    return attributeErrors(plan, this.context, async () => {
      const { operation, inputs, method } = plan;
      const built = this.built.get(plan);
      if (built) return [inMemory([borrowed(built)])];
      if (operation.kind === "scan") return [await this.openScan(plan, operation)];
      if (operation.kind === "union") return this.union(plan);
      if (operation.kind === "cache") return [inMemory((await this.cached(plan)).map(shared))];
      if (operation.kind === "slice") return [inMemory(await this.slice(plan, operation))];
      if (operation.kind === "rowIndex") return [inMemory(await this.numbered(plan, operation))];
      if (operation.kind === "sort" && method === "range") return [inMemory(await this.sorted(plan, operation))];
      if (method === "stream")
        return through(await this.open(inputs[0]), { kind: "stream", operator: operatorOf(plan) }, plan);
      if (method === "probe" || method === "keyFilter") return this.probe(plan);
      if (method === "reduce") return [inMemory(await this.reduce(plan, top))];
      return [inMemory(await (method === "hash" ? this.partitioned(plan, this.memoryOf(plan)) : this.whole(plan)))];
    });
  }

  /** Stacking a table on itself again and again doubles its pieces each time, though it copies no rows. */
  private async union(plan: PhysicalPlan): Promise<Stream[]> {
    const streams = (await settleAll(plan.inputs.map((input) => this.open(input)))).flat();
    const { memoryBytes } = this.context.settings;
    const pieces = streams.reduce((sum, { source }) => sum + (source.kind === "memory" ? source.pieces.length : 1), 0);
    if (pieces * PIECE_BYTES > overheadLimit(memoryBytes, this.context.spiller.canSpill))
      throw new QueryError(tooLarge(plan, memoryBytes));
    return streams;
  }

  private async openScan(plan: Plan, scan: ScanOperation): Promise<Stream> {
    const { table, columns, predicate, limit } = scan;
    const cached = this.context.tables.get(table.key);
    let stream: Stream = Array.isArray(cached)
      ? inMemory(cached.map((batch) => borrowed(pickColumns(batch, placesOf(columns, table.schema)))))
      : { source: { kind: "files", plan, scan }, steps: [] };
    if (limit !== null) {
      const memory = this.memoryOf(plan);
      const outputs = await drain([stream], { ...this.sinkFor(columns, memory), wanted: limit }, memory, this.context);
      const first = await rowsOf(columns, outputs).slice(0, limit);
      Object.assign(this.context.profile.costOf(plan), { rowsOut: rowCount(first), bytesOut: bytesOf(first) });
      stream = inMemory(first.map(borrowed));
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

  private cached(plan: PhysicalPlan): Promise<Piece[]> {
    const run = async (): Promise<Piece[]> => {
      const pieces = await this.collect(plan.inputs[0], this.memoryOf(plan));
      return this.recorded(plan, lengthOf(pieces), async () => pieces);
    };
    const pieces = this.shared.get(plan) ?? run();
    this.shared.set(plan, pieces);
    return pieces;
  }

  private async slice(plan: PhysicalPlan, { offset, length }: OperationOf<"slice">): Promise<Piece[]> {
    const [input] = plan.inputs;
    const memory = this.memoryOf(plan);
    // To find the last rows of an input that does not fit in memory, all rows are counted and the last ones read again.
    const rows =
      offset < 0
        ? await this.rows(input)
        : rowsOf(input.schema, await this.drain(input, memory, { wanted: offset + (length ?? Infinity) }));
    const start = offset < 0 ? rows.count + offset : offset;
    return this.recorded(plan, rows.count, async () => {
      const [kept, pieces]: [StepMemory, Piece[]] = [this.memoryOf(plan), []];
      for await (const batch of rows.batchesIn(start, start + (length ?? Infinity)))
        pieces.push(await kept.keep(compactBatch(batch), false));
      return pieces;
    });
  }

  private async numbered(plan: PhysicalPlan, rowIndex: OperationOf<"rowIndex">): Promise<Piece[]> {
    const memory = this.memoryOf(plan);
    const input = await this.collect(plan.inputs[0], memory);
    return this.recorded(plan, lengthOf(input), async () => {
      const pieces: Piece[] = [];
      let { offset } = rowIndex;
      for (const piece of input) {
        pieces.push(await memory.keep(withRowIndex({ ...rowIndex, offset }, piece.take()), piece.isOwned));
        offset += piece.length;
      }
      return pieces;
    });
  }

  private async sorted(plan: PhysicalPlan, sort: OperationOf<"sort">): Promise<Piece[]> {
    const exchange = new RangeExchange(sort, this.memoryOf(plan), this.context);
    const input = await this.collect(plan.inputs[0], exchange);
    return this.recorded(plan, lengthOf(input), () => exchange.run(input));
  }

  private async whole(plan: PhysicalPlan): Promise<Piece[]> {
    const memory = this.memoryOf(plan);
    const inputs = await settleAll(plan.inputs.map((input) => this.collect(input, memory.inMemoryOnly())));
    return this.recorded(plan, lengthOf(inputs.at(0) ?? []), () => computeWhole(inputs, false, memory, this.context));
  }

  /** How each input of a step is dealt. The keys of an aggregate's partials are their first columns. */
  private hashesOf(plan: PhysicalPlan): ByHash[] {
    const operator = operatorOf(plan);
    const count = estimatedPartitions(plan, this.context.settings);
    return (partitionKeysOf(operator) ?? []).map((keys, input): ByHash => {
      const hash: ByHash = {
        kind: "hash",
        count,
        keys,
        context: contextOf(operator, input),
        seed: 0,
        addsPlaces: true,
      };
      if (plan.method !== "reduce" || plan.operation.kind !== "aggregate") return hash;
      const schema = plan.schema.slice(0, keys.length);
      return { ...hash, keys: schema.map(columnOf), context: { ...hash.context, schema } };
    });
  }

  private dealingBy(partitioning: ByHash | undefined): Sink["dealing"] {
    return partitioning
      ? { partitioning, leastRows: leastRowsToDeal(partitioning.count, this.context.settings) }
      : null;
  }

  /** `second` is a join's second input, if it has been read already. */
  private async partitioned(plan: PhysicalPlan, memory: StepMemory, second: Piece[] | null = null): Promise<Piece[]> {
    const hashes = this.hashesOf(plan);
    const inputs = await settleAll(
      plan.inputs.map(async (input, index): Promise<Output[]> =>
        index === 1 && second
          ? [{ pieces: second, isPartitioned: false }]
          : this.drain(input, memory, { dealing: this.dealingBy(hashes[index]) }),
      ),
    );
    const exchange = new HashExchange(plan, hashes, null, memory, this.context);
    return this.recorded(plan, lengthOf(piecesOf(inputs[0])), () => exchange.run(inputs));
  }

  private async reduce(plan: PhysicalPlan, top: PhysicalPlan | null): Promise<Piece[]> {
    const [input] = plan.inputs;
    const [memory, hashes] = [this.memoryOf(plan), this.hashesOf(plan)];
    const streams = await this.open(input, plan.operation.kind === "sort" ? plan : null);
    if (this.widens(plan, streams)) {
      const pieces = streams.flatMap(({ source }) => (source.kind === "memory" ? source.pieces : []));
      return this.recorded(plan, lengthOf(pieces), () => computeWhole([pieces], false, memory, this.context));
    }
    const sink = {
      ...this.sinkFor(input.schema, memory),
      reducer: operatorOf(plan),
      dealing: this.dealingBy(hashes.at(0)),
    };
    const partials = await drain(streams, sink, memory, this.context);
    const { operation } = plan;
    // The best rows of very many tasks are sorted as any other rows that do not fit.
    if (operation.kind === "sort" && operation.keys.length > 0 && piecesOf(partials).some(({ isSpilled }) => isSpilled))
      return this.recorded(plan, 0, () => new RangeExchange(operation, memory, this.context).run(piecesOf(partials)));
    return this.recorded(plan, 0, () =>
      hashes.length === 0
        ? computeWhole([piecesOf(partials)], true, memory, this.context)
        : new HashExchange(plan, hashes, top, memory, this.context).run([partials]),
    );
  }

  /**
   * Whether it is a grouping, such as a pivot, that makes far more of rows in memory than they take. Its partials would
   * be several copies of its result, so it is better worked out whole, a column at a time.
   */
  private widens({ operation, schema }: Plan, [{ source, steps }, ...others]: Stream[]): boolean {
    if (operation.kind !== "aggregate" || source.kind !== "memory" || steps.length + others.length > 0) return false;
    const [held, made] = [sizeOf(source.pieces), lengthOf(source.pieces) * rowBytes(schema)];
    const { memoryBytes } = this.context.settings;
    return operation.keys.length > 0 && made > Math.max(4 * held, memoryBytes / 16) && held <= memoryBytes;
  }

  private async probe(join: PhysicalPlan): Promise<Stream[]> {
    const { operation, inputs } = join;
    const buildSide = await this.buildSideOf(join);
    if (typeof buildSide === "number") {
      const isCross = operation.kind === "join" && operation.how === "cross";
      const streams = isCross ? [await this.crossJoinInput(join, buildSide)] : await this.open(inputs[0]);
      return through(streams, { kind: "probe", operator: operatorOf(join), buildSide }, join);
    }
    if (join.method === "keyFilter") return this.open(inputs[0]);
    // A partitioned join uses its rows up, so another that shares them reads them again.
    const { pieces, memory } = buildSide;
    buildSide.pieces = null;
    return [inMemory(await this.partitioned(join, memory.plan === join ? memory : this.memoryOf(join), pieces))];
  }

  /** A cross join's size is known from its inputs, so one that cannot fit is refused before it starts. */
  private async crossJoinInput(join: PhysicalPlan, buildSide: number): Promise<Stream> {
    const left = await this.collect(join.inputs[0], this.memoryOf(join));
    const rows = lengthOf(left) * (this.context.buildSides.get(buildSide)?.length ?? 0);
    const { memoryBytes } = this.context.settings;
    const budget = this.context.isPreview ? PREVIEW_JOIN_BYTES : memoryBytes;
    if (rows * Math.max(1, join.schema.length) * Float64Array.BYTES_PER_ELEMENT <= budget) return inMemory(left);
    const problem = tooLarge(join, memoryBytes);
    throw new QueryError({
      ...problem,
      message: `A cross join of these inputs gives ${rows.toLocaleString("en")} rows. ${problem.message}`,
    });
  }

  private async recorded(plan: Plan, rowsIn: number, work: () => Promise<Piece[]>): Promise<Piece[]> {
    const start = performance.now();
    const pieces = await work();
    this.context.profile.add(plan, {
      rowsIn,
      rowsOut: lengthOf(pieces),
      bytesOut: sizeOf(pieces),
      ms: performance.now() - start,
    });
    return pieces.filter(({ length }) => length > 0);
  }

  /** A join's build side runs once, however many files are joined to it. */
  private buildSideOf(join: PhysicalPlan): Promise<BuildSide> {
    const right = join.inputs[1];
    const { settings, spiller, profile } = this.context;
    const mustSend = join.operation.kind === "join" && join.operation.how === "cross";
    const build = async (): Promise<BuildSide> => {
      const memory = this.memoryOf(join);
      const pieces = await this.collect(right, mustSend ? memory.inMemoryOnly() : memory);
      const bytes = sizeOf(pieces);
      if (!mustSend && spiller.canSpill && !canBroadcast(bytes, settings)) return { pieces, memory };
      if (bytes > hardLimit(settings) && pieces.length > 1) throw new QueryError(tooLarge(join, hardLimit(settings)));
      const batch = compactBatch(concatBatches({ schema: right.schema, batches: pieces.map((piece) => piece.take()) }));
      this.context.buildSides.set(++lastBuildSide, batch);
      this.built.set(right, batch);
      return lastBuildSide;
    };
    const key = `${fingerprint(right)} ${mustSend}`;
    const known = this.buildSides.get(key);
    if (known && !profile.costs.has(right)) profile.costOf(right).isShared = true;
    const buildSide = known ?? build();
    this.buildSides.set(key, buildSide);
    return buildSide;
  }
}
