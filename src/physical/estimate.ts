import { columnsIn } from "../plan/bound";
import type { BoundExpr, Operation, OperationOf, ScanOperation } from "../plan/plan";
import { sourceOf } from "./lineage";
import type { PhysicalPlan } from "./plan";

// Files have no statistics, so these are the textbook guesses. A wrong one costs time, and never changes an answer.

export type RowsOfScan = (scan: ScanOperation) => number;

const SHARE_EQUAL = 0.1;
const SHARE_IN_RANGE = 0.4;
const SHARE_DISTINCT = 0.1;
const ITEMS_IN_LIST = 4;

/** The share of rows that pass. */
function selectivity(predicate: BoundExpr): number {
  if (predicate.kind !== "call") return 0.5;
  const { fn, args } = predicate;
  if (fn === "and") return selectivity(args[0]) * selectivity(args[1]);
  if (fn === "or") return 1 - (1 - selectivity(args[0])) * (1 - selectivity(args[1]));
  if (fn === "not" || fn === "not_") return 1 - selectivity(args[0]);
  if (fn === "notEqual" || fn === "is_not_null") return 1 - SHARE_EQUAL;
  return fn === "equal" || fn === "is_in" || fn === "is_null" || fn.startsWith("str.") ? SHARE_EQUAL : SHARE_IN_RANGE;
}

export class Estimator {
  constructor(private readonly rowsOfScan: RowsOfScan) {}

  rows(operation: Operation, inputs: PhysicalPlan[]): number {
    const rows = inputs.at(0)?.estimatedRows ?? 0;
    switch (operation.kind) {
      case "scan": {
        const read = Math.min(this.rowsOfScan(operation), operation.limit ?? Infinity);
        return operation.predicate ? read * selectivity(operation.predicate) : read;
      }
      case "table":
        return operation.columns.at(0)?.length ?? 0;
      case "filter":
        return rows * selectivity(operation.predicate);
      case "aggregate":
        return operation.keys.length === 0 ? 1 : rows * SHARE_DISTINCT;
      case "sort":
        return Math.min(rows, operation.limit ?? Infinity);
      case "slice":
        return Math.min(rows, operation.length ?? Infinity);
      case "unpivot":
        return rows * operation.on.length;
      case "explode":
        return rows * ITEMS_IN_LIST;
      case "union":
        return inputs.reduce((sum, input) => sum + input.estimatedRows, 0);
      case "join":
        return this.joinRows(operation, inputs);
      case "select":
      case "withColumns":
      case "unique":
      case "reverse":
      case "rowIndex":
      case "cache":
        return rows;
    }
  }

  /** How many different keys a join has. It is taken to follow a foreign key, of which the smaller table has each once. */
  keyCount({ keys }: OperationOf<"join">, inputs: PhysicalPlan[]): number {
    const sides = [keys.map(({ left }) => left), keys.map(({ right }) => right)];
    const counts = sides.map((exprs, side) =>
      Math.max(1, ...[...columnsIn(exprs)].map((name) => this.tableRows(inputs[side], name))),
    );
    return Math.min(...counts);
  }

  /** The rows of the table that a column comes from, before any filter. */
  private tableRows(plan: PhysicalPlan, name: string): number {
    if (plan.operation.kind === "scan") return this.rowsOfScan(plan.operation);
    const source = plan.operation.kind === "aggregate" ? null : sourceOf(plan, name);
    return source ? this.tableRows(plan.inputs[source.input], source.name) : plan.estimatedRows;
  }

  private joinRows(join: OperationOf<"join">, inputs: PhysicalPlan[]): number {
    const [left, right] = inputs.map(({ estimatedRows }) => estimatedRows);
    const matches = right / this.keyCount(join, inputs);
    switch (join.how) {
      case "cross":
        return left * right;
      case "inner":
        return left * matches;
      case "left":
        return Math.max(left, left * matches);
      case "right":
        return Math.max(right, left * matches);
      case "full":
        return Math.max(left, right, left * matches);
      case "semi":
        return left * Math.min(1, matches);
      case "anti":
        return left * Math.max(SHARE_EQUAL, 1 - matches);
    }
  }
}
