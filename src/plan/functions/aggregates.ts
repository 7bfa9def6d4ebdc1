import { BOOLEAN, DURATION, FLOAT64, INT64, NULL } from "../../table/types";
import {
  ARGUMENT_WIDTH,
  choice,
  definer,
  expression,
  expressions,
  flag,
  FULL_WIDTH,
  MAY_OVERFLOW,
  NARROW,
  NEVER_FAILS,
  option,
} from "./define";
import { anyType, AS_FLOAT, castingTo, firstOf, giving, keeping, overloaded, workingIn } from "./signatures";

const define = definer("aggregate", "aggregate");

export const INTERPOLATIONS = ["nearest", "higher", "lower", "midpoint", "linear", "equiprobable"] as const;

const counting = overloaded(giving(INT64, anyType));
const picking = overloaded(keeping(anyType));
const truth = overloaded(castingTo(BOOLEAN, [BOOLEAN, NULL]));

export const AGGREGATES = {
  "pl.len": define("pl.len", NEVER_FAILS, NARROW, {
    title: "Number of rows",
    help: "Counts rows.",
    example: "pl.len()",
    resolve: () => ({ inputs: [], output: INT64 }),
  }),
  len: define("len", NEVER_FAILS, NARROW, {
    title: "Length",
    help: "Counts values, nulls included.",
    example: 'pl.col("a").len()',
    resolve: counting,
  }),
  count: define("count", NEVER_FAILS, NARROW, {
    title: "Count",
    help: "Counts the values that are not null.",
    example: 'pl.col("a").count()',
    resolve: counting,
  }),
  null_count: define("null_count", NEVER_FAILS, NARROW, {
    title: "Count of empty values",
    help: "Counts nulls.",
    example: 'pl.col("a").null_count()',
    resolve: counting,
  }),
  sum: define("sum", MAY_OVERFLOW, ARGUMENT_WIDTH, {
    title: "Sum",
    help: "Adds the values, or counts the true ones. The sum of no values is 0.",
    example: 'pl.col("qty").sum()',
    resolve: overloaded(workingIn("sum")),
  }),
  mean: define("mean", NEVER_FAILS, FULL_WIDTH, {
    title: "Average",
    help: "The mean of the values that are not null.",
    example: 'pl.col("price").mean()',
    resolve: overloaded(workingIn("average")),
  }),
  min: define("min", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Smallest",
    help: "The smallest value, skipping nulls and NaN.",
    example: 'pl.col("price").min()',
    resolve: picking,
  }),
  max: define("max", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Largest",
    help: "The largest value, skipping nulls and NaN.",
    example: 'pl.col("price").max()',
    resolve: picking,
  }),
  median: define("median", NEVER_FAILS, FULL_WIDTH, {
    title: "Median",
    help: "The middle value, or halfway between the middle two.",
    example: 'pl.col("price").median()',
    resolve: overloaded(workingIn("average")),
  }),
  quantile: define("quantile", NEVER_FAILS, FULL_WIDTH, {
    title: "Quantile",
    help: "The value at a share of the way through the sorted values, the nearest one by default.",
    example: 'pl.col("price").quantile(0.9)',
    parameters: [expression("quantile", "column"), choice("interpolation", INTERPOLATIONS, "nearest")],
    resolve: overloaded(workingIn("average"), FLOAT64),
  }),
  std: define("std", NEVER_FAILS, FULL_WIDTH, {
    title: "Standard deviation",
    help: "The standard deviation, of a sample unless ddof is 0.",
    example: 'pl.col("price").std()',
    parameters: [option("ddof", "integer", 1)],
    resolve: overloaded(firstOf(AS_FLOAT, keeping([DURATION]))),
  }),
  var: define("var", NEVER_FAILS, FULL_WIDTH, {
    title: "Variance",
    help: "The variance, of a sample unless ddof is 0.",
    example: 'pl.col("price").var()',
    parameters: [option("ddof", "integer", 1)],
    resolve: overloaded(AS_FLOAT),
  }),
  n_unique: define("n_unique", NEVER_FAILS, NARROW, {
    title: "Count of different values",
    help: "Counts different values; null is one of them.",
    example: 'pl.col("city").n_unique()',
    resolve: counting,
  }),
  first: define("first", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "First",
    help: "The first value, null or not.",
    example: 'pl.col("a").first()',
    parameters: [flag("ignore_nulls", false)],
    resolve: picking,
  }),
  last: define("last", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Last",
    help: "The last value, null or not.",
    example: 'pl.col("a").last()',
    parameters: [flag("ignore_nulls", false)],
    resolve: picking,
  }),
  any: define("any", NEVER_FAILS, FULL_WIDTH, {
    title: "Any true",
    help: "Whether some value is true.",
    example: 'pl.col("paid").any()',
    parameters: [flag("ignore_nulls", true)],
    resolve: truth,
  }),
  all: define("all", NEVER_FAILS, FULL_WIDTH, {
    title: "All true",
    help: "Whether no value is false.",
    example: 'pl.col("paid").all()',
    parameters: [flag("ignore_nulls", true)],
    resolve: truth,
  }),
  filter: definer("aggregate", "window")("filter", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Only where",
    help: "Keeps the values where a condition holds, for the aggregate that follows.",
    example: 'pl.col("qty").filter(pl.col("paid")).sum()',
    parameters: [expressions("predicates")],
    resolve: overloaded(keeping(anyType), BOOLEAN),
  }),
};
