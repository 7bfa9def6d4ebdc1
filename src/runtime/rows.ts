import { type Batch, pickColumns, rowCount, sliceBatches } from "../table/batch";
import { spelledOutBytes } from "../table/budget";
import { nullCount } from "../table/column";
import type { Schema } from "../table/types";
import { LruCache } from "./lru-cache";

/** Rows that were counted and let go, and are read from their file or a scratch file again when asked for. */
export interface StoredRows {
  length: number;
  nullCounts: number[];
  /** How much of the memory budget they take once loaded, from 0 to 1. */
  share: number;
  load(): Promise<Batch[]>;
  /** Keeps their scratch file, if they have one, until the function that it gives is called. */
  hold?(): () => void;
}

export type Segment = Batch | StoredRows;

const REMEMBERED_SEGMENTS = 6;
const SEGMENTS_AHEAD = 2;
const MAX_STREAMED_TEXT_BYTES = 32 * 1024 * 1024;

/** A large segment counts as several, so that those in memory take half the budget at most, or are only one. */
function weightOf(segment: Segment): number {
  const weight = "load" in segment ? 2 * segment.share * REMEMBERED_SEGMENTS : 0;
  return Math.max(1, Math.min(REMEMBERED_SEGMENTS, Math.ceil(weight)));
}

/** Rows may share one long text, which a writer spells out for each of them. */
function* withLittleText(batch: Batch): Generator<Batch, void, void> {
  const bytes = batch.columns.reduce((sum, column) => sum + spelledOutBytes(column), 0);
  if (bytes <= MAX_STREAMED_TEXT_BYTES || batch.length === 1) return yield batch;
  const step = Math.ceil(batch.length * (MAX_STREAMED_TEXT_BYTES / bytes / 2));
  for (let start = 0; start < batch.length; start += step)
    yield* withLittleText(sliceBatches([batch], start, start + step)[0]);
}

function nullCountsOf(segment: Segment): number[] {
  return "load" in segment ? segment.nullCounts : segment.columns.map(nullCount);
}

/** A result, which may be larger than memory. */
export class Rows {
  readonly schema: Schema;
  readonly count: number;
  /** Those in memory; all of them unless `isOnDemand`. */
  readonly batches: Batch[];
  readonly isOnDemand: boolean;
  private readonly segments: Segment[];
  private readonly recent = new LruCache<Promise<Batch[]>, StoredRows>(REMEMBERED_SEGMENTS);

  constructor(schema: Schema, segments: Segment[]) {
    this.schema = schema;
    this.segments = segments.filter(({ length }) => length > 0);
    this.batches = this.segments.filter((segment) => "columns" in segment);
    this.isOnDemand = this.batches.length < this.segments.length;
    this.count = this.segments.reduce((sum, { length }) => sum + length, 0);
  }

  /** Rows in scratch files can be read only while someone holds them. Call what this gives, once, to let go. */
  hold(): () => void {
    const releases = this.segments.flatMap((segment) => ("load" in segment && segment.hold ? segment.hold() : []));
    return () => releases.forEach((release) => release());
  }

  nullCounts(): number[] {
    const totals = this.schema.map(() => 0);
    for (const segment of this.segments) nullCountsOf(segment).forEach((count, index) => (totals[index] += count));
    return totals;
  }

  /** Rows `start` up to `end`, of all columns or the given ones. */
  async slice(start: number, end: number, columns?: number[]): Promise<Batch[]> {
    const slices: Batch[] = [];
    for await (const batch of this.batchesIn(start, end, columns)) slices.push(batch);
    return slices;
  }

  /** As `slice`, a batch at a time. */
  async *batchesIn(start: number, end: number, columns?: number[]): AsyncGenerator<Batch> {
    let first = 0;
    for (const segment of this.segments) {
      if (first < end && first + segment.length > start) {
        const batches = await this.batchesOf(segment);
        const picked = columns ? batches.map((batch) => pickColumns(batch, columns)) : batches;
        yield* sliceBatches(picked, start - first, end - first);
      }
      first += segment.length;
    }
  }

  /** Every row, in batches of at most `cells` cells. */
  async *stream(cells: number): AsyncGenerator<Batch> {
    const step = Math.ceil(cells / Math.max(1, this.schema.length));
    for (const [index, segment] of this.segments.entries()) {
      const loading = this.batchesOf(segment);
      let weight = weightOf(segment);
      for (const next of this.segments.slice(index + 1, index + 1 + SEGMENTS_AHEAD))
        if ((weight += weightOf(next)) <= REMEMBERED_SEGMENTS) this.batchesOf(next).catch(() => undefined);
      const batches = await loading;
      for (let start = 0; start < rowCount(batches); start += step)
        for (const batch of sliceBatches(batches, start, start + step)) yield* withLittleText(batch);
    }
  }

  private async batchesOf(segment: Segment): Promise<Batch[]> {
    return "columns" in segment ? [segment] : this.recent.obtain(segment, () => segment.load(), weightOf(segment));
  }
}
