import { type Breakdown, breakdownsOf } from "../../exec/subtotals";
import type { RangeFacts } from "../../formats/csv/scan";
import { exactJson } from "../../plan/fingerprint";
import { type Batch, batchBytes } from "../../table/batch";
import { breathe } from "./breath";
import { BudgetCache } from "./cache";
import type { ScanTask } from "./tasks";

/** How long a worker must have had no task before it prepares. */
const QUIET_MS = 250;
/** Fewer rows are filtered and grouped again in about a millisecond. */
const LEAST_ROWS = 20_000;
const MOST_BREAKDOWNS = 4;
const MOST_SUBTOTALS = 32_000;
const ROWS_A_SUBTOTAL = 4;
const ENTRY_BYTES = 1000;

interface Wish {
  breakdowns: [key: string, breakdown: Breakdown][];
  mostSubtotals: number;
  /** Null once the rows have left the cache. */
  rows(): Batch[] | null;
}

function keyedBreakdowns(task: ScanTask, { start, rows }: RangeFacts): Wish["breakdowns"] {
  const { stages, reducer } = task.pipeline;
  if (!task.usesSubtotals || task.cacheKey === null || rows < LEAST_ROWS || reducer === null) return [];
  const operators = stages.flatMap((stage) => (stage.kind === "stream" ? stage.operator : []));
  if (operators.length < stages.length) return [];
  const input = exactJson([task.cacheKey, start, task.columns]);
  return breakdownsOf(operators, reducer)
    .slice(0, MOST_BREAKDOWNS)
    .map((breakdown) => [input + breakdown.name, breakdown]);
}

/** Subtotals of cached ranges, worked out while the worker is idle, for when the user next changes a filter. */
export class SubtotalStore {
  /** Null stands for subtotals that are not to be had. */
  private readonly cache: BudgetCache<Batch | null>;
  private readonly isBusy: () => boolean;
  /** By range, for its latest task. */
  private readonly wishes = new Map<string | null, Wish>();
  private lastTaskAt = 0;
  private isPreparing = false;

  constructor(budget: number, isBusy: () => boolean) {
    this.cache = new BudgetCache(budget);
    this.isBusy = isBusy;
  }

  partialFor(task: ScanTask, facts: RangeFacts): Batch | null {
    for (const [key, breakdown] of keyedBreakdowns(task, facts)) {
      const subtotals = this.cache.get(key);
      try {
        if (subtotals) return breakdown.partialFrom(subtotals);
      } catch {
        // A condition that is wrong for every row: the usual way says so on its node.
      }
    }
    return null;
  }

  prepareLater(task: ScanTask, facts: RangeFacts, rows: Wish["rows"]): void {
    this.lastTaskAt = performance.now();
    const breakdowns = keyedBreakdowns(task, facts);
    if (breakdowns.length === 0) return;
    const mostSubtotals = Math.min(MOST_SUBTOTALS, facts.rows / ROWS_A_SUBTOTAL);
    this.wishes.set(task.cacheKey, { breakdowns, mostSubtotals, rows });
    if (!this.isPreparing) void this.prepare();
  }

  private async prepare(): Promise<void> {
    this.isPreparing = true;
    await this.whenIdle();
    for (const [range, wish] of this.wishes) {
      this.wishes.delete(range);
      for (const [key, breakdown] of wish.breakdowns) {
        const batches = this.cache.get(key) === undefined && !this.wishes.has(range) ? wish.rows() : null;
        if (!batches) continue;
        // A step may fail on a row that the filter keeps from it.
        const subtotals = await this.workOut(breakdown, batches, wish.mostSubtotals).catch(() => null);
        this.cache.set(key, subtotals, ENTRY_BYTES + 2 * key.length + (subtotals ? batchBytes(subtotals) : 0));
      }
    }
    this.isPreparing = false;
  }

  private async workOut(breakdown: Breakdown, batches: Batch[], most: number): Promise<Batch | null> {
    const work = breakdown.start();
    for (const batch of batches) {
      await this.whenIdle();
      if (work.add(batch) > most) return null;
    }
    return work.finish();
  }

  private async whenIdle(): Promise<void> {
    await breathe();
    while (this.isBusy() || performance.now() - this.lastTaskAt < QUIET_MS) {
      await new Promise((resolve) => setTimeout(resolve, QUIET_MS / 2));
    }
  }
}
