import { positionOf } from "../plan/bound";
import type { OperationOf, Operator } from "../plan/plan";
import { QueryError } from "../plan/problem";
import { type Allocator, HEAP, isInArena } from "../table/allocator";
import type { Batch } from "../table/batch";
import { checkBudget, rowBytes } from "../table/budget";
import { type Column, valueAt } from "../table/column";
import { gather, rowRange, take, takeOrNull } from "../table/take";
import { compileColumns, rowSetOf } from "./evaluate";
import { chooseWhere } from "./kernels/choose";
import { bitsWhere, describeValue, isSet, validityOf } from "./kernels/kernel";
import { Grouper } from "./keys/grouper";
import { groupRows, groupSizes, idsIn, type Members, membersOf } from "./keys/groups";
import { rowsWhere } from "./selection";
import { contextOf, type Transform } from "./transforms";

type Join = OperationOf<"join">;
type Side = "left" | "right";

/** One batch that gives more than this is a runaway, which would take hours even if it were streamed. */
const MAX_CELLS = 200_000_000;

/** A build side is usually probed by many more rows than it has, which pays for a sparser direct table. */
const MANY_LOOKUPS = 1 << 19;

/**
 * The probe and build rows of each result row. -1 means no match, and a null `probe` means every row once, in order.
 */
interface Pairs {
  probe: Int32Array | null;
  built: Int32Array;
}

/** Call this before making the rows. Each needs two row numbers beside its cells. */
export function checkSize(rows: number, { schema, origins }: Operator, step: string, advice: string): void {
  if (rows * (schema.length + 1) <= MAX_CELLS) return checkBudget(rows * (rowBytes(schema) + 8));
  const message = `this ${step} would give ${rows.toLocaleString("en-US")} rows or more, too many to hold; ${advice}, or export the query as DuckDB SQL or a Spark job`;
  throw new QueryError({ kind: "query", message, node: origins.at(0) });
}

function compileKeys(join: Join, operator: Operator, side: Side): (batch: Batch) => Column[] {
  const keys = join.keys.map((key) => ({ expr: key[side] }));
  const evaluate = compileColumns(keys, contextOf(operator, side === "left" ? 0 : 1));
  return (batch) => evaluate(rowSetOf(batch));
}

function validate(join: Join, operator: Operator, side: Side, batch: Batch): void {
  if (join.how === "cross" || join.validate.at(side === "left" ? 0 : -1) !== "1") return;
  const keys = compileKeys(join, operator, side)(batch);
  const groups = groupRows(keys, batch.length);
  const sizes = groupSizes(groups);
  const counted = join.nullsEqual ? null : validityOf(keys, batch.length);
  const row = groups.ids.findIndex((id, at) => sizes[id] > 1 && isSet(counted, at));
  if (row < 0) return;
  const key = keys.map((column) => describeValue(valueAt(column, row), column.type)).join(", ");
  const message = `the join is not ${join.validate}: the key ${key} repeats in the ${side} table; remove its duplicates first`;
  throw new QueryError({ kind: "value", message, node: operator.origins.at(0) });
}

/**
 * Builds the hash table on the build side. The function maps each probe row to its group of matching rows, or -1. Where
 * no key repeats, a group's number is its row's, and there are no members.
 */
function buildIndex(
  join: Join,
  operator: Operator,
  side: Side,
  built: Batch,
): [Members | null, (probe: Batch, allocator?: Allocator) => Int32Array] {
  const grouper = new Grouper(built.length, Math.min(MANY_LOOKUPS, 64 * built.length));
  const ids = idsIn(grouper, compileKeys(join, operator, side)(built), built.length);
  grouper.freeze();
  const probeKeys = compileKeys(join, operator, side === "left" ? "right" : "left");
  const find = (probe: Batch, allocator?: Allocator): Int32Array => {
    const keys = probeKeys(probe);
    const found = idsIn(grouper, keys, probe.length, allocator);
    const present = join.nullsEqual ? null : validityOf(keys, probe.length);
    if (present !== null) for (let row = 0; row < found.length; row++) if (!isSet(present, row)) found[row] = -1;
    return found;
  };
  return [grouper.count === built.length ? null : membersOf({ ids, count: grouper.count }), find];
}

/** Lists the rows that have a match or, with `flip` 1, those that have none. Gives their number. */
function listMatched(found: Int32Array, flip: number, rows: Int32Array): number {
  let count = 0;
  for (let row = 0; row < found.length; row++) {
    rows[count] = row;
    count += (~found[row] >>> 31) ^ flip;
  }
  return count;
}

