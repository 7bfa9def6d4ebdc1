import type { Plan } from "../../plan/plan";
import { type Problem, QueryError } from "../../plan/problem";
import { type Batch, bytesOf } from "../../table/batch";
import type { MemoryLimit } from "../worker/tasks";

const SUBJECTS: Partial<Record<Plan["operation"]["kind"], string>> = {
  sort: "This sort",
  join: "This join",
  aggregate: "This grouping",
};

export function tooLarge(plan: Plan, bytes: number): Problem {
  const budget = bytes >= 2 ** 30 ? `${(bytes / 2 ** 30).toFixed(1)} GB` : `${Math.ceil(bytes / 2 ** 20)} MB`;
  const message =
    `${SUBJECTS[plan.operation.kind] ?? "This step"} would hold more than ${budget} at once, which is past the memory budget. ` +
    "Filter rows or drop columns before it, or export the query as DuckDB SQL or a Spark job: from the Export menu, or with floe export --to duckdb or --to spark.";
  return { kind: "memory", message, node: plan.origins[0] };
}

/** The limit on how much of its input `plan` may hold. */
export function memoryLimitFor(plan: Plan, bytes: number, mayDrop = false): MemoryLimit {
  return { bytes, mayDrop, refusal: tooLarge(plan, bytes) };
}

/** Adds up what tasks hand back, and stops the query when it passes the limit. */
export class MemoryMeter {
  private readonly memoryLimit: MemoryLimit;
  private bytes = 0;

  constructor(memoryLimit: MemoryLimit) {
    this.memoryLimit = memoryLimit;
  }

  free(bytes: number): void {
    this.bytes -= bytes;
  }

  add(batches: Batch[]): void {
    this.bytes += bytesOf(batches);
    if (this.bytes > this.memoryLimit.bytes) throw new QueryError(this.memoryLimit.refusal);
  }
}
