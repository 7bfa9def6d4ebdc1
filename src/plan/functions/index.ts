import { isTypeName, type TypeName } from "../../table/types";
import type { OptionValue } from "../expr";
import { AGGREGATES } from "./aggregates";
import { DATE_FUNCTIONS } from "./dates";
import type { FunctionDefinition, OptionParameter } from "./definition";
import { GENERAL } from "./general";
import { NUMBERS } from "./numbers";
import { OPERATORS } from "./operators";
import { equating, ordering } from "./signatures";
import { TEXT } from "./text";
import { WINDOWS } from "./windows";

const DEFINITIONS = { ...OPERATORS, ...GENERAL, ...NUMBERS, ...AGGREGATES, ...WINDOWS, ...TEXT, ...DATE_FUNCTIONS };

export type FunctionName = keyof typeof DEFINITIONS;
export type AggregateName = Exclude<keyof typeof AGGREGATES, "filter"> | "str.join";
export type WindowName = keyof typeof WINDOWS;
export type RowFunctionName = Exclude<FunctionName, AggregateName | WindowName | "filter">;

export const FUNCTIONS: Record<FunctionName, FunctionDefinition> = DEFINITIONS;

function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(FUNCTIONS, name);
}

export const FUNCTION_NAMES: FunctionName[] = Object.keys(FUNCTIONS).filter(isFunctionName);

export function isAggregateName(name: FunctionName): name is AggregateName {
  return FUNCTIONS[name].scope === "aggregate";
}

export function isWindowName(name: FunctionName): name is WindowName {
  return Object.hasOwn(WINDOWS, name);
}

export function optionParameters(name: FunctionName): OptionParameter[] {
  return FUNCTIONS[name].parameters.filter(
    (parameter) => parameter.kind !== "expression" && parameter.kind !== "fixed",
  );
}

/** A call's options with the defaults filled in, as `resolve` wants them. */
export function withDefaults(name: FunctionName, options: Record<string, OptionValue>): Record<string, OptionValue> {
  const defaults = optionParameters(name).flatMap((parameter): [string, OptionValue][] =>
    parameter.default === undefined ? [] : [[parameter.name, parameter.default]],
  );
  return { ...Object.fromEntries(defaults), ...options };
}

export function isComparison(name: FunctionName): boolean {
  const { resolve } = FUNCTIONS[name];
  return resolve === equating || resolve === ordering;
}

/** How many expressions a call has, its receiver included. With a variadic parameter it may have more. */
export function arityOf(name: FunctionName): { least: number; isVariadic: boolean } {
  const { syntax, parameters } = FUNCTIONS[name];
  const expressions = parameters.filter((parameter) => parameter.kind === "expression");
  return {
    least: { binary: 2, unary: 1, method: 1, root: 0 }[syntax.form] + expressions.length,
    isVariadic: expressions.some(({ variadic }) => variadic),
  };
}

export function fitsParameter(value: OptionValue, { kind, choices, default: fallback }: OptionParameter): boolean {
  if (value === null) return fallback === null;
  switch (kind) {
    case "integer":
      return Number.isSafeInteger(value);
    case "float":
      return typeof value === "number";
    case "boolean":
      return typeof value === "boolean";
    case "text":
      return typeof value === "string" && (choices?.includes(value) ?? true);
    case "dataType":
      return isTypeName(value);
    case "literals":
      return Array.isArray(value);
  }
}

/** The function that reads text as each of these types. */
export const TEXT_PARSERS = new Map<TypeName, FunctionName>([
  ["Date", "str.to_date"],
  ["Datetime", "str.to_datetime"],
  ["Time", "str.to_time"],
]);