/** Null if that is all of them. */
function rowsMatched(found: Int32Array, wantsMatch: boolean, allocator: Allocator): Int32Array | null {
  const rows = allocator.integers(found.length);
  const count = listMatched(found, Number(!wantsMatch), rows);
  return count === found.length ? null : isInArena(rows) ? rows.subarray(0, count) : rows.slice(0, count);
}

function pairUp(
  found: Int32Array,
  members: Members | null,
  keepsUnmatched: boolean,
  operator: Operator,
  allocator: Allocator = HEAP,
): Pairs {
  if (members === null) {
    const probe = keepsUnmatched ? null : rowsMatched(found, true, allocator);
    return { probe, built: probe === null ? found : gather(found, probe, allocator) };
  }
  const { rows, starts } = members;
  let size = 0;
  for (let row = 0; row < found.length; row++)
    size += found[row] < 0 ? Number(keepsUnmatched) : starts[found[row] + 1] - starts[found[row]];
  checkSize(size, operator, "join", "join on keys that repeat less, filter the tables first");
  const [probe, built] = [allocator.integers(size), allocator.integers(size)];
  for (let row = 0, at = 0; row < found.length; row++) {
    const group = found[row];
    if (group >= 0) {
      for (let i = starts[group]; i < starts[group + 1]; i++) {
        probe[at] = row;
        built[at++] = rows[i];
      }
    } else if (keepsUnmatched) {
      probe[at] = row;
      built[at++] = -1;
    }
  }
  return { probe, built };
}

function reader(
  batch: Batch,
  operator: Operator,
  input: number,
  rows: Int32Array | null,
  allocator?: Allocator,
): (name: string) => Column {
  const pick: typeof take = rows?.includes(-1) ? takeOrNull : take;
  return (name) => {
    const column = batch.columns[positionOf(operator.inputSchemas[input], name)];
    return rows === null ? column : pick(column, rows, allocator);
  };
}

function assemble(
  join: Join,
  operator: Operator,
  [left, right]: Batch[],
  leftRows: Int32Array | null,
  rightRows: Int32Array | null,
  allocator?: Allocator,
): Batch {
  const length = (leftRows ?? rightRows ?? left).length;
  const [fromLeft, fromRight] = [
    reader(left, operator, 0, leftRows, allocator),
    reader(right, operator, 1, rightRows, allocator),
  ];
  const columns = join.outputs.map((output) => {
    if (output.left === null) return fromRight(output.right ?? "");
    if (output.right === null || leftRows === null) return fromLeft(output.left);
    return chooseWhere(fromLeft(output.left), fromRight(output.right), length, (row) => leftRows[row] >= 0);
  });
  return { length, columns };
}

export function canProbe({ how, validate: check }: Join): boolean {
  return how !== "right" && how !== "full" && (how === "cross" || !check.startsWith("1"));
}

export function probeTransform(join: Join, operator: Operator, right: Batch): Transform {
  validate(join, operator, "right", right);
  const [members, find] = buildIndex(join, operator, "right", right);
  return (left, allocator = HEAP) => {
    const found = find(left, allocator);
    if (join.how === "semi" || join.how === "anti") {
      const kept = rowsMatched(found, join.how === "semi", allocator);
      return assemble(join, operator, [left, right], kept, null, allocator);
    }
    const { probe, built } = pairUp(found, members, join.how === "left", operator, allocator);
    return assemble(join, operator, [left, right], probe, built, allocator);
  };
}

function withUnmatched({ probe, built }: Pairs, builtRows: number): Pairs {
  const matched = new Uint8Array(builtRows);
  for (const row of built) if (row >= 0) matched[row] = 1;
  const unmatched = bitsWhere(builtRows, (row) => matched[row] === 0);
  const rest = rowsWhere(unmatched, builtRows);
  const all = {
    probe: new Int32Array(built.length + rest.length).fill(-1),
    built: new Int32Array(built.length + rest.length),
  };
  all.probe.set(probe ?? rowRange(0, built.length));
  all.built.set(built);
  all.built.set(rest, built.length);
  return all;
}

/** Rows come in the left side's order, and in a right join the right's. A full join's unmatched right rows come last. */
export function blockingJoin(join: Join, operator: Operator, inputs: Batch[]): Batch {
  const [left, right] = inputs;
  validate(join, operator, "left", left);
  if (join.how !== "right" && join.how !== "full") return probeTransform(join, operator, right)(left);
  validate(join, operator, "right", right);
  if (join.how === "right") {
    const [members, find] = buildIndex(join, operator, "left", left);
    const { probe, built } = pairUp(find(right), members, true, operator);
    return assemble(join, operator, inputs, built, probe);
  }
  const [members, find] = buildIndex(join, operator, "right", right);
  const { probe, built } = withUnmatched(pairUp(find(left), members, true, operator), right.length);
  return assemble(join, operator, inputs, probe, built);
}
