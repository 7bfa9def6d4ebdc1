import { type DataType, distinctTypes, INT64, isNumeric, isTemporal } from "../../table/types";
import { allOf, boundCall, columnsIn, constant, isCall, isScalar, needsOtherRows } from "../bound";
import type { Literal, OptionValue } from "../expr";
import { exactJson } from "../fingerprint";
import {
  arityOf,
  fitsParameter,
  type FunctionName,
  FUNCTIONS,
  isAggregateName,
  isComparison,
  optionParameters,
  withDefaults,
} from "../functions";
import { commonType, comparisonType, describeType, mismatch } from "../functions/signatures";
import { TYPE_RULES } from "../functions/type-rules";
import type { BoundCall, BoundExpr } from "../plan";
import { bindLiteral, coerce, literalsAs, readDates } from "./coerce";
import { listed, queryError, typeError } from "./errors";

type Options = Record<string, OptionValue>;

/** How a message starts: the function, and the columns that it was given. */
export function subject(title: string, args: BoundExpr[]): string {
  const names = [...columnsIn(args)];
  return names.length === 0 ? title : `${title} on ${listed(names)}`;
}

function titleOf(fn: FunctionName): string {
  const { syntax } = FUNCTIONS[fn];
  return "symbol" in syntax ? syntax.symbol : syntax.path;
}

function checkOptions(fn: FunctionName, options: Options): void {
  const parameters = optionParameters(fn);
  const unexpected = Object.keys(options).find((name) => !parameters.some((parameter) => parameter.name === name));
  if (unexpected !== undefined) throw queryError(`${titleOf(fn)} takes no argument ${unexpected}`);
  for (const parameter of parameters) {
    const value: OptionValue | undefined = options[parameter.name];
    if (value === undefined) throw queryError(`${titleOf(fn)} needs its argument ${parameter.name}`);
    if (fitsParameter(value, parameter)) continue;
    const advice = parameter.choices ? `; choose from ${parameter.choices.join(", ")}` : "";
    throw queryError(`${JSON.stringify(value)} is not a valid ${parameter.name} for ${titleOf(fn)}${advice}`);
  }
}

function checkArity(fn: FunctionName, count: number): void {
  const { least, isVariadic } = arityOf(fn);
  if (count === least || (count > least && isVariadic)) return;
  throw queryError(`${titleOf(fn)} needs ${least === 1 ? "a column" : `${least} values`}, and has ${count}`);
}

function literalsOf(value: OptionValue): Literal[] {
  return Array.isArray(value) ? value : [];
}

function bindIsIn(call: BoundCall): BoundExpr {
  const [input] = call.args;
  const list = literalsOf(call.options.other);
  const types = distinctTypes([input.type, ...list.map((literal) => bindLiteral(literal).type)]);
  const type = commonType(types, comparisonType);
  if (type === undefined) throw typeError(`${subject("is_in", [input])}: ${mismatch("compare", types)}`);
  return { ...call, args: [coerce(input, type)], options: { ...call.options, other: literalsAs(list, type) } };
}

function bindReplace(call: BoundCall): BoundExpr {
  const old = literalsAs(literalsOf(call.options.old), call.type);
  const given = literalsAs(literalsOf(call.options.new), call.type);
  const fresh = given.length === 1 ? old.map(() => given[0]) : given;
  if (fresh.length !== old.length) throw queryError("replace needs one new value, or one for each old value");
  if (new Set(old.map(exactJson)).size < old.length) throw queryError("replace lists an old value twice; remove one");
  return { ...call, options: { old, new: fresh } };
}

function fillerFor(strategy: string, input: BoundExpr): BoundExpr {
  const { type } = input;
  const { isOrdered, fillers } = TYPE_RULES[type.kind];
  if ((strategy === "min" || strategy === "max") && isOrdered) return boundCall(strategy, type, [input]);
  if (type.kind === "Null") return constant(type, null);
  if (strategy === "mean" && (isNumeric(type) || isTemporal(type))) return coerce(bindCall("mean", [input]), type);
  const value = strategy === "zero" || strategy === "one" ? fillers[strategy] : undefined;
  if (value !== undefined) return constant(type, value);
  throw typeError(`${subject("fill_null", [input])}: the strategy ${strategy} does not fit ${describeType(type)}`);
}

