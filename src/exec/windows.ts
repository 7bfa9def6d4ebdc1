import type { WindowName } from "../plan/functions";
import { literalValue } from "../plan/literal";
import type { BoundCall } from "../plan/plan";
import { columnFromValues } from "../table/build";
import { type Column, isValid, numberColumn, wideValues } from "../table/column";
import { takeOrNull } from "../table/take";
import { integerValue, isInt64, typeName, type Value } from "../table/types";
import { statistic } from "./aggregates/sums";
import { subtract } from "./kernels/arithmetic";
import { chooseWhere } from "./kernels/choose";
import { beats, comparator } from "./kernels/compare";
import { areSafe, floatsOf, mapNumbers, numberType, overflow } from "./kernels/kernel";
import { type Groups, membersOf, startsOf } from "./keys/groups";
import { sortedRows } from "./sort/order";

/** The first argument has a value for every row; any other may be a single value. */
export type WindowKernel = (args: Column[], groups: Groups, call: BoundCall) => Column;

function eachGroup(groups: Groups, visit: (rows: Int32Array) => void): void {
  const { rows, starts } = membersOf(groups);
  for (let group = 0; group < groups.count; group++) visit(rows.subarray(starts[group], starts[group + 1]));
}

function exactSum(sum: bigint): Value {
  if (!isInt64(sum)) throw overflow(`the sum ${sum}`);
  return integerValue(sum);
}

/** A whole-number column as 64-bit integers. */
function integersOf(column: Column): BigInt64Array {
  if (column.layout !== "number" && column.layout !== "wide")
    throw new TypeError(`${typeName(column.type)} is not a number.`);
  return wideValues(column);
}

const cumSum: WindowKernel = ([input], { ids, count }, { type, options }) => {
  const [first, step] = options.reverse ? [input.length - 1, -1] : [0, 1];
  if (input.layout === "number") {
    const [totals, sums] = [new Float64Array(count), new Float64Array(input.length)];
    for (let row = first; row >= 0 && row < sums.length; row += step) {
      if (isValid(input, row)) sums[row] = totals[ids[row]] += input.values[row];
    }
    if (type.kind === "Float64" || areSafe(sums)) return numberColumn(input.type, sums, input.validity);
  }
  const integers = integersOf(input);
  const totals = Array.from({ length: count }, () => 0n);
  const sums = Array.from(ids, (): Value => null);
  for (let row = first; row >= 0 && row < sums.length; row += step) {
    if (isValid(input, row)) sums[row] = exactSum((totals[ids[row]] += integers[row]));
  }
  return columnFromValues(type, sums);
};

function cumExtreme(sign: number): WindowKernel {
  return ([input], { ids, count }, { options }) => {
    const [first, step] = options.reverse ? [input.length - 1, -1] : [0, 1];
    const wins = beats(input, input, sign);
    const best = new Int32Array(count).fill(-1);
    const sources = new Int32Array(input.length).fill(-1);
    for (let row = first; row >= 0 && row < sources.length; row += step) {
      if (!isValid(input, row)) continue;
      if (best[ids[row]] < 0 || wins(row, best[ids[row]])) best[ids[row]] = row;
      sources[row] = best[ids[row]];
    }
    return takeOrNull(input, sources);
  };
}

export const fillFromNeighbours: WindowKernel = ([input], { ids, count }, { options }) => {
  const [first, step] = options.strategy === "backward" ? [input.length - 1, -1] : [0, 1];
  const limit = options.limit === null ? Infinity : Number(options.limit);
  const [last, gaps] = [new Int32Array(count).fill(-1), new Int32Array(count)];
  const sources = new Int32Array(input.length);
  for (let row = first; row >= 0 && row < sources.length; row += step) {
    const group = ids[row];
    if (isValid(input, row)) [last[group], gaps[group]] = [row, 0];
    else gaps[group]++;
    sources[row] = gaps[group] <= limit ? last[group] : -1;
  }
  return takeOrNull(input, sources);
};

function shiftedRows(groups: Groups, by: number): Int32Array {
  const { rows, starts } = membersOf(groups);
  const sources = new Int32Array(rows.length);
  for (let group = 0; group < groups.count; group++) {
    const [start, end] = [starts[group], starts[group + 1]];
    for (let i = start; i < end; i++) sources[rows[i]] = i - by >= start && i - by < end ? rows[i - by] : -1;
  }
  return sources;
}

const shift: WindowKernel = ([input, filler], groups, { options }) => {
  const sources = shiftedRows(groups, Number(options.n));
  return chooseWhere(takeOrNull(input, sources), filler, input.length, (row) => sources[row] >= 0);
};

const diff: WindowKernel = ([input], groups, call) =>
  subtract(call)([input, takeOrNull(input, shiftedRows(groups, Number(call.options.n)))], input.length);

function countAlong(order: Int32Array, starts: Int32Array, ranks: Float64Array): void {
  for (let group = 0; group + 1 < starts.length; group++)
    for (let i = starts[group], rank = 1; i < starts[group + 1]; i++) ranks[order[i]] = rank++;
}

