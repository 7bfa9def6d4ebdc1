import { BOOLEAN, DATETIME, DURATION, FLOAT64, INT64, NULL, SCALAR_TYPES } from "../../table/types";
import { choice, definer, expression, expressions, flag, option } from "./define";
import { AS_FLOAT, giving, keeping, overloaded, type Overloads } from "./signatures";

const define = definer("aggregate", "aggregate");

export const INTERPOLATIONS = ["nearest", "higher", "lower", "midpoint", "linear", "equiprobable"] as const;

const counting = overloaded(giving(INT64));
const picking = overloaded(keeping(...SCALAR_TYPES));
const truth = overloaded({ Boolean: BOOLEAN, Null: [BOOLEAN, BOOLEAN] });

export const AVERAGES: Overloads = { ...AS_FLOAT, Date: [DATETIME, DATETIME], ...keeping(DATETIME, DURATION) };

export const AGGREGATES = {
  "pl.len": define("pl.len", {
    title: "Number of rows",
    help: "Counts rows.",
    example: "pl.len()",
    resolve: () => ({ inputs: [], output: INT64 }),
  }),
  len: define("len", {
    title: "Length",
    help: "Counts values, nulls included.",
    example: 'pl.col("a").len()',
    resolve: counting,
  }),
  count: define("count", {
    title: "Count",
    help: "Counts the values that are not null.",
    example: 'pl.col("a").count()',
    resolve: counting,
  }),
  null_count: define("null_count", {
    title: "Count of empty values",
    help: "Counts nulls.",
    example: 'pl.col("a").null_count()',
    resolve: counting,
  }),
  sum: define("sum", {
    title: "Sum",
    help: "Adds the values, or counts the true ones. The sum of no values is 0.",
    example: 'pl.col("qty").sum()',
    resolve: overloaded({ ...keeping(INT64, FLOAT64, DURATION, NULL), Boolean: [INT64, INT64] }),
  }),
  mean: define("mean", {
    title: "Average",
    help: "The mean of the values that are not null.",
    example: 'pl.col("price").mean()',
    resolve: overloaded(AVERAGES),
  }),
  min: define("min", {
    title: "Smallest",
    help: "The smallest value, skipping nulls and NaN.",
    example: 'pl.col("price").min()',
    resolve: picking,
  }),
  max: define("max", {
    title: "Largest",
    help: "The largest value, skipping nulls and NaN.",
    example: 'pl.col("price").max()',
    resolve: picking,
  }),
  median: define("median", {
    title: "Median",
    help: "The middle value, or halfway between the middle two.",
    example: 'pl.col("price").median()',
    resolve: overloaded(AVERAGES),
  }),
  quantile: define("quantile", {
    title: "Quantile",
    help: "The value at a share of the way through the sorted values, the nearest one by default.",
    example: 'pl.col("price").quantile(0.9)',
    parameters: [expression("quantile", "column"), choice("interpolation", INTERPOLATIONS, "nearest")],
    resolve: overloaded(AVERAGES, FLOAT64),
  }),
  std: define("std", {
    title: "Standard deviation",
    help: "The standard deviation, of a sample unless ddof is 0.",
    example: 'pl.col("price").std()',
    parameters: [option("ddof", "integer", 1)],
    resolve: overloaded({ ...AS_FLOAT, Duration: DURATION }),
  }),
  var: define("var", {
    title: "Variance",
    help: "The variance, of a sample unless ddof is 0.",
    example: 'pl.col("price").var()',
    parameters: [option("ddof", "integer", 1)],
    resolve: overloaded(AS_FLOAT),
  }),
  n_unique: define("n_unique", {
    title: "Count of different values",
    help: "Counts different values; null is one of them.",
    example: 'pl.col("city").n_unique()',
    resolve: counting,
  }),
  first: define("first", {
    title: "First",
    help: "The first value, null or not.",
    example: 'pl.col("a").first()',
    parameters: [flag("ignore_nulls", false)],
    resolve: picking,
  }),
  last: define("last", {
    title: "Last",
    help: "The last value, null or not.",
    example: 'pl.col("a").last()',
    parameters: [flag("ignore_nulls", false)],
    resolve: picking,
  }),
  any: define("any", {
    title: "Any true",
    help: "Whether some value is true.",
    example: 'pl.col("paid").any()',
    parameters: [flag("ignore_nulls", true)],
    resolve: truth,
  }),
  all: define("all", {
    title: "All true",
    help: "Whether no value is false.",
    example: 'pl.col("paid").all()',
    parameters: [flag("ignore_nulls", true)],
    resolve: truth,
  }),
  filter: definer("aggregate", "window")("filter", {
    title: "Only where",
    help: "Keeps the values where a condition holds, for the aggregate that follows.",
    example: 'pl.col("qty").filter(pl.col("paid")).sum()',
    parameters: [expressions("predicates")],
    resolve: overloaded(keeping(...SCALAR_TYPES), BOOLEAN),
  }),
};
