import { mayFail } from "../plan/bound";
import type { OperationOf } from "../plan/plan";
import type { Estimator } from "./estimate";
import { type KeyFilter, pushKeyFilter, withKeyFilter } from "./key-filters";
import type { PhysicalPlan } from "./plan";

type Join = OperationOf<"join">;

/** The left side must be this many times smaller to be read first, since estimates are rough. */
const SMALLER = 3;
/** A filter that would keep more than this share of the rows is not worth its lookups. */
const SELECTIVE = 0.5;

const swapped = <Side>({ left, right }: { left: Side; right: Side }): { left: Side; right: Side } => ({
  left: right,
  right: left,
});

/** Chooses joins' build sides, and the filters by their keys. Joins of fewer than `leastRows` stay as they are written. */
export class JoinPlanner {
  constructor(
    private readonly estimator: Estimator,
    private readonly leastRows: number,
  ) {}

  arrange(plan: PhysicalPlan, join: Join): PhysicalPlan {
    if (!this.mayChange(plan, join)) return plan;
    if (this.wantsSwap(plan, join) && !plan.keepsOrder) return this.swap(plan, join);
    if (this.isLeftSmaller(plan)) return this.filteringBuild(plan, join);
    return join.how === "inner" || join.how === "semi" ? this.filteringProbe(plan, join) : plan;
  }

  wantsSwap(plan: PhysicalPlan, join: Join): boolean {
    return join.how === "inner" && this.mayChange(plan, join) && this.isLeftSmaller(plan);
  }

  /** An inner join the other way round. It gives the same rows, in the right side's order. */
  swap(plan: PhysicalPlan, join: Join): PhysicalPlan {
    const operation = { ...join, keys: join.keys.map(swapped), outputs: join.outputs.map(swapped) };
    return this.filteringProbe({ ...plan, operation, inputs: plan.inputs.toReversed(), isSwapped: true }, operation);
  }

  /** A check of the keys, or a key that can fail, must see every row. */
  private mayChange({ method, inputs }: PhysicalPlan, { how, validate, keys }: Join): boolean {
    const isPlain = validate === "m:m" && !keys.some(({ left, right }) => mayFail(left) || mayFail(right));
    const isLarge = inputs.some(({ estimatedRows }) => estimatedRows >= this.leastRows);
    return method === "probe" && how !== "cross" && isPlain && isLarge;
  }

  private isLeftSmaller({ inputs: [left, right] }: PhysicalPlan): boolean {
    return left.estimatedRows * SMALLER <= right.estimatedRows;
  }

  /** The filter that a join's second input can put on its first. */
  private filterOf({ inputs, origins }: PhysicalPlan, join: Join): KeyFilter {
    const share = Math.min(1, inputs[1].estimatedRows / this.estimator.keyCount(join, inputs));
    return { keys: join.keys, nullsEqual: join.nullsEqual, build: inputs[1], share, origins };
  }

  /** Rows that the build side will drop are dropped before the joins and sorts below it. */
  private filteringProbe(plan: PhysicalPlan, join: Join): PhysicalPlan {
    const filter = this.filterOf(plan, join);
    const probe = filter.share < SELECTIVE ? pushKeyFilter(plan.inputs[0], filter) : null;
    return probe ? { ...plan, inputs: [probe, plan.inputs[1]] } : plan;
  }

  /**
   * The right side streams past a table of the left's keys, and only its matching rows are held. The left rows then
   * meet those in their own order, so a join that multiplies rows still streams and needs no sort.
   */
  private filteringBuild(plan: PhysicalPlan, join: Join): PhysicalPlan {
    const [left, right] = plan.inputs;
    const filter = this.filterOf({ ...plan, inputs: [right, left] }, { ...join, keys: join.keys.map(swapped) });
    return { ...plan, inputs: [left, pushKeyFilter(right, filter) ?? withKeyFilter(right, filter)] };
  }
}
