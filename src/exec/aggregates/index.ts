import { type AggregateName, isAggregateName } from "../../plan/functions";
import type { BoundCall } from "../../plan/plan";
import type { Column } from "../../table/column";
import { type DataType, isHeldAs } from "../../table/types";
import { numberType } from "../kernels/kernel";
import type { Groups } from "../keys/groups";
import type { Accumulator } from "./accumulator";
import { countUnique, type Holistic, joinText, onlyValue, quantile } from "./holistic";
import { atEnd, extreme, NumberExtreme, Pick, Search } from "./picks";
import { Count, FloatSum, Mean, Variance, IntegerSum } from "./sums";

function extremeOf(type: DataType, sign: number): Accumulator {
  return isHeldAs(type, "number") ? new NumberExtreme(type, sign) : new Pick(type, extreme(sign));
}

const AGGREGATORS: Record<AggregateName, (call: BoundCall) => Accumulator | Holistic> = {
  "pl.len": () => new Count("rows"),
  len: () => new Count("rows"),
  count: () => new Count("values"),
  null_count: () => new Count("nulls"),
  sum: ({ type }) => (type.kind === "Float64" ? new FloatSum() : new IntegerSum(numberType(type))),
  mean: ({ type }) => new Mean(numberType(type)),
  min: ({ type }) => extremeOf(type, -1),
  max: ({ type }) => extremeOf(type, 1),
  median: quantile,
  quantile,
  std: ({ type, options }) => new Variance(numberType(type), Number(options.ddof), true),
  var: ({ type, options }) => new Variance(numberType(type), Number(options.ddof), false),
  n_unique: () => countUnique,
  first: ({ type, options }) =>
    options.single ? onlyValue : new Pick(type, atEnd("first", options.ignore_nulls === true)),
  last: ({ type, options }) => new Pick(type, atEnd("last", options.ignore_nulls === true)),
  any: ({ options }) => new Search(true, options.ignore_nulls === true),
  all: ({ options }) => new Search(false, options.ignore_nulls === true),
  "str.join": joinText,
};

function aggregatorFor(call: BoundCall): Accumulator | Holistic {
  if (!isAggregateName(call.fn)) throw new TypeError(`${call.fn} is not an aggregate.`);
  return AGGREGATORS[call.fn](call);
}

/** Null for an aggregate that cannot be worked out in parts. */
export function accumulatorFor(call: BoundCall): Accumulator | null {
  const aggregator = aggregatorFor(call);
  return typeof aggregator === "function" ? null : aggregator;
}

/** One value for each group. */
export function aggregate(call: BoundCall, values: Column, groups: Groups): Column {
  const aggregator = aggregatorFor(call);
  if (typeof aggregator === "function") return aggregator(values, groups);
  aggregator.add(values, groups);
  return aggregator.result(groups.count);
}
