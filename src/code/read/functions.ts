import { alias, call, type Expr, lit, type OptionValue } from "../../plan/expr";
import { FUNCTION_NAMES, FUNCTIONS, type FunctionName } from "../../plan/functions";
import type { OptionParameter } from "../../plan/functions/definition";
import { literalType } from "../../plan/literal";
import { NULL, typeName } from "../../table/types";
import { fail, spanning, suggest } from "../python/errors";
import { Arguments, type Invocation, onlyArgument } from "./arguments";
import { ALL, allOf, asColumnNames, asExpr, asExprs, exprValue, predicates, selectColumns } from "./columns";
import { synonyms } from "./synonyms";
import {
  asBoolean,
  asChoice,
  asDataType,
  asExactType,
  asFloat,
  asInteger,
  asLiteral,
  asText,
  type Branch,
  expected,
  isNone,
  listValue,
  oneOrMany,
  type Value,
} from "./value";

// Calls that make expressions. Those in FUNCTIONS are read from their definitions alone.

function byPath(form: "method" | "root"): Map<string, FunctionName> {
  return new Map(
    FUNCTION_NAMES.flatMap((name): [string, FunctionName][] => {
      const { syntax } = FUNCTIONS[name];
      return syntax.form === form ? [[syntax.path, name]] : [];
    }),
  );
}

const METHODS = byPath("method");
const ROOTS = byPath("root");

function asOption(parameter: OptionParameter, value: Value): OptionValue {
  if (isNone(value) && parameter.default === null) return null;
  switch (parameter.kind) {
    case "integer":
      return asInteger(value);
    case "float":
      return asFloat(value);
    case "boolean":
      return asBoolean(value);
    case "text":
      return parameter.choices ? asChoice(value, parameter.choices) : asText(value);
    case "dataType":
      return asDataType(value);
    case "literals":
      return oneOrMany(value).map(asLiteral);
  }
}

function signatureOf(name: FunctionName): string {
  const words: string[] = [];
  for (const parameter of FUNCTIONS[name].parameters) {
    if (parameter.keywordOnly && !words.some((word) => word.startsWith("*"))) words.push("*");
    words.push(parameter.kind === "expression" && parameter.variadic ? `*${parameter.name}` : parameter.name);
  }
  return words.join(" ");
}

export function callFunction(name: FunctionName, receiver: Expr[], invocation: Invocation): Expr {
  const given = new Arguments(invocation, signatureOf(name));
  const args = [...receiver];
  const options: Record<string, OptionValue> = {};
  for (const parameter of FUNCTIONS[name].parameters) {
    if (parameter.kind === "fixed") {
      given.only(parameter.name, [parameter.only]);
    } else if (parameter.kind !== "expression") {
      const value = parameter.default === undefined ? given.need(parameter.name) : given.get(parameter.name);
      const option = value && asOption(parameter, value);
      if (option !== undefined && option !== parameter.default) options[parameter.name] = option;
      if (value && parameter.kind === "dataType" && !given.flag("strict", true)) asExactType(value);
    } else if (parameter.variadic) {
      const values = given.rest.flatMap(oneOrMany);
      if (values.length === 0) given.need(parameter.name);
      for (const value of values) args.push(asExpr(value, parameter.text));
    } else if (parameter.default && given.get(parameter.name) === undefined) {
      args.push(lit(parameter.default));
    } else {
      args.push(asExpr(given.need(parameter.name), parameter.text));
    }
  }
  return call(name, args, options);
}

function startBranch(branches: Branch[], invocation: Invocation): Value {
  const condition = allOf(predicates(new Arguments(invocation, "*predicates **")));
  if (!condition) fail(invocation.span, "when needs a condition.");
  return { kind: "when", ...spanning(invocation.span), branches, condition };
}

export function endBranch({ branches, condition }: Value & { kind: "when" }, invocation: Invocation): Value {
  const value = asExpr(onlyArgument(invocation, "statement"));
  const expr: Expr = { kind: "when", branches: [...branches, { condition, value }], otherwise: null };
  return { ...exprValue(expr, invocation.span), endsInThen: true };
}

