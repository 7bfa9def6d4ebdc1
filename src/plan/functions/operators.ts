import {
  BOOLEAN,
  type DataType,
  DATETIME,
  DURATION,
  FLOAT64,
  includesType,
  INT64,
  isNumeric,
  NULL,
  sameType,
  STRING,
} from "../../table/types";
import { ARGUMENT_WIDTH, MAY_OVERFLOW, type MayFail, NEVER_FAILS } from "./define";
import type { FunctionDefinition, Signature } from "./definition";
import {
  castingTo,
  commonType,
  equating,
  firstOf,
  isCountable,
  isDateLike,
  keeping,
  mismatch,
  ordering,
  overloaded,
  type Resolve,
  uniform,
} from "./signatures";

const OPERATOR = { parameters: [], scope: "row", category: "operator", width: ARGUMENT_WIDTH } as const;

type Definer = (symbol: string, title: string, help: string, resolve: Resolve) => FunctionDefinition;

/** Makes binary operators that fail alike, and whose examples have the same `right` operand. */
function binary(mayFail: MayFail, right: string): Definer {
  return (symbol, title, help, resolve) => {
    const example = `pl.col("a") ${symbol} ${right}`;
    return { ...OPERATOR, syntax: { form: "binary", symbol }, title, help, example, mayFail, resolve };
  };
}

function unary(symbol: string, title: string, help: string, mayFail: MayFail, resolve: Resolve): FunctionDefinition {
  const example = `${symbol}pl.col("a")`;
  return { ...OPERATOR, syntax: { form: "unary", symbol }, title, help, example, mayFail, resolve };
}

function arithmetic(verb: string, types: DataType[]): Signature | string {
  if (!types.every(isCountable)) return mismatch(verb, types);
  if (types.every((type) => type.kind === "Null")) return uniform(types, NULL);
  return uniform(types, includesType(types, FLOAT64) ? FLOAT64 : INT64);
}

const add: Resolve = (types) => {
  const [a, b] = types;
  if (
    includesType(types, STRING) &&
    !types.some(isNumeric) &&
    types.every((type) => type.kind === "String" || isCountable(type))
  )
    return uniform(types, STRING);
  if (a.kind === "Duration" && (isDateLike(b) || b.kind === "Duration")) return { inputs: types, output: b };
  if (b.kind === "Duration" && isDateLike(a)) return { inputs: types, output: a };
  return arithmetic("add", types);
};

const subtract: Resolve = (types) => {
  const [a, b] = types;
  if (isDateLike(a) && isDateLike(b)) return uniform(types, sameType(a, b) ? a : DATETIME, DURATION);
  if (a.kind === "Time" && b.kind === "Time") return { inputs: types, output: DURATION };
  if (b.kind === "Duration" && (isDateLike(a) || a.kind === "Duration")) return { inputs: types, output: a };
  return arithmetic("subtract", types);
};

const multiply: Resolve = (types) =>
  includesType(types, DURATION) && types.some(isNumeric)
    ? { inputs: types, output: DURATION }
    : arithmetic("multiply", types);

const divide: Resolve = (types) => {
  const [a, b] = types;
  if (a.kind === "Duration" && isNumeric(b)) return { inputs: types, output: DURATION };
  const fits = types.every(isCountable) || (a.kind === "Duration" && b.kind === "Duration");
  return fits ? uniform(types, FLOAT64) : mismatch("divide", types);
};

const modulo: Resolve = (types) =>
  types.every((type) => type.kind === "Duration") ? uniform(types, DURATION) : arithmetic("divide", types);

export const resolvePower: Resolve = (types) =>
  includesType(types, BOOLEAN) ? mismatch("take a power of", types) : arithmetic("take a power of", types);

const logical: Resolve = (types) => {
  const common = commonType(types);
  if (common?.kind === "Boolean" || common?.kind === "Null") return uniform(types, BOOLEAN);
  if (common?.kind === "Int64" && !includesType(types, BOOLEAN)) return uniform(types, INT64);
  return "joins true/false values; put each comparison in brackets, as in (a > 1) & (b < 2)";
};

export const resolveNot = overloaded(firstOf(keeping([INT64]), castingTo(BOOLEAN, [BOOLEAN, NULL])));

const floorDivide: Resolve = (types) => arithmetic("divide", types);

const ofColumns = binary(MAY_OVERFLOW, 'pl.col("b")');
const byNumber = binary(MAY_OVERFLOW, "2");
const remainder = binary(NEVER_FAILS, "2");
const comparison = binary(NEVER_FAILS, "1");
const junction = binary(NEVER_FAILS, 'pl.col("b")');

export const OPERATORS = {
  add: ofColumns("+", "plus", "Adds numbers, joins text, or moves a date by a duration.", add),
  subtract: ofColumns("-", "minus", "Subtracts numbers, or gives the duration between two dates or times.", subtract),
  multiply: ofColumns("*", "times", "Multiplies numbers, or scales a duration.", multiply),
  divide: byNumber("/", "divided by", "Divides, giving a decimal number; by zero it gives inf or NaN.", divide),
  floorDivide: byNumber("//", "whole times", "Divides and rounds down; a whole zero gives null.", floorDivide),
  modulo: remainder("%", "remainder of", "The remainder, with the divisor's sign; a whole zero gives null.", modulo),
  power: byNumber("**", "to the power", "Raises to a power; whole numbers stay whole.", resolvePower),
  equal: comparison("==", "is", "Whether both are the same; null if either is null.", equating),
  notEqual: comparison("!=", "is not", "Whether they differ; null if either is null.", equating),
  less: comparison("<", "is less than", "Whether the left comes before the right.", ordering),
  lessEqual: comparison("<=", "is at most", "Whether the left comes before the right or equals it.", ordering),
  greater: comparison(">", "is more than", "Whether the left comes after the right.", ordering),
  greaterEqual: comparison(">=", "is at least", "Whether the left comes after the right or equals it.", ordering),
  and: junction("&", "and", "True when both are; false and null is false. Bitwise on whole numbers.", logical),
  or: junction("|", "or", "True when either is; true or null is true. Bitwise on whole numbers.", logical),
  not: unary("~", "not", "Swaps true and false. Bitwise on whole numbers.", NEVER_FAILS, resolveNot),
  negate: unary("-", "negative", "Changes the sign.", MAY_OVERFLOW, overloaded(keeping([INT64, FLOAT64, DURATION]))),
};
