import { listOption } from "../../../plan/literal";
import type { DataType, Value } from "../../../table/types";
import { type Dialect, literal, untypedInteger } from "../dialect";
import { isNullLiteral, knownNumber, type RowWriter, share } from "../scope";
import { bare, cases, fn, isNull, isPresent, not, op, type Sql, when } from "../syntax";
import { additive, NAN } from "./arithmetic";

function comparable(value: Value, type: DataType, dialect: Dialect): Sql {
  return type.kind === "Int64" && typeof value === "number" ? untypedInteger(value) : literal(value, type, dialect);
}

/** DuckDB makes a join of a longer list, and a join does not keep the order of rows. */
const LONGEST_IN = 4;

export function isOneOf(value: Sql, items: Sql[], dialect: Dialect): Sql {
  const list = items.map(bare).join(", ");
  const isLong = dialect.target === "duckdb" && items.length > LONGEST_IN;
  return isLong ? fn("list_contains", `[${list}]`, value) : `(${value} IN (${list}))`;
}

export const isIn: RowWriter = ([value], { dialect }, { args, options }) => {
  const values = listOption(options.other);
  // Spark's long lists are sets, in which the two zeros differ.
  const zeros = args[0].type.kind === "Float64" && values.includes(0) ? [0, -0] : [];
  const items = [...values, ...zeros].filter((item) => item !== null);
  const written = [...new Set(items.map((item) => comparable(item, args[0].type, dialect)))];
  const found = items.length === 0 ? when(isPresent(value), "FALSE") : isOneOf(value, written, dialect);
  return options.nulls_equal ? fn("coalesce", found, values.includes(null) ? "TRUE" : "FALSE") : found;
};

export const replace: RowWriter = ([value], scope, { type, options }) => {
  const [x, fresh] = [share(value, scope), listOption(options.new)];
  const branches = listOption(options.old).map((old, index): [Sql, Sql] => [
    old === null ? isNull(x) : op("=", x, comparable(old, type, scope.dialect)),
    literal(fresh[index], type, scope.dialect),
  ]);
  return branches.length === 0 ? x : cases(branches, x);
};

export const isBetween: RowWriter = ([value, lower, upper], scope, { options: { closed } }) => {
  const x = share(value, scope);
  const above = op(closed === "both" || closed === "left" ? ">=" : ">", x, lower);
  return op("AND", above, op(closed === "both" || closed === "right" ? "<=" : "<", x, upper));
};

export const isNan: RowWriter = ([value], _, { args }) =>
  args[0].type.kind === "Float64" ? op("=", value, NAN) : when(isPresent(value), "FALSE");

export const fillNan: RowWriter = ([value, filler], scope, { type }) => {
  if (type.kind !== "Float64") return value;
  const x = share(value, scope);
  return when(op("=", x, NAN), filler, x);
};

export const opposite: RowWriter = ([value], _, { type }) => (type.kind === "Boolean" ? not(value) : `(~ ${value})`);

export const clip: RowWriter = (args, scope, call) => {
  const [x, lower, upper] = args.map((arg) => share(arg, scope));
  // Here NaN is neither above a number nor below it.
  const isAbove = (a: Sql, b: Sql, index: number): Sql =>
    call.type.kind === "Float64" && !Number.isFinite(knownNumber(call, index))
      ? `${a} > ${b} AND ${a} <> ${NAN}`
      : op(">", a, b);
  const bounds: [Sql, Sql][] = [
    [isAbove(lower, x, 1), lower],
    [isAbove(x, upper, 0), upper],
  ];
  const given = bounds.filter((_, index) => !isNullLiteral(call, index + 1));
  return given.length === 0 ? x : cases(given, x);
};

export const sumHorizontal: RowWriter = (args, scope, call) => {
  const zero = literal(call.type.kind === "String" ? "" : 0, call.type, scope.dialect);
  const terms = call.options.ignore_nulls ? args.map((arg) => fn("coalesce", arg, zero)) : args;
  return additive("+")(terms, scope, call);
};

/** Both engines put NaN above every number, where Floe gives it only for want of another value. */
export function largest(values: Sql[], type: DataType, pick: (values: Sql[]) => Sql): Sql {
  if (type.kind !== "Float64") return pick(values);
  return fn("coalesce", pick(values.map((value) => fn("nullif", value, NAN))), pick(values));
}

export const minHorizontal: RowWriter = (args) => (args.length === 1 ? args[0] : fn("least", ...args));

export const maxHorizontal: RowWriter = (args, scope, { type }) => {
  const values = type.kind === "Float64" ? args.map((arg) => share(arg, scope)) : args;
  return args.length === 1 ? args[0] : largest(values, type, (rivals) => fn("greatest", ...rivals));
};
