import { alias, call, type Expr } from "../../plan/expr";
import type { FunctionName } from "../../plan/functions";
import { INTERPOLATIONS } from "../../plan/functions/aggregates";
import { FILL_STRATEGIES } from "../../plan/functions/general";
import { JOIN_KINDS, PIVOT_AGGREGATES, type Step, type StepKind, SUMMARIES } from "../../plan/step";
import { fail } from "../python/errors";
import { JOIN_VALIDATIONS } from "../vocabulary";
import { Arguments, type Invocation } from "./arguments";
import { ALL, allOf, asColumnName, asColumnNames, asExpr, asExprs, namedExprs, predicates } from "./columns";
import { callFunction, STATISTICS } from "./functions";
import {
  asBoolean,
  asChoice,
  asCount,
  asDataType,
  asEntries,
  asExactType,
  asFloat,
  asInteger,
  asLiteral,
  asText,
  oneOrMany,
  type Value,
} from "./value";

// A frame's methods as steps. One that comes out incomplete is refused by the caller, unless it stands in a directive.

export interface StepSyntax {
  /** Polars' parameters, in its order. */
  signature: string;
  read(given: Arguments): Step;
}

/** Methods by their names. */
type Methods = Record<string, StepSyntax>;

function method(name: string, signature: string, read: StepSyntax["read"]): Methods {
  return { [name]: { signature, read } };
}

function flagsFor(given: Arguments, name: string, count: number): boolean[] {
  const value = given.get(name);
  if (value?.kind !== "list") return Array.from({ length: count }, () => given.flag(name, false));
  if (value.items.length !== count) fail(value, `${name} needs one True or False for each key: ${count} in all.`);
  return value.items.map(asBoolean);
}

function exprsIn(given: Arguments, name: string): Expr[] {
  return given.optional(name, (value) => asExprs([value])) ?? [];
}

function topK(end: "top" | "bottom"): StepSyntax {
  return {
    signature: "k * by reverse",
    read: (given) => {
      const exprs = exprsIn(given, "by");
      const reverse = flagsFor(given, "reverse", exprs.length);
      const keys = exprs.map((expr, index) => ({ expr, reverse: reverse[index] }));
      return { kind: "topK", end, count: asCount(given.need("k")), keys };
    },
  };
}

function counted(kind: "limit" | "tail"): StepSyntax {
  return { signature: "n", read: (given) => ({ kind, count: given.optional("n", asCount) ?? 5 }) };
}

function summary(fn: (typeof SUMMARIES)[number]): StepSyntax {
  return {
    signature: fn === "std" || fn === "var" ? "ddof" : "",
    read: (given) => {
      const ddof = given.optional("ddof", asCount) ?? 1;
      const options: Record<string, number> = ddof === 1 ? {} : { ddof };
      return { kind: "summarize", fn, quantile: null, options };
    },
  };
}

function readCast(given: Arguments): Step {
  const strict = given.flag("strict", true);
  const readType = strict ? asDataType : asExactType;
  const dtypes = given.need("dtypes");
  if (dtypes.kind !== "dict") return { kind: "cast", columns: [{ name: null, type: readType(dtypes) }], strict };
  const columns = dtypes.entries.flatMap(([key, type]) =>
    (key.kind === "expr" && key.expr.kind === "all" && key.expr.exclude.length === 0 && !key.expr.types
      ? [null]
      : asColumnNames(key)
    ).map((name) => ({ name, type: readType(type) })),
  );
  return { kind: "cast", columns, strict };
}

function readPivot(given: Arguments): Step {
  given.only("column_naming", ['"auto"']);
  const on = asColumnNames(given.need("on"));
  const onColumns = given.optional("on_columns", (value) => {
    if (on.length > 1) fail(value, "Floe takes on_columns only with a single on column.");
    return oneOrMany(value).map(asLiteral);
  });
  return {
    kind: "pivot",
    on,
    index: given.optional("index", asColumnNames),
    values: given.optional("values", asColumnNames),
    aggregate: given.optional("aggregate_function", (value) => asChoice(value, PIVOT_AGGREGATES)),
    onColumns,
    sortColumns: given.flag("sort_columns", false),
    separator: given.optional("separator", asText) ?? "_",
  };
}

function asJoinKind(value: Value): (typeof JOIN_KINDS)[number] {
  return asText(value) === "outer" ? "full" : asChoice(value, JOIN_KINDS);
}

function readJoin(given: Arguments): Step {
  const { span } = given.invocation;
  const how = given.optional("how", asJoinKind) ?? "inner";
  // Floe's joins keep the order of the left rows, and a right join that of the right.
  const kept = how === "right" ? ['"right"', '"right_left"'] : ['"left"', '"left_right"'];
  given.only("maintain_order", ["None", '"none"', ...kept], "Sort after the join for another order.");
  const [on, left, right] = ["on", "left_on", "right_on"].map((name) => exprsIn(given, name));
  if (on.length > 0 && left.length + right.length > 0) fail(span, "join takes on, or left_on and right_on, not both.");
  if (left.length !== right.length) fail(span, "left_on and right_on need the same number of keys.");
  if (how === "cross" && on.length + left.length > 0) fail(span, "A cross join takes no keys.");
  return {
    kind: "join",
    how,
    keys: [...on, ...left].map((key, index) => ({ left: key, right: right[index] ?? key })),
    suffix: given.optional("suffix", asText) ?? "_right",
    nullsEqual: given.flag("nulls_equal", false),
    coalesce: given.optional("coalesce", asBoolean),
    validate: given.optional("validate", (value) => asChoice(value, JOIN_VALIDATIONS)) ?? "m:m",
  };
}

