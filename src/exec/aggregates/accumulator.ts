import { prefaulted } from "../../table/allocator";
import type { Column } from "../../table/column";
import type { Groups } from "../keys/groups";

/** Works out one aggregate for each group, a batch at a time. The number of groups never falls. */
export interface Accumulator {
  /** The values and ids may be in an arena. */
  add(values: Column, groups: Groups): void;
  /** Merges the `state` of an accumulator that saw later rows. */
  merge(state: Column[], groups: Groups): void;
  /** Always `stateWidth` columns, with a row for each group. */
  state(count: number): Column[];
  /** A fast path for the state when each of these values is a group of its own. */
  stateOfEach?(values: Column): Column[];
  readonly stateWidth: number;
  result(count: number): Column;
}

/** The same values, in an array of at least `length`. */
export function grown(values: Float64Array, length: number): Float64Array {
  if (values.length >= length) return values;
  const larger = prefaulted(new Float64Array(Math.max(length, values.length * 2)));
  larger.set(values);
  return larger;
}
