import type { ColumnFindings, ColumnReading } from "../../formats/csv/convert/witness";
import type { ByteRange, Layout, RangeFacts } from "../../formats/csv/scan";
import type { ByteSource } from "../../io/source";
import type { Operator } from "../../plan/plan";
import type { Problem } from "../../plan/problem";
import type { Batch } from "../../table/batch";
import type { DataType, Schema, Value } from "../../table/types";

// What the coordinator and the pool's workers send each other.

/** A file this small is read once, whole, and its bytes are kept for the scan that follows the sniff. */
export const SMALL_FILE_BYTES = 512 * 1024;

export interface TaskFile {
  id: number;
  path: string;
  source: ByteSource;
}

export type Stage =
  | { kind: "stream"; operator: Operator }
  /** `side` names a join's right side, which the worker has been given to hold. */
  | { kind: "probe"; operator: Operator; side: number }
  | { kind: "pick"; indices: number[] };

/** How much a task may collect. Past it, it lets its rows go and only counts them if it may, or else fails. */
export interface Allowance {
  bytes: number;
  mayDrop: boolean;
  refusal: Problem;
}

/** What a stretch of a file gave, once its rows have been let go. */
export interface Checkpoint {
  /** The offset at which the next stretch starts. */
  end: number;
  rows: number;
  nullCounts: number[];
}

/** What a task does with each batch. */
export interface Pipeline {
  stages: Stage[];
  /** Of the last stage's batches. */
  schema: Schema;
  /** Null collects the rows. */
  reducer: Operator | null;
  /** A reducer's partial with many groups is cut into this many parts. */
  partitions: number;
  /** Rows past this many are not collected. */
  wanted: number;
  allowance: Allowance;
}

export interface StageCost {
  rowsIn: number;
  rowsOut: number;
  bytesIn: number;
  bytesOut: number;
  ms: number;
}

export interface PipelineResult {
  /** Collected rows, the pieces of a partial, or those cut into partitions. */
  batches: Batch[];
  isPartitioned: boolean;
  /** Set if the rows were let go. */
  checkpoints: Checkpoint[] | null;
  /** One a stage, then the reducer's. */
  costs: StageCost[];
  problem: Problem | null;
}

export interface FileColumn {
  index: number;
  reading: ColumnReading;
}

export interface ScanTask {
  file: TaskFile;
  layout: Layout;
  range: ByteRange;
  /** Names the range in the worker's cache. Null leaves the cache alone. */
  cacheKey: string | null;
  columns: (FileColumn | { type: DataType; constant: Value })[];
  /** Columns that are only looked at. */
  surveyed: FileColumn[];
  chunkBytes: number;
  maxRows: number;
  /** Whether to stop reading once the pipeline has all the rows it wants. */
  stopsEarly: boolean;
  ignoresMisfits: boolean;
  /** Whether subtotals may stand in for the rows, and be prepared for the next edit. */
  usesSubtotals: boolean;
  pipeline: Pipeline;
  /** Its place among the tasks whose partials are merged. */
  order: number;
}

export interface ScanResult extends PipelineResult {
  facts: RangeFacts;
  findings: [index: number, findings: ColumnFindings][];
  isFromCache: boolean;
  /** No row went through the stages, so the costs say nothing. */
  isFromSubtotals: boolean;
  /** Of finding fields and converting them. */
  scanCost: StageCost;
}