function exclude(input: Expr, invocation: Invocation): Expr {
  const given = new Arguments(invocation, "columns *more_columns");
  const names = [given.need("columns"), ...given.rest].flatMap(asColumnNames);
  if (input.kind === "all") return { ...input, exclude: [...input.exclude, ...names] };
  if (input.kind !== "columns") fail(invocation.span, "exclude must come straight after pl.all() or pl.col(...).");
  const excluded = new Set(names);
  return { kind: "columns", names: input.names.filter((name) => !excluded.has(name)) };
}

function over(input: Expr, invocation: Invocation): Expr {
  const given = new Arguments(invocation, "partition_by *more_exprs order_by descending nulls_last mapping_strategy");
  given.only("mapping_strategy", ['"group_to_rows"']);
  const keys = asExprs([...(given.optional("partition_by", oneOrMany) ?? []), ...given.rest]);
  const orderBy = given.optional("order_by", (value) => asExprs([value])) ?? [];
  if (keys.length + orderBy.length === 0) given.need("partition_by");
  return {
    kind: "over",
    input,
    keys,
    ...(orderBy.length > 0 && { orderBy }),
    ...(given.flag("descending", false) && { descending: true }),
    ...(given.flag("nulls_last", false) && { nullsLast: true }),
  };
}

function replace(input: Expr, invocation: Invocation): Expr {
  const [mapping, ...others] = invocation.positional;
  if (mapping?.kind !== "dict" || others.length > 0) return callFunction("replace", [input], invocation);
  const sides = [0, 1].map((side) => mapping.entries.map((entry) => entry[side]));
  return callFunction("replace", [input], { ...invocation, positional: sides.map((side) => listValue(side, mapping)) });
}

function onlyText(invocation: Invocation, name: string): string {
  return asText(onlyArgument(invocation, name));
}

type Method = (input: Expr, invocation: Invocation) => Expr;

/** Methods that are more than a call, and the other ways that Polars has of writing one. */
const SPECIAL_METHODS = new Map<string, Method>(
  Object.entries<Method>({
    alias: (input, invocation) => alias(input, onlyText(invocation, "name")),
    "name.prefix": (input, found) => ({ kind: "affix", input, side: "prefix", text: onlyText(found, "prefix") }),
    "name.suffix": (input, found) => ({ kind: "affix", input, side: "suffix", text: onlyText(found, "suffix") }),
    ...synonyms(callFunction),
    exclude,
    over,
    replace,
    filter: (input, invocation) => {
      const conditions = predicates(new Arguments(invocation, "*predicates **"));
      if (conditions.length === 0) fail(invocation.span, "filter needs a condition.");
      return call("filter", [input, ...conditions]);
    },
    fill_null: (input, invocation) => {
      const given = new Arguments(invocation, "value strategy limit");
      if (["value", "strategy"].every((name) => given.optional(name, () => true) === null)) {
        fail(invocation.span, "fill_null needs a value or a strategy.");
      }
      return callFunction("fill_null", [input], invocation);
    },
    is_in: (input, invocation) => {
      const [other] = invocation.positional;
      if (other && other.kind !== "list") expected(other, "a list of values (to match a table, join with semi)");
      return callFunction("is_in", [input], invocation);
    },
  }),
);

export const EXPRESSION_METHODS = [...new Set([...SPECIAL_METHODS.keys(), ...METHODS.keys()])];

const OTHER_WAYS = new Map(
  Object.entries({
    sort: "a sort step before this one",
    sort_by: "a sort step before this one: groups keep the order of their rows",
    head: "a head step, or first() for one value",
    tail: "a tail step, or last() for one value",
    unique: "a unique step, or n_unique() to count them",
    value_counts: "group_by(...).len()",
    drop_nulls: "a drop_nulls step, or filter(pl.col(...).is_not_null()) before a summary",
    is_duplicated: "pl.len().over(...) > 1",
    is_unique: "pl.len().over(...) == 1",
    pct_change: "x.diff() / x.shift()",
    cut: "pl.when(...).then(...)",
    "dt.total_hours": "dt.total_seconds() / 3600",
    "dt.total_minutes": "dt.total_seconds() / 60",
    "dt.month_start": 'dt.truncate("1mo")',
    "dt.offset_by": "+ timedelta(...)",
    "str.to_integer": "cast(pl.Int64)",
    explode: 'an explode step after this one, as in .explode("tags")',
    replace_strict: "replace",
    astype: "cast",
    map_elements: "expressions, such as pl.when(...).then(...): Floe runs no Python",
  }),
);

