import type { Plan } from "../plan/plan";

/** How a node runs. One that needs all of its rows runs as one job if they turn out to be few. */
export type Method =
  /** Files, read split by split. */
  | "scan"
  /** Batch by batch, in the task that reads its input. */
  | "stream"
  /** Its second input is sent to every worker, and its first streams past it. Both are partitioned if that is too large. */
  | "probe"
  /** A semi join that only saves work further on, and is skipped if its second input is too large to send. */
  | "keyFilter"
  /** Each task makes a partial, and these are merged: in hash partitions, if it has keys. */
  | "reduce"
  /** Its inputs are dealt into partitions by the hash of their keys. */
  | "hash"
  /** Its input is dealt into ranges of its keys. */
  | "range"
  /** All its rows go to one worker. */
  | "single"
  /** The coordinator only picks, stacks or numbers rows. */
  | "coordinate";

/** An optimized plan as it will run. It is plain data, and gives the same rows in the same order. */
export interface PhysicalPlan extends Plan {
  inputs: PhysicalPlan[];
  method: Method;
  estimatedRows: number;
  /** False if no reader depends on the order of its rows. */
  keepsOrder: boolean;
  /** The node of the optimized plan whose rows it gives. Null for one that was added. */
  logical: Plan | null;
  /** Set on a join whose inputs have changed places, so that it builds on the one that was written on the left. */
  isSwapped: boolean;
}
