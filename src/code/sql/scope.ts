import type { BoundCall } from "../../plan/plan";
import type { Block } from "./block";
import type { Dialect } from "./dialect";
import { isAscending, type OrderKey, over, type Sql, when } from "./syntax";

/** Where an expression is written. */
export interface Scope {
  dialect: Dialect;
  block: Block;
  /** The partition keys: the file, a grouping's keys, and the keys of `over`. */
  partition: Sql[];
  isGrouped: boolean;
  order: OrderKey[];
  /** The rows whose values are wanted. Others must not raise errors. */
  guard?: () => Sql;
  /** Set where there is one value a group, and not one a row. */
  groups?: Groups;
}

/** How SQL's own aggregates are applied to the rows of a scope. */
export interface Groups {
  rows: Scope;
  reduce: (aggregate: string) => Sql;
}

/** Writes a function of one row, from its arguments. */
export type RowWriter = (args: Sql[], scope: Scope, call: BoundCall) => Sql;

const LONGEST_REPEATED = 40;

export function hoist(value: Sql, { block, guard }: Scope): Sql {
  return block.hoist(guard ? when(guard(), value) : value);
}

/** For a value that is used more than once, so that nested functions do not multiply the text. */
export function share(value: Sql, scope: Scope): Sql {
  return value.length <= LONGEST_REPEATED ? value : hoist(value, scope);
}

export function guarded(scope: Scope, condition: Sql): Scope {
  return { ...scope, guard: () => hoist(condition, scope) };
}

/** One value that is never null, and rises with the order of the rows in each group. */
export function positionIn({ order, partition, block, dialect }: Scope): Sql {
  if (!order.every(isAscending)) return block.hoist(over("row_number()", partition, order));
  const keys = order.map(({ sql }) => sql);
  return keys.length === 1 ? keys[0] : dialect.tuple(keys);
}

/** An argument's value if it is a number written out. */
export function knownNumber({ args }: BoundCall, index: number): number | undefined {
  const arg = args.at(index);
  return arg?.kind === "literal" && typeof arg.value === "number" ? arg.value : undefined;
}

export function isNullLiteral({ args }: BoundCall, index: number): boolean {
  const arg = args[index];
  return arg.kind === "literal" && arg.value === null;
}
