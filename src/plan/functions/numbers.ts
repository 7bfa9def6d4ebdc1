import { DURATION, FLOAT64, INT64, isNumeric, isTemporal, sameType } from "../../table/types";
import {
  ARGUMENT_WIDTH,
  choice,
  definer,
  expression,
  FULL_WIDTH,
  MAY_OVERFLOW,
  NEVER_FAILS,
  NONE,
  option,
} from "./define";
import { resolvePower } from "./operators";
import { AS_FLOAT, isDateLike, keeping, mismatch, overloaded, type Resolve, uniform } from "./signatures";

const define = definer("number", "row");
const sameNumber = overloaded(keeping([INT64, FLOAT64]));

const resolveClip: Resolve = (types) => {
  const [receiver, ...bounds] = types;
  const fits = bounds.every(
    (bound) =>
      sameType(bound, receiver) ||
      bound.kind === "Null" ||
      (isNumeric(bound) && isNumeric(receiver)) ||
      (isDateLike(bound) && isDateLike(receiver)),
  );
  return fits && (isNumeric(receiver) || isTemporal(receiver)) ? uniform(types, receiver) : mismatch("clip", types);
};

export const NUMBERS = {
  abs: define("abs", MAY_OVERFLOW, ARGUMENT_WIDTH, {
    title: "Absolute value",
    help: "The value without its sign.",
    example: 'pl.col("a").abs()',
    resolve: overloaded(keeping([INT64, FLOAT64, DURATION])),
  }),
  round: define("round", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Round",
    help: "Rounds to some decimals; a half goes to the even neighbour unless mode says otherwise.",
    example: 'pl.col("price").round(2)',
    parameters: [
      option("decimals", "integer", 0),
      choice("mode", ["half_to_even", "half_away_from_zero"], "half_to_even"),
    ],
    resolve: (types, options) =>
      Number(options.decimals) < 0 ? "needs 0 or more decimals" : sameNumber(types, options),
  }),
  floor: define("floor", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Round down",
    help: "The nearest whole number at or below.",
    example: 'pl.col("price").floor()',
    resolve: sameNumber,
  }),
  ceil: define("ceil", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Round up",
    help: "The nearest whole number at or above.",
    example: 'pl.col("price").ceil()',
    resolve: sameNumber,
  }),
  sqrt: define("sqrt", NEVER_FAILS, FULL_WIDTH, {
    title: "Square root",
    help: "The square root; NaN below zero.",
    example: 'pl.col("a").sqrt()',
    resolve: overloaded(AS_FLOAT),
  }),
  log: define("log", NEVER_FAILS, FULL_WIDTH, {
    title: "Logarithm",
    help: "The logarithm, natural unless a base is given.",
    example: 'pl.col("a").log(10)',
    parameters: [expression("base", "column", { type: "Float64", value: Math.E })],
    resolve: overloaded(AS_FLOAT, FLOAT64),
  }),
  exp: define("exp", NEVER_FAILS, FULL_WIDTH, {
    title: "Exponential",
    help: "e to the power of the value.",
    example: 'pl.col("a").exp()',
    resolve: overloaded(AS_FLOAT),
  }),
  pow: define("pow", MAY_OVERFLOW, ARGUMENT_WIDTH, {
    title: "Power",
    help: "Raises to a power, as ** does.",
    example: 'pl.col("a").pow(2)',
    parameters: [expression("exponent", "column")],
    resolve: resolvePower,
  }),
  clip: define("clip", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Keep within bounds",
    help: "Moves a value outside the bounds to the nearer one.",
    example: 'pl.col("a").clip(0, 100)',
    parameters: [expression("lower_bound", "column", NONE), expression("upper_bound", "column", NONE)],
    resolve: resolveClip,
  }),
};
