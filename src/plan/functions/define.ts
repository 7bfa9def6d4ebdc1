import type { Literal, OptionValue } from "../expr";
import type { ExpressionParameter, FixedParameter, FunctionDefinition, OptionParameter, Parameter } from "./definition";

// Shorthand for writing definitions.

export const NONE: Literal = { type: "Null" };

type Description = Pick<FunctionDefinition, "title" | "help" | "example" | "resolve"> & { parameters?: Parameter[] };

export type MayFail = FunctionDefinition["mayFail"];
export type Width = FunctionDefinition["width"];

export const NEVER_FAILS: MayFail = () => false;
export const MAY_FAIL: MayFail = () => true;
export const MAY_OVERFLOW: MayFail = ({ type }) => type.kind !== "Float64" && type.kind !== "String";
export const FAILS_IF_STRICT: MayFail = ({ options }) => options.strict === true;
/** A pattern or length that is a constant is wrong for every row or for none. */
export const FAILS_BY_ARGUMENT: MayFail = ({ args }) => args.slice(1).some(({ kind }) => kind !== "literal");

export const NARROW: Width = "narrow";
export const ARGUMENT_WIDTH: Width = "arguments";
export const FULL_WIDTH: Width = "full";

/** Makes definitions of one category. A path that starts with `pl.` is a root; any other is a method. */
export function definer(
  category: FunctionDefinition["category"],
  scope: FunctionDefinition["scope"],
): (path: string, mayFail: MayFail, width: Width, description: Description) => FunctionDefinition {
  return (path, mayFail, width, description) => ({
    syntax: path.startsWith("pl.") ? { form: "root", path: path.slice(3) } : { form: "method", path },
    parameters: [],
    category,
    scope,
    mayFail,
    width,
    ...description,
  });
}

export function expression(name: string, text: "column" | "literal", fallback?: Literal): ExpressionParameter {
  return { kind: "expression", name, text, ...(fallback && { default: fallback }) };
}

export function expressions(name: string): ExpressionParameter {
  return { kind: "expression", name, text: "column", variadic: true };
}

export function option(name: string, kind: OptionParameter["kind"], fallback?: OptionValue): OptionParameter {
  return { kind, name, ...(fallback !== undefined && { default: fallback }) };
}

export function choice(name: string, choices: readonly string[], fallback: string | null): OptionParameter {
  return { kind: "text", name, choices, default: fallback };
}

export function fixed(name: string, only: string): FixedParameter {
  return { kind: "fixed", name, only };
}

export function keyword(parameter: Parameter): Parameter {
  return { ...parameter, keywordOnly: true };
}

/** A keyword-only boolean. */
export function flag(name: string, fallback: boolean): Parameter {
  return keyword(option(name, "boolean", fallback));
}
