import { type Batch, batchBytes, compactBatch, concatBatches, sliceBatches } from "../../table/batch";
import { OverBudget, usedBytes } from "../../table/budget";
import { nullCount } from "../../table/column";
import type { Checkpoint, Pipeline } from "./tasks";

/** Batches are joined up to this size: few large buffers cross between workers much faster than many. */
const JOINED_BYTES = 64 * 1024 * 1024;
/** How much of a file is read again to show one window of rows that were dropped. */
const CHUNKS_PER_STRETCH = 2;

/** Gathers the rows that a task gives, up to its memory limit. */
export class Collector {
  rows = 0;
  bytes = 0;
  /** The batches that share no buffer with the cache, and can be handed over without a copy. */
  readonly owned: Batch[] = [];
  private readonly pipeline: Pipeline;
  private readonly stretches: Checkpoint[] = [];
  private chunks = 0;
  private joined: Batch[] = [];
  private pending: Batch[] = [];
  private pendingBytes = 0;

  constructor(pipeline: Pipeline) {
    this.pipeline = pipeline;
  }

  get checkpoints(): Checkpoint[] | null {
    return this.bytes > this.pipeline.memoryLimit.bytes ? this.stretches : null;
  }

  /** The rows so far, in the batches that they came in if they will be dealt. */
  get batches(): Batch[] {
    return [...this.joined, ...this.pending];
  }

  /** Records where in the file the next chunk ends. */
  reach(end: number): void {
    if (this.chunks++ % CHUNKS_PER_STRETCH === 0) {
      this.stretches.push({ end, rows: 0, bytes: 0, nullCounts: this.pipeline.schema.map(() => 0) });
    }
    this.stretches[this.stretches.length - 1].end = end;
  }

  add(batch: Batch): void {
    const { memoryLimit, wanted } = this.pipeline;
    const [kept] = sliceBatches([batch], 0, wanted - this.rows);
    const stretch = memoryLimit.mayDrop ? this.stretches.at(-1) : undefined;
    this.rows += kept.length;
    if (stretch) {
      stretch.rows += kept.length;
      kept.columns.forEach((column, index) => {
        stretch.nullCounts[index] += nullCount(column);
        stretch.bytes += usedBytes(column);
      });
      // A stretch is read again as a whole, so it has to fit.
      if (stretch.bytes > memoryLimit.budget) throw new OverBudget(stretch.bytes);
    }
    if (this.checkpoints) return;
    const compacted = compactBatch(kept);
    this.pending.push(compacted);
    this.pendingBytes += batchBytes(compacted);
    this.bytes += batchBytes(compacted);
    if (this.bytes > memoryLimit.bytes) {
      if (!stretch) throw new OverBudget(this.bytes);
      this.owned.length = 0;
      this.joined = [];
      this.pending = [];
    } else if (this.pendingBytes >= JOINED_BYTES && !this.pipeline.dealing) {
      this.finish();
    }
  }

  /** Forgets the rows so far, which have been handed over. */
  clear(): void {
    this.owned.length = 0;
    this.joined = [];
    this.pending = [];
    this.bytes = this.pendingBytes = 0;
  }

  finish(): Batch[] {
    if (this.pending.length > 0) {
      const batch = concatBatches({ schema: this.pipeline.schema, batches: this.pending });
      this.joined.push(batch);
      if (this.pending.length > 1) this.owned.push(batch);
    }
    this.pending = [];
    this.pendingBytes = 0;
    return this.joined;
  }
}
