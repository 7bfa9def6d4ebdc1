import type { Plan } from "../../plan/plan";
import { noCost } from "../worker/pipeline";
import type { StageCost } from "../worker/tasks";

/** The rows, bytes and time of each plan node, as a run really spent them. */
export class Profile {
  readonly costs = new Map<Plan, StageCost>();
  readonly lanes = new Set<number>();

  add(plan: Plan, cost: Partial<StageCost>): void {
    const total = this.costs.get(plan) ?? noCost();
    total.rowsIn += cost.rowsIn ?? 0;
    total.rowsOut += cost.rowsOut ?? 0;
    total.bytesOut += cost.bytesOut ?? 0;
    total.ms += cost.ms ?? 0;
    this.costs.set(plan, total);
  }
}
