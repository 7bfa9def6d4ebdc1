import type { Plan } from "../../plan/plan";
import { QueryError } from "../../plan/problem";
import { type Batch, batchBytes } from "../../table/batch";
import { nullCount } from "../../table/column";
import type { Segment } from "../rows";
import { discard } from "../worker/discard";
import { movableBuffers } from "../worker/pipeline";
import type { RunContext } from "./context";
import { hardLimit, tooLarge } from "./memory";
import type { SpilledBatch } from "./spill";

/** Rows that wait on the coordinator between two stages, in memory or on disk. */
export interface Piece {
  readonly length: number;
  readonly bytes: number;
  /** Whether nothing else holds the buffers of what `take` gives, so that they can be moved to a worker. */
  readonly isOwned: boolean;
  readonly isSpilled: boolean;
  read(): Batch;
  /** Reads it for the last time. */
  take(): Batch;
  segment(): Segment;
}

/** Holds what the tasks of a step hand back. */
export interface Keeper {
  readonly plan: Plan;
  /** False if rows past the budget are refused. */
  readonly canSpill: boolean;
  keep(batch: Batch, isOwned: boolean): Promise<Piece>;
}

/** It empties `batches`, which a task's result still holds. */
export async function keepAll(keeper: Keeper, batches: Batch[], isOwned: boolean): Promise<Piece[]> {
  const pieces: Piece[] = [];
  const all = batches.splice(0);
  for (const batch of all) pieces.push(await keeper.keep(batch, isOwned));
  if (isOwned && pieces.length > 0 && pieces.every(({ isSpilled, length }) => isSpilled || length === 0))
    discard(movableBuffers(all.filter(({ length }) => length > 0)));
  return pieces;
}

export function lengthOf(pieces: Piece[]): number {
  return pieces.reduce((sum, { length }) => sum + length, 0);
}

export function sizeOf(pieces: Piece[]): number {
  return pieces.reduce((sum, { bytes }) => sum + bytes, 0);
}

/** A batch that something else keeps. */
export function borrowed(batch: Batch): Piece {
  const read = (): Batch => batch;
  return {
    length: batch.length,
    bytes: batchBytes(batch),
    isOwned: false,
    isSpilled: false,
    read,
    take: read,
    segment: read,
  };
}

/** The same rows, for one of several readers. */
export function shared(piece: Piece): Piece {
  const { length, bytes, isSpilled } = piece;
  const read = (): Batch => piece.read();
  return { length, bytes, isOwned: isSpilled, isSpilled, read, take: read, segment: () => piece.segment() };
}

/** Runs of pieces that follow each other, each of up to so many rows and bytes, or of one piece. */
export function runsOf<Item extends Pick<Piece, "length" | "bytes">>(
  items: Item[],
  rows: number,
  bytes: number,
): Item[][] {
  const runs: Item[][] = [];
  let [heldRows, heldBytes] = [Infinity, Infinity];
  for (const item of items) {
    if ((heldRows += item.length) > rows || (heldBytes += item.bytes) > bytes) {
      runs.push([]);
      [heldRows, heldBytes] = [item.length, item.bytes];
    }
    runs[runs.length - 1].push(item);
  }
  return runs;
}

class HeldPiece implements Piece {
  readonly length: number;
  readonly isSpilled = false;

  constructor(
    private batch: Batch | null,
    readonly bytes: number,
    readonly isOwned: boolean,
    private readonly memory: StepMemory,
  ) {
    this.length = batch?.length ?? 0;
  }

  read(): Batch {
    if (this.batch === null) throw new Error("Some rows were read after they had been handed on.");
    return this.batch;
  }

  take(): Batch {
    const batch = this.read();
    this.batch = null;
    this.memory.held -= this.bytes;
    return batch;
  }

  segment(): Segment {
    return this.read();
  }
}

/** A large step has tens of thousands of these, so each keeps as little in memory as it can. */
class SpilledPiece implements Piece {
  readonly length: number;
  readonly isOwned = true;
  readonly isSpilled = true;
  private readonly nullCounts: number[];

  constructor(
    private readonly spilled: SpilledBatch,
    { length, columns }: Batch,
    readonly bytes: number,
    private readonly context: RunContext,
  ) {
    this.length = length;
    this.nullCounts = columns.map(nullCount);
  }

  read(): Batch {
    return this.spilled.read();
  }

  take(): Batch {
    const batch = this.read();
    this.context.spiller.release(this.spilled);
    return batch;
  }

  segment(): Segment {
    const { length, nullCounts, spilled } = this;
    const share = this.bytes / this.context.settings.memoryBytes;
    return { length, nullCounts, share, load: async () => [spilled.read()], hold: () => spilled.volume.hold() };
  }
}

/** What one step holds between its stages. Past half the budget it goes to disk, as the workers need the other half. */
export class StepMemory implements Keeper {
  held = 0;
  private hasSpilled = false;

  constructor(
    readonly plan: Plan,
    private readonly context: RunContext,
  ) {}

  get canSpill(): boolean {
    return this.context.spiller.canSpill;
  }

  /** For a step that needs all of its rows at once, which the disk would only delay refusing. */
  inMemoryOnly(): Keeper {
    return { plan: this.plan, canSpill: false, keep: async (batch, isOwned) => this.hold(batch, isOwned) };
  }

  async keep(batch: Batch, isOwned: boolean): Promise<Piece> {
    const { context, plan } = this;
    const { memoryBytes } = context.settings;
    const bytes = batchBytes(batch);
    // Once a step spills, what it holds saves little, and the collector lets garbage grow in step with it.
    const isOver = batch.length > 0 && this.held + bytes > memoryBytes / (this.hasSpilled ? 16 : 2);
    const spilled = isOver ? await context.spiller.write(batch, plan) : null;
    if (!spilled) return this.hold(batch, isOwned);
    this.hasSpilled = true;
    context.profile.costOf(plan).spilledBytes += bytes;
    return new SpilledPiece(spilled, batch, bytes, context);
  }

  /** Records that the step has this much in memory at once. */
  notePeak(bytes: number): void {
    const { profile, settings } = this.context;
    const cost = profile.costOf(this.plan);
    cost.peakBytes = Math.max(cost.peakBytes, bytes);
    if (bytes > settings.memoryBytes) settings.onOverBudget?.(this.plan.origins[0]);
  }

  private hold(batch: Batch, isOwned: boolean): Piece {
    const limit = hardLimit(this.context.settings);
    const bytes = batch.length === 0 ? 0 : batchBytes(batch);
    if (this.held + bytes > limit) throw new QueryError(tooLarge(this.plan, limit));
    this.notePeak((this.held += bytes));
    return new HeldPiece(batch, bytes, isOwned, this);
  }
}