/** The methods that write each step. `globals.ts` and `frames.ts` read the steps that are not one method. */
const SYNTAXES: Record<Exclude<StepKind, "scan" | "table" | "concat" | "groupBy">, Methods> = {
  filter: method("filter", "*predicates **", (given) => ({ kind: "filter", predicate: allOf(predicates(given)) })),
  dropNulls: method("drop_nulls", "subset", (given) => ({
    kind: "dropNulls",
    subset: given.optional("subset", asColumnNames),
  })),
  unique: method("unique", "subset * keep maintain_order", (given) => ({
    kind: "unique",
    subset: given.optional("subset", asColumnNames),
    keep: given.optional("keep", (value) => asChoice(value, ["any", "first", "last", "none"])) ?? "any",
  })),
  sort: method("sort", "by *more_by descending nulls_last maintain_order multithreaded", (given) => {
    const exprs = [...exprsIn(given, "by"), ...asExprs(given.rest)];
    const [descending, nullsLast] = ["descending", "nulls_last"].map((name) => flagsFor(given, name, exprs.length));
    const keys = exprs.map((expr, at) => ({ expr, descending: descending[at], nullsLast: nullsLast[at] }));
    return { kind: "sort", keys };
  }),
  topK: { top_k: topK("top"), bottom_k: topK("bottom") },
  limit: {
    head: counted("limit"),
    limit: counted("limit"),
    first: { signature: "", read: () => ({ kind: "limit", count: 1 }) },
  },
  tail: { tail: counted("tail"), last: { signature: "", read: () => ({ kind: "tail", count: 1 }) } },
  slice: method("slice", "offset length", (given) => ({
    kind: "slice",
    offset: asInteger(given.need("offset")),
    length: given.optional("length", asCount),
  })),
  reverse: method("reverse", "", () => ({ kind: "reverse" })),
  select: method("select", "*exprs **", (given) => ({ kind: "select", exprs: namedExprs(given) })),
  withColumns: method("with_columns", "*exprs **", (given) => ({ kind: "withColumns", exprs: namedExprs(given) })),
  drop: method("drop", "*columns strict", (given) => ({
    kind: "drop",
    columns: given.rest.flatMap(asColumnNames),
    strict: given.flag("strict", true),
  })),
  rename: method("rename", "mapping * strict", (given) => ({
    kind: "rename",
    names: asEntries(given.need("mapping")).map(([from, to]) => ({ from: asText(from), to: asText(to) })),
    strict: given.flag("strict", true),
  })),
  cast: method("cast", "dtypes * strict", readCast),
  fillNull: method("fill_null", "value strategy limit * matches_supertype", (given) => {
    given.only("matches_supertype", ["True"]);
    return {
      kind: "fillNull",
      value: given.optional("value", (value) => asExpr(value, "literal")),
      strategy: given.optional("strategy", (value) => asChoice(value, FILL_STRATEGIES)),
      limit: given.optional("limit", asCount),
    };
  }),
  rowIndex: method("with_row_index", "name offset", (given) => ({
    kind: "rowIndex",
    name: given.optional("name", asText) ?? "index",
    offset: given.optional("offset", asCount) ?? 0,
  })),
  summarize: {
    ...Object.fromEntries(SUMMARIES.map((fn) => [fn, summary(fn)])),
    ...method("quantile", "quantile interpolation", (given) => {
      const interpolation = given.optional("interpolation", (value) => asChoice(value, INTERPOLATIONS)) ?? "nearest";
      const options: Record<string, string> = interpolation === "nearest" ? {} : { interpolation };
      return { kind: "summarize", fn: "quantile", quantile: given.optional("quantile", asFloat), options };
    }),
  },
  pivot: method(
    "pivot",
    "on on_columns * index values aggregate_function maintain_order sort_columns separator column_naming",
    readPivot,
  ),
  unpivot: method("unpivot", "on * index variable_name value_name streamable", (given) => ({
    kind: "unpivot",
    on: given.optional("on", asColumnNames),
    index: given.optional("index", asColumnNames) ?? [],
    variableName: given.optional("variable_name", asText) ?? "variable",
    valueName: given.optional("value_name", asText) ?? "value",
  })),
  explode: method("explode", "columns *more_columns empty_as_null keep_nulls", (given) => ({
    kind: "explode",
    columns: [given.need("columns"), ...given.rest].flatMap(asColumnNames),
    emptyAsNull: given.flag("empty_as_null", false),
    keepNulls: given.flag("keep_nulls", true),
  })),
  join: method(
    "join",
    "other on how * left_on right_on suffix validate nulls_equal coalesce maintain_order build_side allow_parallel force_parallel",
    readJoin,
  ),
};

export const STEP_METHODS = new Map(Object.values(SYNTAXES).flatMap((methods) => Object.entries(methods)));

const OF_EVERY_COLUMN: FunctionName[] = [...STATISTICS, "quantile", "first", "last"];

export const GROUP_METHODS: string[] = ["agg", "len", "count", ...OF_EVERY_COLUMN];

/** The aggregates that a method of `group_by(...)` stands for. */
export function groupAggregates(path: string, invocation: Invocation): Expr[] {
  const name = OF_EVERY_COLUMN.find((known) => known === path);
  if (name) return [callFunction(name, [ALL], invocation)];
  if (path === "agg") return namedExprs(new Arguments(invocation, "*aggs **"));
  const given = new Arguments(invocation, path === "len" ? "name" : "");
  const label = path === "len" ? given.optional("name", asText) : "count";
  return [label === null ? call("pl.len", []) : alias(call("pl.len", []), label)];
}

export function selectNamed(columns: Value): Step {
  return { kind: "select", exprs: oneOrMany(columns).map((name) => ({ kind: "column", name: asColumnName(name) })) };
}
