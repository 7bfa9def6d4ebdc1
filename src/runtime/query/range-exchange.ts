import type { Partitioning } from "../../exec/exchange/partitioning";
import { chooseSplitters, sortKeysOf } from "../../exec/exchange/ranges";
import { prepareOperators } from "../../exec/operators";
import { JOB_ROWS, jobBytes, partitionCount, sortsWhole } from "../../physical/sizes";
import { type OperationOf, operatorOf, type Plan } from "../../plan/plan";
import { type Batch, batchBytes, compactBatch, concatBatches, sliceBatches, takeRows } from "../../table/batch";
import { compute, computeWhole } from "./compute";
import { type RunContext, settleAll } from "./context";
import { borrowed, type Keeper, lengthOf, type Piece, runsOf, sizeOf, type StepMemory } from "./pieces";

const SAMPLES_PER_RANGE = 64;

interface Sample {
  rows: Int32Array;
  batch: Batch;
}

/** Sorts on all workers. Rows are sampled as they come in, and dealt into ranges of keys that are each sorted alone. */
export class RangeExchange implements Keeper {
  private readonly samples = new Map<Piece, Sample>();

  constructor(
    private readonly sort: OperationOf<"sort">,
    private readonly memory: StepMemory,
    private readonly context: RunContext,
  ) {}

  get plan(): Plan {
    return this.memory.plan;
  }

  get canSpill(): boolean {
    return this.memory.canSpill;
  }

  async keep(batch: Batch, isOwned: boolean): Promise<Piece> {
    const piece = await this.memory.keep(batch, isOwned);
    // A sample may share the text of its batch, which is about to be freed.
    if (piece.isSpilled) this.samples.set(piece, structuredClone(this.sample(batch)));
    return piece;
  }

  async run(input: Piece[]): Promise<Piece[]> {
    const { sort, memory, context } = this;
    const pieces = input.filter(({ length }) => length > 0);
    const [rows, bytes] = [lengthOf(pieces), sizeOf(pieces)];
    if (sortsWhole(sort, rows, bytes, context.settings)) return computeWhole([pieces], false, memory, context);
    const count = partitionCount(rows, bytes, context.settings);
    const range = await this.rangesFor(pieces, count);
    let next = 0;
    const dealing = runsOf(pieces, 2 * JOB_ROWS, 2 * jobBytes(context.settings)).map((run) => {
      const partitioning = { ...range, firstRow: (next += lengthOf(run)) - lengthOf(run) };
      const inputs = [{ pieces: run, offsets: [] }];
      return compute({ inputs, work: { kind: "deal" }, dealing: { partitioning, leastRows: 0 } }, memory, context);
    });
    const dealt = await settleAll(dealing);
    let wanted = sort.limit ?? Infinity;
    const sorting = Array.from({ length: count }, async (_, index): Promise<Piece[]> => {
      const own = dealt.map((output) => output.pieces[index]);
      const length = Math.min(wanted, lengthOf(own));
      wanted -= length;
      if (length === 0) return [];
      context.profile.costOf(memory.plan).partitions++;
      const [sorted] = await computeWhole([own], false, memory, context);
      return sorted.length === length ? [sorted] : sliceBatches([sorted.take()], 0, length).map(borrowed);
    });
    return (await settleAll(sorting)).flat();
  }

  private async rangesFor(pieces: Piece[], count: number): Promise<Extract<Partitioning, { kind: "range" }>> {
    const operator = operatorOf(this.memory.plan);
    await prepareOperators([operator]);
    const samples = pieces.map((piece) => this.samples.get(piece) ?? this.sample(piece.read()));
    this.samples.clear();
    let first = 0;
    const rowNumbers = samples.flatMap(({ rows }, index) => {
      const start = (first += pieces[index].length) - pieces[index].length;
      return Array.from(rows, (row) => start + row);
    });
    const sample = concatBatches({ schema: operator.schema, batches: samples.map(({ batch }) => batch) });
    const splitters = chooseSplitters(sortKeysOf(this.sort, operator, sample), rowNumbers, count);
    return { kind: "range", count, sort: this.sort, operator, splitters, firstRow: 0 };
  }

  /** One row of each stretch, at an uneven place so that a pattern in the rows does not sway the sample. */
  private sample(batch: Batch): Sample {
    const jobs = Math.max((4 * batch.length) / JOB_ROWS, batchBytes(batch) / jobBytes(this.context.settings));
    const count = Math.min(batch.length, Math.ceil(jobs * SAMPLES_PER_RANGE));
    const startOf = (stretch: number): number => Math.floor((stretch * batch.length) / count);
    const rows = Int32Array.from(
      { length: count },
      (_, at) => startOf(at) + ((Math.imul(at + 1, 0x9e3779b1) >>> 8) % (startOf(at + 1) - startOf(at))),
    );
    return { rows, batch: compactBatch(takeRows(batch, rows)) };
  }
}