const rank: WindowKernel = ([input], groups, { type, options: { method, descending } }) => {
  const order = sortedRows([{ column: input, descending: descending === true, nullsLast: true }], input.length, groups);
  const starts = startsOf(groups);
  const ranks = new Float64Array(input.length);
  const result = numberColumn(numberType(type), ranks, input.validity);
  if (method === "ordinal") {
    countAlong(order, starts, ranks);
    return result;
  }
  const compare = comparator(input, input);
  for (let group = 0; group < groups.count; group++) {
    const [base, last] = [starts[group], starts[group + 1]];
    for (
      let start = base, end = base + 1, dense = 1;
      start < last && isValid(input, order[start]);
      start = end++, dense++
    ) {
      while (end < last && isValid(input, order[end]) && compare(order[start], order[end]) === 0) end++;
      const least = start - base + 1;
      const most = end - base;
      const shared =
        method === "dense" ? dense : method === "min" ? least : method === "max" ? most : (least + most) / 2;
      for (let i = start; i < end; i++) ranks[order[i]] = shared;
    }
  }
  return result;
};

interface Frame {
  size: number;
  /** How many of a window's rows come before its own. */
  before: number;
}

/**
 * Keeps prefix and suffix sums within blocks of the window's size. A window is the sum of two, so nothing is
 * subtracted.
 */
function windowSums(values: Float64Array, groups: Groups, { size, before }: Frame): Float64Array {
  const [sums, fromStart, toEnd] = [0, 0, 0].map(() => new Float64Array(values.length));
  eachGroup(groups, (rows) => {
    const last = rows.length - 1;
    for (let i = 0; i <= last; i++) fromStart[i] = values[rows[i]] + (i % size === 0 ? 0 : fromStart[i - 1]);
    for (let i = last; i >= 0; i--)
      toEnd[i] = values[rows[i]] + (i === last || (i + 1) % size === 0 ? 0 : toEnd[i + 1]);
    for (let i = 0; i <= last; i++) {
      const left = Math.max(0, i - before);
      const right = Math.min(last, i - before + size - 1);
      const oneBlock = Math.floor(left / size) === Math.floor(right / size);
      sums[rows[i]] = !oneBlock ? toEnd[left] + fromStart[right] : left % size === 0 ? fromStart[right] : toEnd[left];
    }
  });
  return sums;
}

function weightedSums(values: Float64Array, groups: Groups, { before }: Frame, weights: number[]): Float64Array {
  const sums = new Float64Array(values.length);
  eachGroup(groups, (rows) =>
    rows.forEach((row, i) => {
      const end = Math.min(weights.length, rows.length - i + before);
      for (let k = Math.max(0, before - i); k < end; k++) sums[row] += weights[k] * values[rows[i - before + k]];
    }),
  );
  return sums;
}

function exactWindowSums(
  input: Column,
  groups: Groups,
  { size, before }: Frame,
  isFull: (row: number) => boolean,
): Column {
  const integers = integersOf(input);
  const sums = Array.from(groups.ids, (): Value => null);
  eachGroup(groups, (rows) => {
    const totals = [0n];
    rows.forEach((row, i) => totals.push(totals[i] + (isValid(input, row) ? integers[row] : 0n)));
    rows.forEach((row, i) => {
      if (isFull(row))
        sums[row] = exactSum(totals[Math.min(rows.length, i - before + size)] - totals[Math.max(0, i - before)]);
    });
  });
  return columnFromValues(input.type, sums);
}

const rolling: WindowKernel = ([input], groups, { fn, type, options }) => {
  const size = Number(options.window_size);
  const frame = { size, before: options.center ? Math.floor(size / 2) : size - 1 };
  const present = mapNumbers(floatsOf(input), (_, row) => Number(isValid(input, row)));
  const values = mapNumbers(floatsOf(input), (value, row) => (present[row] === 1 ? value : 0));
  const counts = windowSums(present, groups, frame);
  const least = Math.max(Number(options.min_samples ?? size), fn === "rolling_mean" ? 1 : 0);
  const isFull = (row: number): boolean => counts[row] >= least;
  if (type.kind === "Int64" && !areSafe(mapNumbers(values, (value) => value * size)))
    return exactWindowSums(input, groups, frame, isFull);
  const weights = Array.isArray(options.weights) ? options.weights.map((weight) => Number(literalValue(weight))) : null;
  const sums = weights === null ? windowSums(values, groups, frame) : weightedSums(values, groups, frame, weights);
  if (fn === "rolling_sum") return statistic(numberType(type), sums, isFull);
  const divisors = weights === null ? counts : weightedSums(present, groups, frame, weights);
  const means = mapNumbers(sums, (sum, row) => sum / divisors[row]);
  return statistic(numberType(type), means, isFull);
};

export const WINDOW_KERNELS: Record<WindowName, WindowKernel> = {
  cum_sum: cumSum,
  cum_min: cumExtreme(-1),
  cum_max: cumExtreme(1),
  shift,
  diff,
  rank,
  rolling_mean: rolling,
  rolling_sum: rolling,
};