export function checkExpressionMethod(receiver: Value & { kind: "expr" }, path: string, at: Value): void {
  const known = receiver.endsInThen ? [...EXPRESSION_METHODS, "when", "otherwise"] : EXPRESSION_METHODS;
  if (known.some((name) => name === path || name.startsWith(`${path}.`))) return;
  if (path === "when" || path === "otherwise") fail(at, `${path} must come straight after .then(...).`);
  const way = OTHER_WAYS.get(path);
  fail(at, `Floe has no expression method ${path}.${way ? ` Use ${way}.` : suggest(path, known)}`);
}

export function callExpressionMethod({ expr }: Value & { kind: "expr" }, path: string, invocation: Invocation): Value {
  if (expr.kind === "when" && path === "when") return startBranch(expr.branches, invocation);
  if (expr.kind === "when" && path === "otherwise") {
    const otherwise = asExpr(onlyArgument(invocation, "statement"));
    return exprValue({ ...expr, otherwise }, invocation.span);
  }
  const name = METHODS.get(path);
  const result = SPECIAL_METHODS.get(path)?.(expr, invocation) ?? (name && callFunction(name, [expr], invocation));
  if (result) return exprValue(result, invocation.span);
  const example = EXPRESSION_METHODS.find((method) => method.startsWith(`${path}.`));
  return fail(invocation.span, `${path} is a group of methods, such as ${example}().`);
}

/** The aggregates that both `pl` and `group_by(...)` offer by name. */
export const STATISTICS: FunctionName[] = ["sum", "mean", "min", "max", "median", "n_unique"];

/** `pl.sum("a")` and the like: those that take many columns, and those that take one and then arguments. */
const SHORT_FORMS: FunctionName[] = [...STATISTICS, "first", "last", "count", "any", "all", "cum_sum"];
const SHORT_FORMS_OF_ONE: FunctionName[] = ["std", "var", "quantile"];

export const EXPRESSION_ROOTS: string[] = [
  "col",
  "exclude",
  "lit",
  "when",
  ...ROOTS.keys(),
  ...SHORT_FORMS,
  ...SHORT_FORMS_OF_ONE,
];

function literal(invocation: Invocation): Value {
  const given = new Arguments(invocation, "value dtype * allow_object");
  const value = given.need("value");
  if (value.kind === "path") return { kind: "pathColumn", ...spanning(invocation.span), name: "literal" };
  const written = asLiteral(value);
  const expr = lit(written);
  const dtype = given.optional("dtype", asDataType);
  const isAlready = dtype === null || dtype === typeName(literalType(written) ?? NULL);
  return exprValue(isAlready ? expr : call("cast", [expr], { dtype }), invocation.span);
}

function rootExpression(path: string, invocation: Invocation): Expr | null {
  const { positional, keywords, span } = invocation;
  if (path === "col") {
    const given = new Arguments(invocation, "name *more_names");
    return selectColumns([given.need("name"), ...given.rest]);
  }
  if (path === "exclude") return exclude(ALL, invocation);
  if (path === "all" && positional.length + keywords.length === 0) return ALL;
  const root = ROOTS.get(path);
  if (root) return callFunction(root, [], invocation);
  const short = [...SHORT_FORMS, ...SHORT_FORMS_OF_ONE].find((name) => name === path);
  if (!short) return null;
  if (path === "count" && positional.length + keywords.length === 0) return alias(call("pl.len", []), "count");
  if (positional.length === 0) fail(span, `pl.${path} needs a column's name.`);
  const count = SHORT_FORMS.includes(short) ? positional.length : 1;
  const columns = selectColumns(positional.slice(0, count));
  return callFunction(short, [columns], { ...invocation, positional: positional.slice(count) });
}

/** `pl.path(...)`, or null if that makes no expression. */
export function callExpressionRoot(path: string, invocation: Invocation): Value | null {
  if (path === "when") return startBranch([], invocation);
  if (path === "lit") return literal(invocation);
  const expr = rootExpression(path, invocation);
  return expr && exprValue(expr, invocation.span);
}
