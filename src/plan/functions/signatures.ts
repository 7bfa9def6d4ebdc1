import {
  BOOLEAN,
  type DataType,
  DATE,
  DATETIME,
  distinctTypes,
  FLOAT64,
  includesType,
  INT64,
  isNested,
  isNumeric,
  leafType,
  listOf,
  NULL,
  parseTypeName,
  sameType,
  SCALAR_TYPES,
  STRING,
  TRAITS,
  typeName,
} from "../../table/types";
import type { OptionValue } from "../expr";
import type { FunctionDefinition, Signature } from "./definition";
import { conversionOf, TYPE_RULES } from "./type-rules";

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

export function canBeText(type: DataType): boolean {
  return conversionOf(type, STRING) !== undefined;
}

export function isOrdered(type: DataType): boolean {
  return TYPE_RULES[type.kind].isOrdered;
}

/** The type that holds the values of both, as Polars picks it. */
export function supertype(a: DataType, b: DataType): DataType | undefined {
  if (sameType(a, b) || b.kind === "Null") return a;
  if (a.kind === "Null") return b;
  if (a.kind === "List" && b.kind === "List") {
    const inner = supertype(a.inner, b.inner);
    return inner && listOf(inner);
  }
  if (a.kind === "String" || b.kind === "String") return canBeText(a) && canBeText(b) ? STRING : undefined;
  if (isCountable(a) && isCountable(b)) return a.kind === "Float64" || b.kind === "Float64" ? FLOAT64 : INT64;
  return isDateLike(a) && isDateLike(b) ? DATETIME : undefined;
}

/** The type in which two values are compared. Text meets only text, and dates, for which it must be ISO. */
export function comparisonType(a: DataType, b: DataType): DataType | undefined {
  if (a.kind === "String" && isDateLike(b)) return b;
  if (b.kind === "String" && isDateLike(a)) return a;
  const isText = [a, b]
    .map(leafType)
    .filter((type) => type.kind !== "Null")
    .map((type) => type.kind === "String");
  return isText.includes(true) && isText.includes(false) ? undefined : supertype(a, b);
}

/** How to get from these types to one that a function takes. */
export function adviceFor(types: DataType[], otherwise: string): string {
  return types.some(isNested) ? "give each item a row of its own first, with an explode step" : otherwise;
}

export function mismatch(verb: string, types: DataType[]): string {
  const kinds = distinctTypes(types.filter((type) => type.kind !== "Null")).map(describeType);
  return `cannot ${verb} ${kinds.join(" and ") || "nulls"}; ${adviceFor(types, "change a type first, with cast")}`;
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

/** For `==` and `!=`. */
export function equating(types: DataType[]): Signature | string {
  const common = commonType(types, comparisonType);
  return common === undefined ? mismatch("compare", types) : uniform(types, common, BOOLEAN);
}

/** For `<` and its like. */
export function ordering(types: DataType[]): Signature | string {
  return types.every(isOrdered) ? equating(types) : mismatch("order", types);
}

/** For a type of receiver: the type that it is cast to, and the result's. Null if the function does not take it. */
export type Overload = (receiver: DataType) => [input: DataType, output: DataType] | null;

/** Some types, or a test that picks them. */
type Accepted = DataType[] | ((type: DataType) => boolean);

function accepts(accepted: Accepted, type: DataType): boolean {
  return Array.isArray(accepted) ? includesType(accepted, type) : accepted(type);
}

export function anyType(): boolean {
  return true;
}

/** The result has the receiver's type. */
export function keeping(accepted: Accepted): Overload {
  return (type) => (accepts(accepted, type) ? [type, type] : null);
}

export function giving(output: DataType, accepted: Accepted): Overload {
  return (type) => (accepts(accepted, type) ? [type, output] : null);
}

/** The receiver is cast to `input` first. */
export function castingTo(input: DataType, accepted: Accepted, output = input): Overload {
  return (type) => (accepts(accepted, type) ? [input, output] : null);
}

export function firstOf(...overloads: Overload[]): Overload {
  return (type) => overloads.map((overload) => overload(type)).find((found) => found !== null) ?? null;
}

/** Works in the type that `TYPE_RULES` names for the receiver. */
export function workingIn(rule: "sum" | "average", accepted: Accepted = anyType): Overload {
  return (type) => {
    const working = TYPE_RULES[type.kind][rule];
    return working && castingTo(working, accepted)(type);
  };
}

export const AS_FLOAT = castingTo(FLOAT64, isCountable);

function wanted(overload: Overload): string {
  const types = SCALAR_TYPES.filter((type) => type.kind !== "Null" && overload(type));
  if (types.length === SCALAR_TYPES.length - 1) return "single values";
  const words = types.map((type) => {
    if (isNumeric(type) && types.filter(isNumeric).length > 1) return "numbers";
    return isDateLike(type) && overload(DATE) ? "dates" : TRAITS[type.kind].words;
  });
  return [...new Set(words)].join(" or ");
}

/** A function of its receiver's type, whose other arguments have set types. */
export function overloaded(overload: Overload, ...rest: DataType[]): Resolve {
  return ([receiver, ...others]) => {
    const found = overload(receiver);
    if (found === null) {
      const way = receiver.kind === "String" && overload(DATETIME) ? "cast or str.to_date" : "cast";
      const advice = adviceFor([receiver], `change the type first, with ${way}`);
      return `needs ${wanted(overload)}, not ${describeType(receiver)}; ${advice}`;
    }
    const [input, output] = found;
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
