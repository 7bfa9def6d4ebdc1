import { boundCall, columnOf, columnsIn, expressionsOf, isRowWise, keptColumn, unusedName } from "../plan/bound";
import { fingerprint } from "../plan/fingerprint";
import { readersFirst } from "../plan/optimizer/rule";
import type { Operation, OperationOf, Plan } from "../plan/plan";
import { type Field, INT64, type Schema } from "../table/types";
import { Estimator, type RowsOfScan } from "./estimate";
import { JoinPlanner } from "./joins";
import { sourceOf } from "./lineage";
import { physicalNode } from "./nodes";
import { ignoresOrder, orderedPlans } from "./order";
import type { PhysicalPlan } from "./plan";

export interface PlannerSettings {
  rowsOfScan: RowsOfScan;
  /** A join of fewer rows than this stays as it is written. */
  leastRowsToArrange: number;
}

/** The joins whose right input another join has too. It is built once for all of them, which beats reading it for each. */
function joinsSharingBuilds(root: Plan): Set<Plan> {
  const joins = readersFirst(root).filter(({ operation }) => operation.kind === "join");
  if (joins.length < 2) return new Set();
  const counts = new Map<string, number>();
  for (const { inputs } of joins) counts.set(fingerprint(inputs[1]), (counts.get(fingerprint(inputs[1])) ?? 0) + 1);
  return new Set(joins.filter(({ inputs }) => counts.get(fingerprint(inputs[1])) !== 1));
}

class Planner {
  private readonly estimator: Estimator;
  private readonly joins: JoinPlanner;
  private readonly ordered: Set<Plan>;
  private readonly sharing: Set<Plan>;
  private readonly lowered = new Map<Plan, PhysicalPlan>();

  constructor(
    private readonly root: Plan,
    { rowsOfScan, leastRowsToArrange }: PlannerSettings,
  ) {
    this.estimator = new Estimator(rowsOfScan);
    this.joins = new JoinPlanner(this.estimator, leastRowsToArrange);
    [this.ordered, this.sharing] = [orderedPlans(root), joinsSharingBuilds(root)];
  }

  lower(logical: Plan): PhysicalPlan {
    const plan = this.lowered.get(logical) ?? this.arranged(logical);
    this.lowered.set(logical, plan);
    return plan;
  }

  private arranged(logical: Plan): PhysicalPlan {
    const { operation } = logical;
    const plan = this.asWritten(logical);
    if (operation.kind === "aggregate") return this.overSwappedJoin(plan, operation, logical.inputs[0]) ?? plan;
    return operation.kind === "join" && !this.sharing.has(logical) ? this.joins.arrange(plan, operation) : plan;
  }

  private asWritten(logical: Plan): PhysicalPlan {
    const inputs = logical.inputs.map((input) => this.lower(input));
    return physicalNode({ ...logical, inputs }, this.estimator, { logical, keepsOrder: this.ordered.has(logical) });
  }

  private added(operation: Operation, input: PhysicalPlan, schema: Schema, { origins }: Plan): PhysicalPlan {
    return physicalNode({ operation, inputs: [input], schema, origins }, this.estimator);
  }

  /**
   * A grouping by columns of a join's smaller left side can take the join's rows in any order. Each group is first seen
   * at its first left row, so the left rows are numbered and the groups are sorted by their least number.
   */
  private overSwappedJoin(plan: PhysicalPlan, aggregate: OperationOf<"aggregate">, input: Plan): PhysicalPlan | null {
    const keys = aggregate.keys.map(({ expr }) => expr);
    if (keys.length === 0 || !plan.keepsOrder || !ignoresOrder(aggregate) || !keys.every(isRowWise)) return null;
    const rows = this.withLeftRows(input, [...columnsIn(keys)]);
    if (!rows) return null;
    const number = rows.schema[rows.schema.length - 1];
    const first = { name: number.name, expr: boundCall("min", INT64, [columnOf(number)]) };
    const operation = { ...aggregate, aggregates: [...aggregate.aggregates, first] };
    const groups = { ...plan, operation, inputs: [rows], schema: [...plan.schema, number], keepsOrder: false };
    const sortKeys = [{ expr: columnOf(number), descending: false, nullsLast: false }];
    const sorted = this.added({ kind: "sort", keys: sortKeys, limit: null }, groups, groups.schema, plan);
    return this.added({ kind: "select", exprs: plan.schema.map(keptColumn), simple: true }, sorted, plan.schema, plan);
  }

  /** The rows of `logical` in any order, with a last column that numbers the left rows that `names` come from. */
  private withLeftRows(logical: Plan, names: string[]): PhysicalPlan | null {
    const { operation } = logical;
    const sources = names.flatMap((name) => sourceOf(logical, name) ?? []).filter(({ input }) => input === 0);
    if (sources.length < names.length || !expressionsOf(operation).every(isRowWise)) return null;
    if (operation.kind === "join")
      return this.sharing.has(logical) ? null : this.swapped(this.asWritten(logical), operation);
    if (operation.kind !== "filter" && operation.kind !== "select" && operation.kind !== "withColumns") return null;
    const below = sources.map(({ name }) => name);
    const input = this.withLeftRows(logical.inputs[0], below);
    // These operators pass on any column of their input that their schema names.
    return (
      input && { ...this.asWritten(logical), inputs: [input], schema: [...logical.schema, ...input.schema.slice(-1)] }
    );
  }

  private swapped(plan: PhysicalPlan, join: OperationOf<"join">): PhysicalPlan | null {
    if (!this.joins.wantsSwap(plan, join)) return null;
    const [left, right] = plan.inputs;
    const schemas = readersFirst(this.root).map(({ schema }) => schema);
    const number: Field = { name: unusedName("left row", schemas), type: INT64 };
    const numbered = this.added(
      { kind: "rowIndex", name: number.name, offset: 0 },
      left,
      [number, ...left.schema],
      plan,
    );
    const operation = { ...join, outputs: [...join.outputs, { left: number.name, right: null }] };
    return this.joins.swap(
      { ...plan, inputs: [numbered, right], schema: [...plan.schema, number], keepsOrder: false },
      operation,
    );
  }
}

export function planPhysical(root: Plan, settings: PlannerSettings): PhysicalPlan {
  return new Planner(root, settings).lower(root);
}
