import { DATA_TYPES, type DataType, isNumeric } from "../../table/types";
import type { OptionValue } from "../expr";
import type { FunctionDefinition, Signature } from "./definition";

export type Resolve = FunctionDefinition["resolve"];

export const TYPE_WORDS: Record<DataType, string> = {
  Int64: "whole numbers",
  Float64: "decimal numbers",
  String: "text",
  Boolean: "true/false values",
  Date: "dates",
  Datetime: "dates with times",
  Duration: "durations",
  Null: "nulls",
};

export function describeType(type: DataType): string {
  return `${TYPE_WORDS[type]} (${type})`;
}

export function dataTypeOption(value: OptionValue): DataType | undefined {
  return DATA_TYPES.find((type) => type === value);
}

export function isDateLike(type: DataType): boolean {
  return type === "Date" || type === "Datetime";
}

/** Booleans count as 0 and 1 in arithmetic. */
export function isCountable(type: DataType): boolean {
  return isNumeric(type) || type === "Boolean" || type === "Null";
}

/** The type that holds the values of both, as Polars picks it. */
export function supertype(a: DataType, b: DataType): DataType | undefined {
  if (a === b || b === "Null") return a;
  if (a === "Null") return b;
  if (a === "String" || b === "String") return a === "Duration" || b === "Duration" ? undefined : "String";
  if (isCountable(a) && isCountable(b)) return a === "Float64" || b === "Float64" ? "Float64" : "Int64";
  return isDateLike(a) && isDateLike(b) ? "Datetime" : undefined;
}

/** The type in which two values are compared. Text meets only text, and dates, for which it must be ISO. */
export function comparisonType(a: DataType, b: DataType): DataType | undefined {
  if (a === "String" && isDateLike(b)) return b;
  if (b === "String" && isDateLike(a)) return a;
  const isText = [a, b].filter((type) => type !== "Null").map((type) => type === "String");
  return isText.includes(true) && isText.includes(false) ? undefined : supertype(a, b);
}

export function mismatch(verb: string, types: DataType[]): string {
  const kinds = [...new Set(types.filter((type) => type !== "Null"))].map(describeType);
  return `cannot ${verb} ${kinds.join(" and ") || "nulls"}; change a type first, with cast`;
}

export function commonType(types: DataType[], pair = supertype): DataType | undefined {
  return types.reduce<DataType | undefined>((common, type) => common && pair(common, type), "Null");
}

export function uniform(types: DataType[], input: DataType, output: DataType = input): Signature {
  return { inputs: types.map(() => input), output };
}

/** Every argument becomes their supertype, which is also the result's. */
export function blending(verb: string): Resolve {
  return (types) => {
    const common = commonType(types);
    return common === undefined ? mismatch(verb, types) : uniform(types, common);
  };
}

export function comparing(types: DataType[]): Signature | string {
  const common = commonType(types, comparisonType);
  return common === undefined ? mismatch("compare", types) : uniform(types, common, "Boolean");
}

/** For each type of receiver: the result's type, or the type it is cast to and the result's. */
export type Overloads = Partial<Record<DataType, DataType | [input: DataType, output: DataType]>>;

export function keeping(...types: DataType[]): Overloads {
  return Object.fromEntries(types.map((type) => [type, type]));
}

export function giving(output: DataType, types: readonly DataType[] = DATA_TYPES): Overloads {
  return Object.fromEntries(types.map((type) => [type, output]));
}

export const AS_FLOAT: Overloads = {
  Int64: ["Float64", "Float64"],
  Float64: "Float64",
  Boolean: ["Float64", "Float64"],
  Null: ["Float64", "Float64"],
};

function wanted(overloads: Overloads): string {
  const types = DATA_TYPES.filter((type) => type !== "Null" && overloads[type] !== undefined);
  const words = types.map((type) => (isNumeric(type) ? "numbers" : isDateLike(type) ? "dates" : TYPE_WORDS[type]));
  return types.length === 1 ? TYPE_WORDS[types[0]] : [...new Set(words)].join(" or ");
}

/** A function of its receiver's type, whose other arguments have set types. */
export function overloaded(overloads: Overloads, ...rest: DataType[]): Resolve {
  return ([receiver, ...others]) => {
    const found = overloads[receiver];
    if (found === undefined) {
      const way = receiver === "String" && overloads.Datetime ? "cast or str.to_date" : "cast";
      return `needs ${wanted(overloads)}, not ${describeType(receiver)}; change the type first, with ${way}`;
    }
    const [input, output] = typeof found === "string" ? [receiver, found] : found;
    const targets = others.map((_, index) => rest[Math.min(index, rest.length - 1)]);
    const wrong = others.findIndex(
      (type, index) =>
        type !== targets[index] && type !== "Null" && !(type === "Int64" && targets[index] === "Float64"),
    );
    if (wrong >= 0) return `takes ${TYPE_WORDS[targets[wrong]]} as an argument, not ${describeType(others[wrong])}`;
    return { inputs: [input, ...targets], output };
  };
}
