import { call, type Expr } from "../../plan/expr";
import { type FunctionName, TEXT_PARSERS } from "../../plan/functions";
import { fail } from "../python/errors";
import { Arguments, type Invocation, onlyArgument } from "./arguments";
import { asExpr } from "./columns";
import { asDataType, constant } from "./value";

// Methods that Polars defines as another way to write something that Floe has.

type Method = (input: Expr, invocation: Invocation) => Expr;
type CallFunction = (name: FunctionName, receiver: Expr[], invocation: Invocation) => Expr;

const OPERATORS: Record<string, FunctionName> = {
  eq: "equal",
  ne: "notEqual",
  lt: "less",
  le: "lessEqual",
  gt: "greater",
  ge: "greaterEqual",
  add: "add",
  sub: "subtract",
  mul: "multiply",
  truediv: "divide",
  floordiv: "floorDivide",
  mod: "modulo",
};

function operator(name: FunctionName): Method {
  return (input, invocation) => call(name, [input, asExpr(onlyArgument(invocation, "other"), "literal")]);
}

function chained(name: FunctionName): Method {
  return (input, invocation) =>
    new Arguments(invocation, "*others").rest.reduce((all, other) => call(name, [all, asExpr(other)]), input);
}

export function synonyms(callFunction: CallFunction): Record<string, Method> {
  const filling =
    (strategy: string): Method =>
    (input, invocation) => {
      const { span } = invocation;
      const limit = new Arguments(invocation, "limit").get("limit") ?? constant(null, span);
      const positional = [constant(null, span), constant(strategy, span), limit];
      return callFunction("fill_null", [input], { ...invocation, positional, keywords: [] });
    };
  return {
    ...Object.fromEntries(Object.entries(OPERATORS).map(([path, name]) => [path, operator(name)])),
    and_: chained("and"),
    or_: chained("or"),
    forward_fill: filling("forward"),
    backward_fill: filling("backward"),
    log10: (input, invocation) => {
      const { rest } = new Arguments(invocation, "");
      return callFunction("log", [input], { ...invocation, positional: [...rest, constant(10n, invocation.span)] });
    },
    "str.strptime": (input, invocation) => {
      const dtype = new Arguments(invocation, "dtype format * strict exact cache ambiguous").need("dtype");
      const parser =
        TEXT_PARSERS.get(asDataType(dtype)) ?? fail(dtype, "strptime reads a pl.Date, a pl.Datetime or a pl.Time.");
      return callFunction(parser, [input], {
        ...invocation,
        positional: invocation.positional.slice(1),
        keywords: invocation.keywords.filter(({ name }) => name !== "dtype"),
      });
    },
    "dt.to_string": (input, invocation) => callFunction("dt.strftime", [input], invocation),
  };
}
