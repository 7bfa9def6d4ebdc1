import { BOOLEAN, type DataType, FLOAT64, INT64, isNested, NULL, type TypeKind } from "../../table/types";
import {
  ARGUMENT_WIDTH,
  choice,
  definer,
  expression,
  expressions,
  fixed,
  flag,
  FULL_WIDTH,
  keyword,
  MAY_OVERFLOW,
  type MayFail,
  NEVER_FAILS,
  NONE,
  option,
} from "./define";
import { resolveNot } from "./operators";
import {
  anyType,
  blending,
  commonType,
  comparisonType,
  dataTypeOption,
  describeType,
  giving,
  isOrdered,
  keeping,
  mismatch,
  ordering,
  overloaded,
  type Resolve,
  uniform,
} from "./signatures";
import { castMayFail, conversionOf, TYPE_RULES } from "./type-rules";

const define = definer("general", "row");

export const FILL_STRATEGIES = ["forward", "backward", "min", "max", "mean", "zero", "one"] as const;

export function canCast(from: DataType, to: DataType): boolean {
  return conversionOf(from, to) !== undefined;
}

const strictCastMayFail: MayFail = ({ type, args, options }) =>
  options.strict === true && castMayFail(args[0].type, type);

const OTHER_WAYS_FROM_TEXT = new Map<TypeKind, string>([
  ["Boolean", 'compare it instead, as in == "true"'],
  ["Time", "read it with str.to_time"],
  ["List", "cut it up with str.split"],
]);

const resolveCast: Resolve = (types, options) => {
  const [from] = types;
  const to = dataTypeOption(options.dtype);
  if (to === undefined) return "needs a type, such as pl.Int64";
  if (canCast(from, to)) return { inputs: types, output: to };
  const way = from.kind === "String" ? OTHER_WAYS_FROM_TEXT.get(to.kind) : undefined;
  return `cannot turn ${describeType(from)} into ${describeType(to)}${way ? `; ${way}` : ""}`;
};

const resolveExtreme: Resolve = (types) => {
  const common = commonType(types, comparisonType);
  return common && isOrdered(common) ? uniform(types, common) : mismatch("compare", types);
};

/** Whether a list of literals can stand for some values of the type. */
const isListable = (type: DataType): boolean => !isNested(type);

const NAN_TYPES: DataType[] = [INT64, FLOAT64, NULL];

export const GENERAL = {
  cast: define("cast", strictCastMayFail, FULL_WIDTH, {
    title: "Change type",
    help: "Converts to another type. A value that does not fit is an error, or null with strict=False.",
    example: 'pl.col("a").cast(pl.Float64)',
    parameters: [option("dtype", "dataType"), flag("strict", true), keyword(fixed("wrap_numerical", "False"))],
    resolve: resolveCast,
  }),
  is_null: define("is_null", NEVER_FAILS, FULL_WIDTH, {
    title: "is empty",
    help: "Whether the value is null.",
    example: 'pl.col("a").is_null()',
    resolve: overloaded(giving(BOOLEAN, anyType)),
  }),
  is_not_null: define("is_not_null", NEVER_FAILS, FULL_WIDTH, {
    title: "is not empty",
    help: "Whether there is a value.",
    example: 'pl.col("a").is_not_null()',
    resolve: overloaded(giving(BOOLEAN, anyType)),
  }),
  is_nan: define("is_nan", NEVER_FAILS, FULL_WIDTH, {
    title: "is not a number",
    help: "Whether the value is NaN, which is not the same as null.",
    example: 'pl.col("a").is_nan()',
    resolve: overloaded(giving(BOOLEAN, NAN_TYPES)),
  }),
  fill_null: define("fill_null", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Fill empty values",
    help: "Replaces nulls with a value, or by a strategy such as the value before.",
    example: 'pl.col("a").fill_null(0)',
    parameters: [
      expression("value", "literal", NONE),
      choice("strategy", FILL_STRATEGIES, null),
      option("limit", "integer", null),
    ],
    resolve: blending("mix"),
  }),
  fill_nan: define("fill_nan", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Fill NaN",
    help: "Replaces NaN with a value, or with null for None.",
    example: 'pl.col("a").fill_nan(0)',
    parameters: [expression("value", "literal")],
    resolve: (types, options) => {
      const receiver = overloaded(keeping(NAN_TYPES))([types[0]], options);
      return typeof receiver === "string" ? receiver : blending("mix")(types, options);
    },
  }),
  is_in: define("is_in", NEVER_FAILS, FULL_WIDTH, {
    title: "is one of",
    help: "Whether the value is in a list.",
    example: 'pl.col("city").is_in(["Oslo", "Lima"])',
    parameters: [option("other", "literals"), flag("nulls_equal", false)],
    resolve: overloaded(giving(BOOLEAN, isListable)),
  }),
  is_between: define("is_between", NEVER_FAILS, FULL_WIDTH, {
    title: "is between",
    help: "Whether the value lies between two bounds, both included unless closed says otherwise.",
    example: 'pl.col("a").is_between(1, 5)',
    parameters: [
      expression("lower_bound", "column"),
      expression("upper_bound", "column"),
      choice("closed", ["both", "left", "right", "none"], "both"),
    ],
    resolve: ordering,
  }),
  not_: define("not_", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Opposite",
    help: "Swaps true and false, as ~ does.",
    example: 'pl.col("paid").not_()',
    resolve: resolveNot,
  }),
  replace: define("replace", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Replace values",
    help: "Swaps whole values for others of the same type, and keeps the rest.",
    example: 'pl.col("city").replace({"lima": "Lima"})',
    parameters: [option("old", "literals"), option("new", "literals"), keyword(fixed("return_dtype", "None"))],
    resolve: overloaded(keeping(isListable)),
  }),
  "pl.coalesce": define("pl.coalesce", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "First with a value",
    help: "The first of its arguments that is not null.",
    example: 'pl.coalesce("a", "b", 0)',
    parameters: [expressions("exprs"), keyword(fixed("eager", "False"))],
    resolve: blending("mix"),
  }),
  "pl.sum_horizontal": define("pl.sum_horizontal", MAY_OVERFLOW, ARGUMENT_WIDTH, {
    title: "Sum across columns",
    help: "Adds its arguments within each row, skipping nulls.",
    example: 'pl.sum_horizontal("a", "b")',
    parameters: [expressions("exprs"), flag("ignore_nulls", true)],
    resolve: (types) => {
      const common = commonType(types);
      const sum = common?.kind === "String" ? common : common && TYPE_RULES[common.kind].sum;
      return sum ? uniform(types, sum) : mismatch("add", types);
    },
  }),
  "pl.min_horizontal": define("pl.min_horizontal", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Smallest across columns",
    help: "The smallest of its arguments within each row, skipping nulls.",
    example: 'pl.min_horizontal("a", "b")',
    parameters: [expressions("exprs")],
    resolve: resolveExtreme,
  }),
  "pl.max_horizontal": define("pl.max_horizontal", NEVER_FAILS, ARGUMENT_WIDTH, {
    title: "Largest across columns",
    help: "The largest of its arguments within each row, skipping nulls.",
    example: 'pl.max_horizontal("a", "b")',
    parameters: [expressions("exprs")],
    resolve: resolveExtreme,
  }),
};
