import { allOf, columnsIn, conjunctsOf, keptColumn, mayFail } from "../plan/bound";
import { exactJson } from "../plan/fingerprint";
import type { BoundExpr, OperationOf, Operator } from "../plan/plan";
import { withArena } from "../table/allocator";
import { type Batch, pickColumns, takeRows } from "../table/batch";
import type { Field } from "../table/types";
import { compile, scopeOf } from "./evaluate";
import { GroupTable, reductionsOf } from "./group-by";
import { trueBits } from "./kernels/kernel";
import { createTransform } from "./operators";
import { rowsWhere } from "./selection";
import { filterTransform } from "./transforms";

// A filtered aggregate, broken down by one of the filter's columns with the conditions on that column left out. Any
// other conditions on it can then be answered from these subtotals, without the rows.

/** Subtotals come in the order of their first rows, which says nothing of the rows that these would pick. */
const BY_POSITION = new Set(["first", "last"]);

/** A filter, then steps that keep every row, then an aggregate. */
interface Chain {
  filter: Operator;
  projections: Operator[];
  grouping: Operator;
  aggregate: OperationOf<"aggregate">;
}

/** One for each column that the filter tests on its own. None unless the operators make a chain. */
export function breakdownsOf([filter, ...projections]: Operator[], grouping: Operator): Breakdown[] {
  const { operation: aggregate } = grouping;
  if (filter?.operation.kind !== "filter" || aggregate.kind !== "aggregate") return [];
  if (projections.some(({ operation }) => operation.kind === "filter")) return [];
  if (reductionsOf(aggregate).calls.some(({ fn }) => BY_POSITION.has(fn))) return [];
  const conditions = conjunctsOf(filter.operation.predicate);
  return filter.inputSchemas[0].flatMap((column) => {
    // One that can fail must meet the very rows that it would have met.
    const isOwn = (condition: BoundExpr): boolean => {
      const names = columnsIn([condition]);
      return names.size === 1 && names.has(column.name) && !mayFail(condition);
    };
    const own = conditions.filter(isOwn);
    // Grouping takes -0.0 for 0.0, and a condition may not.
    if (own.length === 0 || column.type.kind === "Float64") return [];
    const others = conditions.filter((condition) => !own.includes(condition));
    return new Breakdown({ filter, projections, grouping, aggregate }, column, own, others);
  });
}

export class Breakdown {
  /** Equal for breakdowns that differ only in their conditions on the column. */
  readonly name: string;
  private readonly chain: Chain;
  private readonly column: Field;
  private readonly own: BoundExpr[];
  private readonly others: BoundExpr[];

  constructor(chain: Chain, column: Field, own: BoundExpr[], others: BoundExpr[]) {
    this.chain = chain;
    this.column = column;
    this.own = own;
    this.others = others;
    const later = [...chain.projections, chain.grouping].map(({ operation }) => operation);
    this.name = exactJson([column, others, chain.filter.inputSchemas, chain.filter.schema, later]);
  }

  /** For the filter's input. `add` says how many subtotals there are so far, and throws as the steps would. */
  start(): { add(batch: Batch): number; finish(): Batch } {
    const { filter, projections, grouping, aggregate } = this.chain;
    const [input] = grouping.inputSchemas;
    const extra = { ...this.column, name: `${input.map(({ name }) => name).join()}+` };
    const table = new GroupTable(
      { ...aggregate, keys: [...aggregate.keys, keptColumn(extra)] },
      { ...grouping, inputSchemas: [[...input, extra]] },
    );
    const rowsIn = table.compile();
    const narrow = filterTransform(allOf(this.others), { ...filter, schema: [...filter.schema, this.column] });
    const stages = projections.map(createTransform);
    const add = (batch: Batch): number =>
      withArena((allocator) => {
        const { length, columns } = narrow(batch, allocator);
        if (length === 0) return table.count;
        const rows = stages.reduce((each, stage) => stage(each, allocator), { length, columns: columns.slice(0, -1) });
        rowsIn.feed({ length, columns: [...rows.columns, ...columns.slice(-1)] }, allocator);
        return table.count;
      });
    return { add, finish: () => table.partial() };
  }

  /** The partial that the rows would have given, apart from the last digits of float sums. */
  partialFrom(subtotals: Batch): Batch {
    const { grouping, aggregate } = this.chain;
    const { length, columns } = subtotals;
    const at = aggregate.keys.length;
    const condition = compile(allOf(this.own), { schema: [this.column], node: undefined });
    const kept = rowsWhere(trueBits(condition(scopeOf(pickColumns(subtotals, [at]))), length), length);
    const table = new GroupTable(aggregate, grouping);
    table.merge(takeRows({ length, columns: columns.toSpliced(at, 1) }, kept));
    return table.partial();
  }
}
