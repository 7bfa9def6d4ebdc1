import type { Plan } from "../../plan/plan";
import { type Problem, QueryError } from "../../plan/problem";
import { type Batch, bytesOf } from "../../table/batch";
import type { Allowance } from "../worker/tasks";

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

/** What `plan` may hold of its input. */
export function allowanceFor(plan: Plan, bytes: number, mayDrop = false): Allowance {
  return { bytes, mayDrop, refusal: tooLarge(plan, bytes) };
}

/** Adds up what tasks hand back, and stops the query when it passes the allowance. */
export class MemoryMeter {
  private readonly allowance: Allowance;
  private held = 0;

  constructor(allowance: Allowance) {
    this.allowance = allowance;
  }

  free(bytes: number): void {
    this.held -= bytes;
  }

  add(batches: Batch[]): void {
    this.held += bytesOf(batches);
    if (this.held > this.allowance.bytes) throw new QueryError(this.allowance.refusal);
  }
}
