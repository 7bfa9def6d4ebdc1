import type { Operator, Plan } from "../../plan/plan";
import { type Problem, QueryError } from "../../plan/problem";
import { type Batch, bytesOf } from "../../table/batch";
import { OverBudget, withBudget } from "../../table/budget";
import type { EngineSettings } from "../settings";
import type { MemoryLimit } from "../worker/tasks";

const SUBJECTS: Partial<Record<Plan["operation"]["kind"], string>> = {
  sort: "This sort",
  join: "This join",
  aggregate: "This grouping",
  unpivot: "This unpivot",
  explode: "This explode",
  union: "This stack of tables",
};

export function tooLarge(plan: Plan | Operator, bytes: number): Problem {
  const budget = bytes >= 2 ** 30 ? `${(bytes / 2 ** 30).toFixed(1)} GB` : `${Math.ceil(bytes / 2 ** 20)} MB`;
  const message =
    `${SUBJECTS[plan.operation.kind] ?? "This step"} would hold more than ${budget} at once, which is past the memory budget. ` +
    "Filter rows or drop columns before it, or export the query as DuckDB SQL or a Spark job: from the Export menu, or with floe export --to duckdb or --to spark.";
  return { kind: "memory", message, node: plan.origins[0] };
}

/** Runs an operator's work, and stops it with a message on its node if it would make more than `budget` at once. */
export function withinBudget<Result>(operator: Operator, budget: number, work: () => Result): Result {
  try {
    return withBudget(budget, work);
  } catch (error) {
    throw error instanceof OverBudget ? new QueryError(tooLarge(operator, budget)) : error;
  }
}

/** The most that work may hold if it cannot be divided. */
export function hardLimit({ memoryBytes, limitBytes = 0 }: EngineSettings): number {
  return Math.max(memoryBytes, limitBytes);
}

/** The limit on how much of its input `plan` may hold. A result, which may drop its rows, holds half the budget. */
export function memoryLimitFor(plan: Plan, settings: EngineSettings, mayDrop = false): MemoryLimit {
  const budget = settings.memoryBytes;
  const bytes = mayDrop ? budget / 2 : hardLimit(settings);
  return { bytes, budget, mayDrop, refusal: tooLarge(plan, bytes) };
}

/** Where rows can spill, a budget may be tiny, and should not refuse the small things that are in flight beside them. */
export function overheadLimit(bytes: number, canSpill: boolean): number {
  return canSpill ? Math.max(bytes, 64 * 2 ** 20) : bytes;
}

/** Adds up what tasks hand back, and stops the query when it passes the limit. */
export class MemoryMeter {
  private readonly memoryLimit: MemoryLimit;
  private readonly controller = new AbortController();
  /** What the tasks that have not been added yet say that they hold, by their order. */
  private readonly running = new Map<number, number>();
  private bytes = 0;

  constructor(memoryLimit: MemoryLimit) {
    this.memoryLimit = memoryLimit;
  }

  /** Stops the tasks when what they hold together passes the limit. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  hold(order: number, bytes: number): void {
    if (bytes === 0) return void this.running.delete(order);
    this.running.set(order, bytes);
    const total = [...this.running.values()].reduce((sum, held) => sum + held, this.bytes);
    if (total > this.memoryLimit.bytes) this.controller.abort(new QueryError(this.memoryLimit.refusal));
  }

  add(order: number, batches: Batch[]): void {
    this.running.delete(order);
    this.bytes += bytesOf(batches);
    if (this.bytes > this.memoryLimit.bytes) throw new QueryError(this.memoryLimit.refusal);
  }
}
