import type { Plan } from "../../plan/plan";
import type { FileCost, NodeCost, Span } from "../protocol";
import { noCost } from "../worker/pipeline";
import type { StepCost } from "../worker/tasks";

/** What a run really spent: on each plan node, on each file, and on each worker. */
export class Profile {
  readonly costs = new Map<Plan, NodeCost>();
  readonly spans: Span[] = [];
  private readonly startedAt = performance.now();

  get workers(): number {
    return new Set(this.spans.filter(({ pool }) => pool === "reader").map(({ lane }) => lane)).size;
  }

  costOf(plan: Plan): NodeCost {
    const cost = this.costs.get(plan) ?? {
      ...noCost(),
      isFused: false,
      isShared: false,
      files: [],
      partitions: 0,
      peakBytes: 0,
      spilledBytes: 0,
    };
    this.costs.set(plan, cost);
    return cost;
  }

  add(plan: Plan, cost: Partial<StepCost>, isFused = false): void {
    const total = this.costOf(plan);
    total.rowsIn += cost.rowsIn ?? 0;
    total.rowsOut += cost.rowsOut ?? 0;
    total.bytesOut += cost.bytesOut ?? 0;
    total.ms += cost.ms ?? 0;
    total.isFused ||= isFused;
  }

  /** The splits of one file are added one after another, and summed. */
  addFile(scan: Plan, range: FileCost): void {
    const { files } = this.costOf(scan);
    const last = files.at(-1);
    if (last?.path !== range.path) {
      files.push(range);
      return;
    }
    last.rows += range.rows;
    last.bytes += range.bytes;
    last.ms += range.ms;
    last.isFromCache &&= range.isFromCache;
  }

  /** Puts `work` on the timeline, from now until it ends. */
  async timed<Work extends Promise<unknown>>(
    place: Pick<Span, "pool" | "lane">,
    work: () => Work,
    describe: (result: Awaited<Work>) => Pick<Span, "kind" | "label">,
  ): Promise<Awaited<Work>> {
    const start = performance.now() - this.startedAt;
    const result = await work();
    this.spans.push({ ...place, ...describe(result), start, end: performance.now() - this.startedAt });
    return result;
  }
}
