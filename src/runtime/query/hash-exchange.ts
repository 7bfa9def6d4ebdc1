import type { Work } from "../../exec/exchange/jobs";
import type { ByHash, ByPlace, Partitioning } from "../../exec/exchange/partitioning";
import { canProbe } from "../../exec/join";
import type { PhysicalPlan } from "../../physical/plan";
import { isOneJob, JOB_ROWS, jobBytes, leastRowsToDeal, partitionCount } from "../../physical/sizes";
import { operatorOf } from "../../plan/plan";
import { compute, computeWhole, type JobRequest, type Output, piecesOf } from "./compute";
import { type RunContext, settleAll } from "./context";
import { hardLimit } from "./memory";
import { lengthOf, type Piece, runsOf, shared, sizeOf, type StepMemory } from "./pieces";

/** Pieces in the order of their places, each with what must be added to those. */
type Share = JobRequest["inputs"][number];

/** Each input's share of one partition. */
type Partition = Share[];

/** A partition of more than this many jobs' worth is dealt again. */
const OVERSIZE = 3;
const MAX_DEALS = 4;

const bytesIn = (partition: Partition): number => sizeOf(partition.flatMap(({ pieces }) => pieces));

/** Runs one step on all workers: its rows are dealt by the hash of their keys, and each partition is a job. */
export class HashExchange {
  private readonly jobBytes: number;

  /** `hashes` say how tasks dealt each input. `top` is the top-k that reads the step, if one does. */
  constructor(
    private readonly plan: PhysicalPlan,
    private readonly hashes: ByHash[],
    private readonly top: PhysicalPlan | null,
    private readonly memory: StepMemory,
    private readonly context: RunContext,
  ) {
    this.jobBytes = jobBytes(context.settings);
  }

  /** Takes what the tasks of each input gave, in order. */
  async run(inputs: Output[][]): Promise<Piece[]> {
    const { plan, memory, context } = this;
    const all = piecesOf(inputs.flat());
    const [rows, bytes] = [lengthOf(all), sizeOf(all)];
    const arePartials = plan.method === "reduce";
    const hasPartitions = inputs.flat().some(({ isPartitioned }) => isPartitioned);
    if (!hasPartitions && isOneJob(rows, bytes, context.settings))
      return computeWhole(inputs.map(piecesOf), arePartials, memory, context);

    const count = hasPartitions ? this.hashes[0].count : partitionCount(rows, bytes, context.settings);
    const shares = await settleAll(
      inputs.map((outputs, input) => {
        const firstPlace = lengthOf(piecesOf(inputs.slice(0, input).flat()));
        return this.dealt(outputs, { ...this.hashes[input], count }, firstPlace);
      }),
    );
    const byPlace = this.byPlace(...this.placesOfResult(inputs), rows, bytes);
    const work: Work = {
      kind: "partition",
      arePartials,
      top: this.top && operatorOf(this.top),
      keepsPlaces: plan.keepsOrder,
    };
    const dealing = plan.keepsOrder
      ? { partitioning: byPlace, leastRows: leastRowsToDeal(byPlace.count, context.settings) / 4 }
      : null;
    const outputs = await this.runAll(shares, { work, dealing }, 1);
    return plan.keepsOrder ? this.inOrder(outputs, byPlace) : piecesOf(outputs);
  }

  /** Each partition's share of the outputs, whose rows are numbered from `firstPlace` on. Loose rows are dealt now. */
  private async dealt(outputs: Output[], partitioning: Partitioning, firstPlace: number | null): Promise<Share[]> {
    const stretches: Output[] = [];
    for (const { pieces, isPartitioned } of outputs) {
      const last = stretches.at(-1);
      const filled = isPartitioned ? pieces : pieces.filter(({ length }) => length > 0);
      if (!isPartitioned && last?.isPartitioned === false) last.pieces.push(...filled);
      else stretches.push({ pieces: filled, isPartitioned });
    }
    const dealing = stretches.flatMap(({ pieces, isPartitioned }) =>
      isPartitioned
        ? Promise.resolve(pieces)
        : runsOf(pieces, 2 * JOB_ROWS, 2 * this.jobBytes).map((run) =>
            this.deal({ pieces: run, offsets: [] }, partitioning),
          ),
    );
    return this.byPartition(await settleAll(dealing), partitioning.count, firstPlace);
  }

  private async deal(share: Share, partitioning: Partitioning): Promise<Piece[]> {
    const request: JobRequest = { inputs: [share], work: { kind: "deal" }, dealing: { partitioning, leastRows: 0 } };
    return (await compute(request, this.memory, this.context)).pieces;
  }

