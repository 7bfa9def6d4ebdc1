import { executionOf } from "../../exec/operators";
import { DEFAULT_FORMAT } from "../../formats/options";
import type { ScanTable } from "../../plan/binding";
import { fingerprint } from "../../plan/fingerprint";
import { operatorOf, type Plan } from "../../plan/plan";
import type { Batch } from "../../table/batch";
import type { RunContext } from "./context";

/** Such a plan runs faster on the columns that the workers have cached than on rows sent back to them. */
function isStreamed(plan: Plan): boolean {
  const { kind } = plan.operation;
  if (kind === "scan" || kind === "slice" || kind === "cache") return kind === "scan";
  return (kind === "union" || executionOf(operatorOf(plan)) === "stream") && plan.inputs.every(isStreamed);
}

/** Keeps the result that the page shows, so that side queries on top of it need not compute it again. */
export class ResultCache {
  private readonly results = new Map<string, Batch[]>();

  hold(plan: Plan, batches: Batch[]): void {
    if (!isStreamed(plan)) this.results.set(fingerprint(plan), batches);
  }

  /** The plan with every cached part replaced by a scan of its rows, which are added to `tables`. */
  reuseIn(plan: Plan, tables: RunContext["tables"], done = new Map<Plan, Plan>()): Plan {
    if (this.results.size === 0) return plan;
    const { schema, origins } = plan;
    const key = fingerprint(plan);
    const batches = this.results.get(key);
    if (batches) {
      tables.set(key, batches);
      const table: ScanTable = { key, format: DEFAULT_FORMAT, paths: [], schema };
      return {
        operation: { kind: "scan", table, paths: [], columns: schema, predicate: null, limit: null },
        inputs: [],
        schema,
        origins,
      };
    }
    const reusing = done.get(plan) ?? {
      ...plan,
      inputs: plan.inputs.map((input) => this.reuseIn(input, tables, done)),
    };
    done.set(plan, reusing);
    return reusing;
  }
}