function bindFillNull(call: BoundCall): BoundExpr {
  const [input, value] = call.args;
  const { strategy, limit } = call.options;
  const copies = strategy === "forward" || strategy === "backward";
  if (limit !== null && (!copies || Number(limit) < 0)) {
    throw queryError("fill_null takes a limit, of 0 or more, only with the strategy forward or backward");
  }
  if (typeof strategy !== "string") return call;
  if (value.kind !== "literal" || value.value !== null)
    throw queryError("fill_null takes a value or a strategy, not both");
  return copies ? call : boundCall("fill_null", call.type, [input, fillerFor(strategy, input)]);
}

function checkDdof(call: BoundCall): BoundExpr {
  if (Number(call.options.ddof) < 0) throw queryError(`${call.fn} needs a ddof of 0 or more`);
  return call;
}

/** The checks and rewrites that need more of a call than its types. Most functions have none. */
const REFINEMENTS: { [Name in FunctionName]?: (call: BoundCall) => BoundExpr } = {
  is_in: bindIsIn,
  replace: bindReplace,
  fill_null: bindFillNull,
  std: checkDdof,
  var: checkDdof,
  filter: (call) => {
    const [input, ...conditions] = call.args;
    if (isScalar(input)) throw queryError("filter needs a column before it, not a single value");
    return { ...call, args: [input, allOf(conditions)] };
  },
  quantile: (call) => {
    const share = call.args[1];
    if (share.kind === "literal" && typeof share.value === "number" && share.value >= 0 && share.value <= 1)
      return call;
    throw queryError("quantile needs a number from 0 to 1");
  },
  shift: (call) => {
    if (!isScalar(call.args[1])) throw queryError("shift needs a single value as its fill_value");
    return call;
  },
  "pl.time": (call) => ({
    ...call,
    args: call.args.map((part) => (part.kind === "literal" && part.value === null ? constant(INT64, 0) : part)),
  }),
};

export const LOOSE_FILTER =
  "filter on a column must lead to a summary, as in .filter(...).sum(); to keep rows, use a Filter step";

/** Moves a filter out past a row-wise call, so that an aggregate finds it directly beneath. */
function liftFilter(args: BoundExpr[], rebuild: (args: BoundExpr[]) => BoundExpr): BoundExpr {
  const filters = args.filter((arg) => arg.kind === "call").filter((arg) => arg.fn === "filter");
  const conditions = new Set(filters.map((filter) => exactJson(filter.args[1])));
  if (conditions.size > 1 || args.some((arg) => !isCall(arg, "filter") && !isScalar(arg)))
    throw queryError(LOOSE_FILTER);
  const inner = rebuild(args.map((arg) => (arg.kind === "call" && arg.fn === "filter" ? arg.args[0] : arg)));
  if (inner.kind === "call" && needsOtherRows(inner)) throw queryError(LOOSE_FILTER);
  return boundCall("filter", inner.type, [inner, filters[0].args[1]]);
}

export function bindCall(fn: FunctionName, given: BoundExpr[], written: Options = {}): BoundExpr {
  if (!isAggregateName(fn) && given.some((arg) => isCall(arg, "filter"))) {
    return liftFilter(given, (args) => bindCall(fn, args, written));
  }
  const options = withDefaults(fn, written);
  checkOptions(fn, options);
  checkArity(fn, given.length);
  const args = isComparison(fn) ? readDates(given) : given;
  const types = args.map((arg) => arg.type);
  const signature = FUNCTIONS[fn].resolve(types, options);
  if (typeof signature === "string") throw typeError(`${subject(titleOf(fn), args)}: ${signature}`);
  const cast = (arg: BoundExpr, type: DataType): BoundExpr =>
    arg.kind === "call" && arg.fn === "filter"
      ? { ...arg, type, args: [coerce(arg.args[0], type), arg.args[1]] }
      : coerce(arg, type);
  const inputs = args.map((arg, index) => cast(arg, signature.inputs[index]));
  const call: BoundCall = { kind: "call", fn, type: signature.output, args: inputs, options };
  return REFINEMENTS[fn]?.(call) ?? call;
}
