import { BOOLEAN, FLOAT64, INT64, isNumeric } from "../../table/types";
import {
  ARGUMENT_WIDTH,
  choice,
  definer,
  expression,
  fixed,
  flag,
  FULL_WIDTH,
  keyword,
  MAY_OVERFLOW,
  NARROW,
  NEVER_FAILS,
  NONE,
  option,
} from "./define";
import {
  blending,
  castingTo,
  isOrdered,
  keeping,
  type Overload,
  overloaded,
  type Resolve,
  workingIn,
} from "./signatures";
import { TYPE_RULES } from "./type-rules";

const define = definer("window", "window");

const ordered = overloaded(keeping(isOrdered));

const differing: Overload = (type) => {
  const { difference } = TYPE_RULES[type.kind];
  return difference && [type, difference];
};

const ROLLING_PARAMETERS = [
  option("window_size", "integer"),
  option("weights", "literals", null),
  keyword(option("min_samples", "integer", null)),
  flag("center", false),
];

function rolling(overload: Overload): Resolve {
  return (types, options) => {
    const { window_size: size, min_samples: least, weights } = options;
    if (Number(size) < 1) return "needs a window_size of 1 or more";
    if (Number(least) < 0 || Number(least) > Number(size)) return "needs a min_samples from 0 to window_size";
    if (!Array.isArray(weights)) return overloaded(overload)(types, options);
    if (weights.some(({ type }) => type !== "Int64" && type !== "Float64") || weights.length !== size)
      return "needs one number as weight for each row of the window";
    return overloaded(castingTo(FLOAT64, isNumeric))(types, options);
  };
}

export const WINDOWS = {
  cum_sum: define("cum_sum", MAY_OVERFLOW, ARGUMENT_WIDTH, {
    title: "Running total",
    help: "The sum of the values so far; a null stays null.",
    example: 'pl.col("qty").cum_sum()',
    parameters: [flag("reverse", false)],
    resolve: overloaded(workingIn("sum", ({ kind }) => kind !== "Null")),
  }),
  cum_min: define("cum_min", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Running smallest",
    help: "The smallest value so far; a null stays null.",
    example: 'pl.col("price").cum_min()',
    parameters: [flag("reverse", false)],
    resolve: ordered,
  }),
  cum_max: define("cum_max", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Running largest",
    help: "The largest value so far; a null stays null.",
    example: 'pl.col("price").cum_max()',
    parameters: [flag("reverse", false)],
    resolve: ordered,
  }),
  shift: define("shift", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Previous value",
    help: "The value n rows before, or after for a negative n.",
    example: 'pl.col("price").shift(1)',
    parameters: [option("n", "integer", 1), keyword(expression("fill_value", "literal", NONE))],
    resolve: blending("mix"),
  }),
  diff: define("diff", MAY_OVERFLOW, ARGUMENT_WIDTH, {
    title: "Change from previous",
    help: "The value minus the one n rows before.",
    example: 'pl.col("price").diff()',
    parameters: [option("n", "integer", 1), fixed("null_behavior", '"ignore"')],
    resolve: overloaded(differing),
  }),
  rank: define("rank", NEVER_FAILS, NARROW, {
    title: "Rank",
    help: "The place of each value in sorted order, from 1; ties share their average unless method says otherwise.",
    example: 'pl.col("price").rank("dense", descending=True)',
    parameters: [
      choice("method", ["average", "min", "max", "dense", "ordinal"], "average"),
      flag("descending", false),
      keyword(fixed("seed", "None")),
    ],
    resolve: (types, { method }) => ({ inputs: types, output: method === "average" ? FLOAT64 : INT64 }),
  }),
  rolling_mean: define("rolling_mean", NEVER_FAILS, FULL_WIDTH, {
    title: "Moving average",
    help: "The mean of this row and those just before it; null until the window is full.",
    example: 'pl.col("price").rolling_mean(7)',
    parameters: ROLLING_PARAMETERS,
    resolve: rolling(workingIn("average")),
  }),
  rolling_sum: define("rolling_sum", MAY_OVERFLOW, ARGUMENT_WIDTH, {
    title: "Moving total",
    help: "The sum of this row and those just before it; null until the window is full.",
    example: 'pl.col("qty").rolling_sum(7)',
    parameters: ROLLING_PARAMETERS,
    resolve: rolling(workingIn("sum", [INT64, FLOAT64, BOOLEAN])),
  }),
};
