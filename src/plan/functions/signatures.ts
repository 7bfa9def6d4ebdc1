import {
  BOOLEAN,
  type DataType,
  DATETIME,
  distinctTypes,
  FLOAT64,
  INT64,
  isNumeric,
  NULL,
  parseTypeName,
  sameType,
  SCALAR_TYPES,
  STRING,
  TRAITS,
  type TypeKind,
  typeName,
} from "../../table/types";
import type { OptionValue } from "../expr";
import type { FunctionDefinition, Signature } from "./definition";

export type Resolve = FunctionDefinition["resolve"];

export function describeType(type: DataType): string {
  return `${TRAITS[type.kind].words} (${typeName(type)})`;
}

export function dataTypeOption(value: OptionValue): DataType | undefined {
  return typeof value === "string" ? parseTypeName(value) : undefined;
}

export function isDateLike(type: DataType): boolean {
  return type.kind === "Date" || type.kind === "Datetime";
}

/** Booleans count as 0 and 1 in arithmetic. */
export function isCountable(type: DataType): boolean {
  return isNumeric(type) || type.kind === "Boolean" || type.kind === "Null";
}

/** The type that holds the values of both, as Polars picks it. */
export function supertype(a: DataType, b: DataType): DataType | undefined {
  if (sameType(a, b) || b.kind === "Null") return a;
  if (a.kind === "Null") return b;
  if (a.kind === "String" || b.kind === "String")
    return a.kind === "Duration" || b.kind === "Duration" ? undefined : STRING;
  if (isCountable(a) && isCountable(b)) return a.kind === "Float64" || b.kind === "Float64" ? FLOAT64 : INT64;
  return isDateLike(a) && isDateLike(b) ? DATETIME : undefined;
}

/** The type in which two values are compared. Text meets only text, and dates, for which it must be ISO. */
export function comparisonType(a: DataType, b: DataType): DataType | undefined {
  if (a.kind === "String" && isDateLike(b)) return b;
  if (b.kind === "String" && isDateLike(a)) return a;
  const isText = [a, b].filter((type) => type.kind !== "Null").map((type) => type.kind === "String");
  return isText.includes(true) && isText.includes(false) ? undefined : supertype(a, b);
}

export function mismatch(verb: string, types: DataType[]): string {
  const kinds = distinctTypes(types.filter((type) => type.kind !== "Null")).map(describeType);
  return `cannot ${verb} ${kinds.join(" and ") || "nulls"}; change a type first, with cast`;
}

export function commonType(types: DataType[], pair = supertype): DataType | undefined {
  return types.reduce<DataType | undefined>((common, type) => common && pair(common, type), NULL);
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
  return common === undefined ? mismatch("compare", types) : uniform(types, common, BOOLEAN);
}

/** For each type of receiver: the result's type, or the type it is cast to and the result's. */
export type Overloads = Partial<Record<TypeKind, DataType | [input: DataType, output: DataType]>>;

export function keeping(...types: DataType[]): Overloads {
  return Object.fromEntries(types.map((type) => [type.kind, type]));
}

export function giving(output: DataType, types: readonly DataType[] = SCALAR_TYPES): Overloads {
  return Object.fromEntries(types.map((type) => [type.kind, output]));
}

export const AS_FLOAT: Overloads = {
  Int64: [FLOAT64, FLOAT64],
  Float64: FLOAT64,
  Boolean: [FLOAT64, FLOAT64],
  Null: [FLOAT64, FLOAT64],
};

function wanted(overloads: Overloads): string {
  const types = SCALAR_TYPES.filter((type) => type.kind !== "Null" && overloads[type.kind] !== undefined);
  const words = types.map((type) =>
    isNumeric(type) ? "numbers" : isDateLike(type) ? "dates" : TRAITS[type.kind].words,
  );
  return types.length === 1 ? TRAITS[types[0].kind].words : [...new Set(words)].join(" or ");
}

/** A function of its receiver's type, whose other arguments have set types. */
export function overloaded(overloads: Overloads, ...rest: DataType[]): Resolve {
  return ([receiver, ...others]) => {
    const found = overloads[receiver.kind];
    if (found === undefined) {
      const way = receiver.kind === "String" && overloads.Datetime ? "cast or str.to_date" : "cast";
      return `needs ${wanted(overloads)}, not ${describeType(receiver)}; change the type first, with ${way}`;
    }
    const [input, output] = Array.isArray(found) ? found : [receiver, found];
    const targets = others.map((_, index) => rest[Math.min(index, rest.length - 1)]);
    const wrong = others.findIndex(
      (type, index) =>
        !sameType(type, targets[index]) &&
        type.kind !== "Null" &&
        !(type.kind === "Int64" && targets[index].kind === "Float64"),
    );
    if (wrong >= 0)
      return `takes ${TRAITS[targets[wrong].kind].words} as an argument, not ${describeType(others[wrong])}`;
    return { inputs: [input, ...targets], output };
  };
}
