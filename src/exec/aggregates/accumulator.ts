import { touched } from "../../table/allocator";
import type { Column } from "../../table/column";
import type { Groups } from "../keys/groups";

/** Works out one aggregate for each group, a batch at a time. The number of groups never falls. */
export interface Accumulator {
  /** The values and ids may lie in scratch room. */
  add(values: Column, groups: Groups): void;
  /** Takes in what `state` gave for later rows. */
  merge(state: Column[], groups: Groups): void;
  /** Always `stateWidth` columns, with a row for each group. */
  state(count: number): Column[];
  /** A short cut to the state of groups that have one of these values each. */
  stateOfEach?(values: Column): Column[];
  readonly stateWidth: number;
  result(count: number): Column;
}

/** The same values, with room for at least `length`. */
export function grown(values: Float64Array, length: number): Float64Array {
  if (values.length >= length) return values;
  const larger = touched(new Float64Array(Math.max(length, values.length * 2)));
  larger.set(values);
  return larger;
}
