import { type Allocator, HEAP, isInArena, prefaulted, withArena } from "../../table/allocator";
import type { Column } from "../../table/column";
import { rowRange } from "../../table/take";
import { Grouper } from "./grouper";

/** Which of `count` groups each row is in. */
export interface Groups {
  ids: Int32Array;
  count: number;
}

/** Group `g` has `rows[starts[g] .. starts[g + 1]]`, in their order. */
export interface Members {
  rows: Int32Array;
  starts: Int32Array;
}

export function oneGroup(length: number): Groups {
  return { ids: new Int32Array(length), count: 1 };
}

export function groupPerRow(length: number): Groups {
  return { ids: rowRange(0, length), count: length };
}

/** Assigns ids. Only they outlive the call, so even without an arena the codes and hashes go in scratch memory. */
export function idsIn(grouper: Grouper, keys: Column[], length: number, allocator: Allocator = HEAP): Int32Array {
  if (allocator !== HEAP) return grouper.assign(keys, length, allocator);
  return withArena((arena) => {
    const ids = grouper.assign(keys, length, arena);
    return isInArena(ids) ? ids.slice() : ids;
  });
}

export function groupRows(keys: Column[], length: number): Groups {
  const grouper = new Grouper();
  const ids = idsIn(grouper, keys, length);
  return { ids, count: grouper.count };
}

export function groupSizes({ ids, count }: Groups): Int32Array {
  const sizes = prefaulted(new Int32Array(count));
  for (let row = 0; row < ids.length; row++) sizes[ids[row]]++;
  return sizes;
}

/** Where each group would start if the rows were sorted by group, and last where they end. */
export function startsOf({ ids, count }: Groups): Int32Array {
  const starts = groupSizes({ ids, count: count + 1 });
  for (let group = 0, start = 0; group <= count; group++) {
    const size = starts[group];
    starts[group] = start;
    start += size;
  }
  return starts;
}

export function membersOf(groups: Groups): Members {
  const { ids } = groups;
  const starts = startsOf(groups);
  const next = starts.slice();
  const rows = new Int32Array(ids.length);
  for (let row = 0; row < ids.length; row++) rows[next[ids[row]]++] = row;
  return { rows, starts };
}

function listFirsts(ids: Int32Array, known: number, rows: Int32Array): Int32Array {
  // Branch-free: every row is written, and the position advances only at a group's first row.
  for (let row = 0, at = 0; at < rows.length && row < ids.length; row++) {
    rows[at] = row;
    at += +(ids[row] === known + at);
  }
  return rows;
}

/** The rows at which the groups numbered `known` and up first appear. */
export function firstRows({ ids, count }: Groups, known = 0): Int32Array {
  return listFirsts(ids, known, new Int32Array(count - known));
}
