import type { OperationOf } from "../../../plan/plan";
import { Block, type Item, kept } from "../block";
import { writeExpr } from "../expressions";
import { pickEnd } from "../functions/aggregates";
import { FILE } from "../names";
import { type Draft, fileKey, type Relation, scopeOf, type StepContext } from "../relation";
import { type Groups, positionIn, type Scope } from "../scope";
import { ascending, fn, isAscending, listed, nested, type OrderKey, type Sql } from "../syntax";

/** Groups come in the order of their first rows. */
function firstRowOrder(groups: Groups): OrderKey[] {
  const { rows, reduce } = groups;
  if (rows.order.every(isAscending)) return [ascending(reduce(fn("min", positionIn(rows))))];
  return rows.order.map((key) => ({ ...key, sql: pickEnd("first", { ...groups, value: key.sql, condition: null }) }));
}

/**
 * With `isTwoLevel`, a subquery computes SQL's own aggregates and an outer SELECT does the rest. That is needed when a
 * result is hoisted, and when a file with no rows must still give one result row.
 */
function writeGroups(
  operation: OperationOf<"aggregate">,
  input: Relation,
  context: StepContext,
  isTwoLevel: boolean,
): Draft | null {
  const { names, isOrdered } = context;
  const plain = scopeOf(input, names);
  const keys = operation.keys.map(({ expr }) => plain.block.hoist(writeExpr(expr, plain)));
  const partition = [...new Set([...fileKey(input), ...keys])];
  const rows: Scope = { ...plain, partition, isGrouped: keys.length > 0 };
  const allFiles = keys.length === 0 ? input.files : null;

  const reduced = new Map<string, Sql>();
  const reduce = (aggregate: string): Sql => {
    const name = reduced.get(aggregate) ?? (isTwoLevel ? names.helper("a") : aggregate);
    reduced.set(aggregate, name);
    return allFiles && aggregate.startsWith("count(") ? fn("coalesce", name, 0) : name;
  };
  const source = { from: "", columns: [] };
  const scope: Scope = { ...rows, block: new Block(source, names), groups: { rows, reduce } };
  const items = [
    ...operation.keys.map(({ name }, index): Item => [names.column(name), keys[index]]),
    ...operation.aggregates.map(({ name, expr }): Item => [names.column(name), writeExpr(expr, scope)]),
    ...fileKey(input).map(kept),
  ];
  const firsts = !isOrdered ? [] : keys.length > 0 ? firstRowOrder({ rows, reduce }) : [ascending("0")];
  const order = firsts.map((key) => ({ ...key, sql: names.helper("row") }));
  items.push(...order.map(({ sql }, index): Item => [sql, firsts[index].sql]));
  // Without an aggregate, SQL would give a row for each row.
  if (partition.length === 0 && reduced.size === 0) items.push([names.helper("count"), reduce("count(*)")]);

  const groupBy = partition.length === 0 ? "" : listed("GROUP BY", partition);
  if (!isTwoLevel)
    return scope.block.isFlat && !allFiles
      ? { ...rows.block.spelledOut(items, groupBy), order, files: input.files }
      : null;
  const parts = [...partition.map(kept), ...[...reduced].map(([aggregate, name]): Item => [name, aggregate])];
  const inner = nested(rows.block.spelledOut(parts, groupBy).text);
  source.from = allFiles ? `${allFiles()} LEFT JOIN ${inner} AS _groups USING (${FILE})` : inner;
  return { ...scope.block.spelledOut(items), order, files: input.files };
}

export function writeAggregate(operation: OperationOf<"aggregate">, input: Relation, context: StepContext): Draft {
  const draft = writeGroups(operation, input, context, false) ?? writeGroups(operation, input, context, true);
  if (draft === null) throw new TypeError("A two-level grouping is always written.");
  return draft;
}
