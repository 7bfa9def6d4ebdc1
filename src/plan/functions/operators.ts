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
import type { FunctionDefinition, Signature } from "./definition";
import {
  commonType,
  comparing,
  isCountable,
  isDateLike,
  keeping,
  mismatch,
  overloaded,
  type Resolve,
  uniform,
} from "./signatures";

function binary(symbol: string, title: string, help: string, right: string, resolve: Resolve): FunctionDefinition {
  const example = `pl.col("a") ${symbol} ${right}`;
  const syntax = { form: "binary", symbol } as const;
  return { syntax, parameters: [], scope: "row", category: "operator", title, help, example, resolve };
}

function unary(symbol: string, title: string, help: string, resolve: Resolve): FunctionDefinition {
  const example = `${symbol}pl.col("a")`;
  const syntax = { form: "unary", symbol } as const;
  return { syntax, parameters: [], scope: "row", category: "operator", title, help, example, resolve };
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

export const resolveNot = overloaded({ ...keeping(BOOLEAN, INT64), Null: [BOOLEAN, BOOLEAN] });

const OTHER = 'pl.col("b")';

export const OPERATORS = {
  add: binary("+", "plus", "Adds numbers, joins text, or moves a date by a duration.", OTHER, add),
  subtract: binary("-", "minus", "Subtracts numbers, or gives the duration between two dates.", OTHER, subtract),
  multiply: binary("*", "times", "Multiplies numbers, or scales a duration.", OTHER, multiply),
  divide: binary("/", "divided by", "Divides, giving a decimal number; by zero it gives inf or NaN.", "2", divide),
  floorDivide: binary("//", "whole times", "Divides and rounds down; a whole zero gives null.", "2", (types) =>
    arithmetic("divide", types),
  ),
  modulo: binary("%", "remainder of", "The remainder, with the divisor's sign; a whole zero gives null.", "2", modulo),
  power: binary("**", "to the power", "Raises to a power; whole numbers stay whole.", "2", resolvePower),
  equal: binary("==", "is", "Whether both are the same; null if either is null.", "1", comparing),
  notEqual: binary("!=", "is not", "Whether they differ; null if either is null.", "1", comparing),
  less: binary("<", "is less than", "Whether the left comes before the right.", "1", comparing),
  lessEqual: binary("<=", "is at most", "Whether the left comes before the right or equals it.", "1", comparing),
  greater: binary(">", "is more than", "Whether the left comes after the right.", "1", comparing),
  greaterEqual: binary(">=", "is at least", "Whether the left comes after the right or equals it.", "1", comparing),
  and: binary("&", "and", "True when both are; false and null is false. Bitwise on whole numbers.", OTHER, logical),
  or: binary("|", "or", "True when either is; true or null is true. Bitwise on whole numbers.", OTHER, logical),
  not: unary("~", "not", "Swaps true and false. Bitwise on whole numbers.", resolveNot),
  negate: unary("-", "negative", "Changes the sign.", overloaded(keeping(INT64, FLOAT64, DURATION))),
};
