import type { BoundExpr, OperationOf, Operator } from "../../plan/plan";
import { type Allocator, withArena } from "../../table/allocator";
import type { Batch } from "../../table/batch";
import { type CompileContext, compileColumns, rowSetOf } from "../evaluate";
import { floatsOf } from "../kernels/kernel";
import { hashRows } from "../keys/words";
import { prepareExpressions } from "../operators";
import { rangesOf, sortKeysOf, type Splitters } from "./ranges";
import { Router, scatter } from "./scatter";

// Rows that are dealt by hash carry their place: a last column that says where each stood in the operator's input.
// Whatever is made of a row takes its place, so the promised order can be restored afterwards.

/** Rows with equal keys go together. Another seed deals them another way. */
export interface ByHash {
  kind: "hash";
  count: number;
  keys: BoundExpr[];
  context: CompileContext;
  seed: number;
  /** False if the rows have their places already. */
  addsPlaces: boolean;
}

/** Each partition gets `span` places in a row, from `first` on. */
export interface ByPlace {
  kind: "place";
  count: number;
  first: number;
  span: number;
}

/** How rows are dealt into `count` partitions. */
export type Partitioning =
  | ByHash
  /** By the keys of a sort. `firstRow` is the number of the first row that is dealt. */
  | {
      kind: "range";
      count: number;
      sort: OperationOf<"sort">;
      operator: Operator;
      splitters: Splitters;
      firstRow: number;
    }
  | ByPlace;

export function placesOf({ columns }: Batch): Float64Array {
  return floatsOf(columns[columns.length - 1]);
}

/** Goes by the top bits of the hashes, because hash tables use the bottom bits. */
function scaleHashes(hashes: Int32Array, count: number): Int32Array {
  for (let row = 0; row < hashes.length; row++) hashes[row] = Math.imul(hashes[row] >>> 16, count) >>> 16;
  return hashes;
}

function scalePlaces(places: Float64Array, { first, span }: ByPlace, targets: Int32Array): Int32Array {
  for (let row = 0; row < places.length; row++) targets[row] = (places[row] - first) / span;
  return targets;
}

/** The function gives the partition of each row of each batch in turn. */
function compileTargets(partitioning: Partitioning): (batch: Batch, allocator: Allocator) => Int32Array {
  switch (partitioning.kind) {
    case "hash": {
      const { keys, context, seed, count } = partitioning;
      const exprs = keys.map((expr) => ({ expr }));
      const keysOf = compileColumns(exprs, context);
      return (batch, allocator) =>
        scaleHashes(hashRows(keysOf(rowSetOf(batch, allocator)), batch.length, allocator, seed), count);
    }
    case "range": {
      const { sort, operator, splitters } = partitioning;
      let next = partitioning.firstRow;
      return (batch, allocator) =>
        rangesOf(sortKeysOf(sort, operator, batch), (next += batch.length) - batch.length, splitters, allocator);
    }
    case "place":
      return (batch, allocator) => scalePlaces(placesOf(batch), partitioning, allocator.integers(batch.length));
  }
}

/** Await this before dealing rows, as their keys may need the regular expression engine. */
export async function prepareDealing(partitioning: Partitioning): Promise<void> {
  if (partitioning.kind === "hash") await prepareExpressions(partitioning.keys);
}

/** A batch for each partition. There must be some rows. */
export function partition(batches: Batch[], partitioning: Partitioning): Batch[] {
  const [router, targetsOf] = [new Router(partitioning.count), compileTargets(partitioning)];
  const filled = batches.filter(({ length }) => length > 0);
  for (const batch of filled) withArena((arena) => router.add(targetsOf(batch, arena)));
  return scatter(filled, router, partitioning.kind === "hash" && partitioning.addsPlaces);
}