  /** Turns a list of pieces for each task into one for each partition. Without `firstPlace`, their places are final. */
  private byPartition(tasks: Piece[][], count: number, firstPlace: number | null): Share[] {
    const shares = Array.from({ length: count }, (): Share => ({ pieces: [], offsets: [] }));
    let offset = firstPlace ?? 0;
    for (const pieces of tasks) {
      pieces.forEach((piece, partition) => {
        if (piece.length === 0) return void piece.take();
        shares[partition].pieces.push(piece);
        shares[partition].offsets.push(offset);
      });
      if (firstPlace !== null) offset += lengthOf(pieces);
    }
    return shares;
  }

  /** `shares` has, for each input, its share of each partition. They have been dealt `deals` times. */
  private async runAll(shares: Share[][], job: Omit<JobRequest, "inputs">, deals: number): Promise<Output[]> {
    const partitions = shares[0].map((_, index): Partition => shares.map((own) => own[index]));
    const total = partitions.reduce((sum, partition) => sum + bytesIn(partition), 0);
    const running = partitions.map(async (partition): Promise<Output[]> => {
      if (partition.every(({ pieces }) => pieces.length === 0)) return [];
      const bytes = bytesIn(partition);
      if (bytes <= OVERSIZE * this.jobBytes) return [await this.runOne(partition, job)];
      // A second deal that has hardly divided it shows that one key has most of its rows.
      const isStuck = deals > 1 && bytes > 0.9 * total && bytes <= hardLimit(this.context.settings) / 2;
      if (isStuck || deals === MAX_DEALS)
        return settleAll(this.divided(partition).map((part) => this.runOne(part, job)));
      return this.runAll(await this.dealtAgain(partition, deals), job, deals + 1);
    });
    return (await settleAll(running)).flat();
  }

  private async runOne(inputs: Partition, job: Omit<JobRequest, "inputs">): Promise<Output> {
    const { plan, top, context } = this;
    const output = await compute({ ...job, inputs }, this.memory, context);
    context.profile.costOf(plan).partitions++;
    if (top) {
      context.profile.add(plan, { rowsOut: output.dropped });
      context.profile.add(top, { rowsIn: output.dropped });
    }
    return output;
  }

  private runsIn({ pieces, offsets }: Share): Share[] {
    let at = 0;
    return runsOf(pieces, Infinity, 2 * this.jobBytes).map((run) => ({
      pieces: run,
      offsets: offsets.slice(at, (at += run.length)),
    }));
  }

  private dealtAgain(partition: Partition, seed: number): Promise<Share[][]> {
    const count = Math.max(2, partitionCount(0, bytesIn(partition), this.context.settings));
    return settleAll(
      partition.map(async (share, input) => {
        const partitioning = { ...this.hashes[input], count, seed, addsPlaces: false };
        const tasks = await settleAll(this.runsIn(share).map((run) => this.deal(run, partitioning)));
        return this.byPartition(tasks, count, null);
      }),
    );
  }

  /** Where a join's left rows do not bear on each other, those of a frequent key can meet the right rows in turns. */
  private divided(partition: Partition): Partition[] {
    const { operation } = this.plan;
    const [left, right] = partition;
    if (operation.kind !== "join" || !canProbe(operation) || left.pieces.length < 2) return [partition];
    return this.runsIn(left).map((run) => [run, { ...right, pieces: right.pieces.map(shared) }]);
  }

  /** The first place that a row of the result can have, and how many there are. */
  private placesOfResult(inputs: Output[][]): [first: number, length: number] {
    const { operation } = this.plan;
    const [left, right = 0] = inputs.map((outputs) => lengthOf(piecesOf(outputs)));
    const how = operation.kind === "join" ? operation.how : null;
    return how === "right" ? [left, right] : [0, how === "full" ? left + right : left];
  }

  private byPlace(first: number, length: number, rows: number, bytes: number): ByPlace {
    const count = Math.max(2, partitionCount(rows, bytes, this.context.settings));
    return { kind: "place", count, first, span: Math.max(1, Math.ceil(length / count)) };
  }

  private async inOrder(outputs: Output[], byPlace: ByPlace): Promise<Piece[]> {
    const all = piecesOf(outputs);
    if (isOneJob(lengthOf(all), sizeOf(all), this.context.settings)) return this.ordered(all);
    const ranges = await this.dealt(outputs, byPlace, null);
    const ordering = ranges.map(({ pieces }, range) => {
      const { first, span } = byPlace;
      if (span === 1 || sizeOf(pieces) <= OVERSIZE * this.jobBytes) return this.ordered(pieces);
      // A join has made many rows of these places.
      const finer = this.byPlace(first + range * span, span, lengthOf(pieces), sizeOf(pieces));
      return this.inOrder([{ pieces, isPartitioned: false }], finer);
    });
    return (await settleAll(ordering)).flat();
  }

  private async ordered(all: Piece[]): Promise<Piece[]> {
    const pieces = all.filter(({ length }) => length > 0);
    if (pieces.length === 0) return [];
    const request: JobRequest = { inputs: [{ pieces, offsets: [] }], work: { kind: "order" }, dealing: null };
    return (await compute(request, this.memory, this.context)).pieces;
  }
}
