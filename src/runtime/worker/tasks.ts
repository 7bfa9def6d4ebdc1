import type { Job } from "../../exec/exchange/jobs";
import type { NamedSource, SplitResult, SplitTask } from "../../formats/format";
import type { FormatName } from "../../formats/options";
import type { Operator } from "../../plan/plan";
import type { Problem } from "../../plan/problem";
import type { Batch } from "../../table/batch";
import type { DataType, Schema, Value } from "../../table/types";

// What the coordinator and the pool's workers send each other.

/** A file this small is read once, whole, and its bytes are kept for the scan that follows its inspection. */
export const SMALL_FILE_BYTES = 512 * 1024;

export interface TaskFile extends NamedSource {
  id: number;
}

export type PipelineStep =
  | { kind: "stream"; operator: Operator }
  /** `buildSide` names the join's build side, which the worker has been sent. */
  | { kind: "probe"; operator: Operator; buildSide: number }
  | { kind: "pick"; indices: number[] };

/** How much a task may collect. */
export interface MemoryLimit {
  bytes: number;
  /** The most that any one step may hold. */
  budget: number;
  /** Past the limit, the task drops its rows and keeps checkpoints for reading them again. Otherwise it fails. */
  mayDrop: boolean;
  refusal: Problem;
}

/** What a stretch of a file gave, kept in place of its rows. */
export interface Checkpoint {
  /** The position at which the next stretch starts. */
  end: number;
  rows: number;
  bytes: number;
  nullCounts: number[];
}

/** What a task does with each batch. */
export interface Pipeline {
  steps: PipelineStep[];
  /** Of the last step's batches. */
  schema: Schema;
  /** Null collects the rows. */
  reducer: Operator | null;
  /** How its rows or its partial are dealt into partitions. */
  dealing: Job["dealing"];
  /** Rows past this many are not collected. */
  wanted: number;
  /** Each time that it has gathered this many bytes, the task hands them over, so that they can spill. */
  handOverBytes?: number;
  memoryLimit: MemoryLimit;
}

export interface StepCost {
  rowsIn: number;
  rowsOut: number;
  bytesIn: number;
  bytesOut: number;
  ms: number;
}

/** What a task hands over, at its end or before. */
export interface TaskRows {
  /** Collected rows, the pieces of a partial, or those cut into partitions. */
  batches: Batch[];
  isPartitioned: boolean;
  /** Whether the batches share no buffer with anything else. */
  isOwned: boolean;
}

export interface PipelineResult extends TaskRows {
  /** Set if the rows were dropped. */
  checkpoints: Checkpoint[] | null;
  /** One for each step, then the reducer's. */
  costs: StepCost[];
  problem: Problem | null;
}

export interface ScanTask extends SplitTask {
  file: TaskFile;
  format: FormatName;
  /** The batch that the pipeline gets: each column is one of `columns`, by its place there, or a constant. */
  output: (number | { type: DataType; constant: Value })[];
  /** Names the split in the worker's cache. Null leaves the cache alone. */
  cacheKey: string | null;
  /** Whether to stop reading once the pipeline has all the rows it wants. */
  stopsEarly: boolean;
  pipeline: Pipeline;
}

export interface ScanResult extends PipelineResult {
  split: SplitResult;
  isFromCache: boolean;
  /** Of decoding the file. */
  scanCost: StepCost;
}
