import { unusedName } from "../../plan/bound";
import type { Operator } from "../../plan/plan";
import { type Allocator, withArena } from "../../table/allocator";
import { type Batch, compactBatch, rowCount, takeRows } from "../../table/batch";
import { concatColumns } from "../../table/concat";
import { INT64, type Schema } from "../../table/types";
import { blockingAggregate, mergeGroups } from "../group-by";
import { membersOf } from "../keys/groups";
import { keepTopCandidates, mergePartials, runBlocking } from "../operators";
import { sortedRows } from "../sort/order";
import { partition, type Partitioning, placesOf } from "./partitioning";

/** Rows for a job. A task numbers its rows from 0, so each batch's offset has yet to be added to its places. */
export interface JobInput {
  batches: Batch[];
  offsets: number[];
}

export type Work =
  /** Nothing but dealing the rows. */
  | { kind: "deal" }
  /** The operator on all its rows or, if they `arePartials`, the merge of those. */
  | { kind: "whole"; arePartials: boolean }
  /** The same on one hash partition, with places. Rows that the top-k `top` would drop are left out. */
  | { kind: "partition"; arePartials: boolean; top: Operator | null; keepsPlaces: boolean }
  /** Puts rows in the order of their places, and drops those. */
  | { kind: "order" };

/** One worker's share of a blocking operator. */
export interface Job {
  operator: Operator;
  inputs: JobInput[];
  work: Work;
  /** How its rows are dealt, if there are at least `leastRows`. */
  dealing: { partitioning: Partitioning; leastRows: number } | null;
}

export interface JobResult {
  batches: Batch[];
  isPartitioned: boolean;
  /** How many rows were left out for a top-k. */
  dropped: number;
}

/** Up to this many places for each row, they are sorted by counting. */
const DENSE_PLACES = 8;

function shift(places: Float64Array, offset: number): void {
  if (offset !== 0) for (let row = 0; row < places.length; row++) places[row] += offset;
}

/** With no batches, it has the columns of `schema`. */
function stacked(batches: Batch[], schema: Schema, allocator: Allocator): Batch {
  const columns = (batches.at(0)?.columns ?? schema).map(({ type }, index) =>
    concatColumns(
      type,
      batches.map((batch) => batch.columns[index]),
      allocator,
    ),
  );
  return { length: rowCount(batches), columns };
}

function withoutPlaces({ length, columns }: Batch): Batch {
  return { length, columns: columns.slice(0, -1) };
}

/** The same operator, with the places as one more column of its inputs and its result. */
function carryingPlaces({ operation, inputSchemas, schema, origins }: Operator): Operator {
  const name = unusedName("place", [schema, ...inputSchemas]);
  const extended = (fields: Schema): Schema => [...fields, { name, type: INT64 }];
  const carrying = { operation, inputSchemas: inputSchemas.map(extended), schema: extended(schema), origins };
  if (operation.kind !== "join") return carrying;
  // A full join's unmatched right rows come last, as the right side's places follow the left's.
  const { how, outputs } = operation;
  const place = { left: how === "right" ? null : name, right: how === "right" || how === "full" ? name : null };
  return { ...carrying, operation: { ...operation, outputs: [...outputs, place] } };
}

function runPartition(operator: Operator, inputs: JobInput[], arePartials: boolean, allocator: Allocator): Batch {
  const { operation } = operator;
  const carrying = carryingPlaces(operator);
  const batches = inputs.map((input, index) => stacked(input.batches, carrying.inputSchemas[index], allocator));
  if (operation.kind !== "aggregate") return runBlocking(carrying, batches);
  const places = batches[0].columns.slice(-1);
  return (arePartials ? mergeGroups : blockingAggregate)(operation, operator, batches[0], places);
}

function measurePlaces(places: Float64Array): [least: number, span: number] {
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < places.length; row++) {
    if (places[row] < least) least = places[row];
    if (places[row] > most) most = places[row];
  }
  return [least, most - least + 1];
}

function placeOrder(batch: Batch, allocator: Allocator): Int32Array {
  const places = placesOf(batch);
  const [least, span] = measurePlaces(places);
  if (span > DENSE_PLACES * places.length) {
    const column = batch.columns[batch.columns.length - 1];
    return sortedRows([{ column, descending: false, nullsLast: false }], batch.length);
  }
  const ids = allocator.integers(places.length);
  for (let row = 0; row < places.length; row++) ids[row] = places[row] - least;
  return membersOf({ ids, count: span }).rows;
}

function perform({ operator, inputs, work }: Job, arena: Allocator): { batches: Batch[]; dropped: number } {
  // A typed-in table has no input.
  const batches = inputs.at(0)?.batches ?? [];
  switch (work.kind) {
    case "deal":
      return { batches, dropped: 0 };
    case "whole": {
      if (work.arePartials) return { batches: [mergePartials(operator, batches)], dropped: 0 };
      const wholes = inputs.map((input, index) => stacked(input.batches, operator.inputSchemas[index], arena));
      return { batches: [runBlocking(operator, wholes)], dropped: 0 };
    }
    case "partition": {
      const made = runPartition(operator, inputs, work.arePartials, arena);
      const kept = work.top ? keepTopCandidates(work.top, made) : made;
      return { batches: [work.keepsPlaces ? kept : withoutPlaces(kept)], dropped: made.length - kept.length };
    }
    case "order": {
      const all = stacked(batches, [], arena);
      return { batches: [takeRows(withoutPlaces(all), placeOrder(all, arena))], dropped: 0 };
    }
  }
}

/** It changes the places of the batches that it is given. */
export function runJob(job: Job): JobResult {
  for (const { batches, offsets } of job.inputs) offsets.forEach((offset, at) => shift(placesOf(batches[at]), offset));
  return withArena((arena) => {
    const { batches, dropped } = perform(job, arena);
    if (job.dealing === null || rowCount(batches) < Math.max(1, job.dealing.leastRows))
      return { batches: batches.map(compactBatch), isPartitioned: false, dropped };
    return { batches: partition(batches, job.dealing.partitioning), isPartitioned: true, dropped };
  });
}
