import { alias, col, lit } from "../../plan/expr";
import { MAX_TYPE_DEPTH, parseTypeName } from "../../table/types";
import { fail, type Span, spanning, suggest } from "../python/errors";
import { SCAN_FUNCTIONS } from "../scan-functions";
import { Arguments, type Invocation, onlyArgument } from "./arguments";
import { exprValue } from "./columns";
import { collectAll, concat } from "./frames";
import { callExpressionRoot, EXPRESSION_ROOTS } from "./functions";
import type { Graph } from "./graph";
import { makeDate, makeDuration, makeTime } from "./moments";
import { joinPaths } from "./scan";
import { typedTable } from "./table";
import {
  asDataType,
  asFloat,
  asInteger,
  asLiteral,
  asText,
  constant,
  displayPath,
  expected,
  isText,
  listValue,
  standsForEachFile,
  TYPES_BY_PATH,
  type Value,
} from "./value";

// What Polars' module, Python's built-ins and a few standard modules offer.

const BUILT_IN = ["print", "sorted", "filter", "list", "zip", "range", "int", "float", "str", "bool"];

/** Names that need no import. */
export const PRELUDE: [name: string, path: string][] = [
  ["pl", "polars"],
  ["glob", "glob"],
  ["math", "math"],
  ...["date", "datetime", "time", "timedelta"].map((name): [string, string] => [name, `datetime.${name}`]),
  ...BUILT_IN.map((name): [string, string] => [name, `builtins.${name}`]),
];

/** The one name of `os` that Floe knows. Exports use it to keep folders out of a glob's matches. */
const IS_FILE = "os.path.isfile";

const MATH = new Map(Object.entries({ pi: Math.PI, e: Math.E, inf: Infinity, nan: NaN }));
const POLARS_TYPES = [...TYPES_BY_PATH.keys()]
  .filter((path) => path.startsWith("polars."))
  .map((path) => path.slice(7));
const POLARS_FRAMES = [...SCAN_FUNCTIONS.keys(), "DataFrame", "LazyFrame", "concat", "collect_all", "explain_all"];

export const FORMULA_NAMES = [...EXPRESSION_ROOTS, "duration", ...POLARS_TYPES];

const MEMBERS = new Map([
  ["polars", [...POLARS_FRAMES, ...FORMULA_NAMES, "datetime"]],
  ["glob", ["glob", "iglob"]],
  ["math", [...MATH.keys()]],
  ["datetime", ["date", "datetime", "time", "timedelta"]],
  ["builtins", BUILT_IN],
]);

const OTHER_WAYS = new Map(
  Object.entries({
    Float32: "pl.Float64",
    Decimal: "pl.Float64",
    Categorical: "pl.String",
    Enum: "pl.String",
    all_horizontal: "& between the conditions",
    any_horizontal: "| between the conditions",
    format: "pl.concat_str",
    int_range: 'with_row_index(), or rank("ordinal").over(...) within groups',
    selectors: "pl.col with names or types, as in pl.col(pl.Int64, pl.Float64)",
  }),
);

/** The value of a dotted name, such as `polars.col.price`. */
export function resolveGlobal(dotted: string, at: Span): Value {
  // With no import, `datetime` may be meant as the class or as the module.
  const path = dotted.replace(/^datetime\.datetime\.(date|datetime|time|timedelta)$/, "datetime.$1");
  const [module, member, ...rest] = path.split(".");
  if (IS_FILE.startsWith(`${path}.`) || path === IS_FILE) return { kind: "global", ...spanning(at), path };
  const members = MEMBERS.get(module);
  if (!members)
    fail(at, `Floe cannot use ${path}. It knows polars, glob.glob, and date, datetime, time and timedelta.`);
  if (member !== undefined && !members.includes(member)) {
    const way = OTHER_WAYS.get(member);
    const known = members.map((name) => displayPath(`${module}.${name}`));
    const hint = way ? ` Use ${way}.` : suggest(member, known);
    fail(at, `Floe has no ${displayPath(path)}.${hint}`);
  }
  if (module === "polars" && member === "col" && rest.length === 1) return exprValue(col(rest[0]), at);
  if (rest.length > 0) fail(at, `Floe has no ${displayPath(path)}. Write ${displayPath(`${module}.${member}`)}(...).`);
  const number = module === "math" ? MATH.get(member) : undefined;
  return number === undefined ? { kind: "global", ...spanning(at), path } : constant(number, at);
}

export function iterate(value: Value): Value[] {
  if (value.kind === "dict") return value.entries.map(([key]) => key);
  return value.kind === "list" ? value.items : expected(value, "a list, or glob.glob(...),");
}

function glob(invocation: Invocation): Value {
  const given = new Arguments(invocation, "pathname * recursive");
  const pattern = asText(given.need("pathname"));
  const sources = [given.flag("recursive", false) ? pattern : pattern.replace(/\*+/g, "*")];
  return listValue([{ kind: "path", ...spanning(invocation.span), sources, excluded: [] }], invocation.span);
}

function filter(invocation: Invocation): Value {
  const given = new Arguments(invocation, "function iterable");
  const [test, items] = [given.need("function"), iterate(given.need("iterable"))];
  if (test.kind !== "global" || test.path !== IS_FILE || items.some(({ kind }) => kind !== "path"))
    fail(invocation.span, "Floe knows only filter(os.path.isfile, glob.glob(...)). To filter rows, use .filter(...).");
  return listValue([...items], invocation.span);
}

function sorted(invocation: Invocation): Value {
  const given = new Arguments(invocation, "iterable * key reverse");
  given.only("key", ["None"]);
  given.only("reverse", ["False"]);
  const items = iterate(given.need("iterable"));
  if (items.length === 1 && items[0].kind === "path" && items[0].sources.length === 1)
    return listValue([...items], invocation.span);
  if (items.some(standsForEachFile))
    fail(invocation.span, "Sort each glob on its own: sorted(glob.glob(a)) + sorted(glob.glob(b)).");
  const order = (a: Value, b: Value): number => Number(asText(a) > asText(b)) - Number(asText(a) < asText(b));
  return listValue(items.toSorted(order), invocation.span);
}

function zip(invocation: Invocation, graph: Graph): Value {
  const given = new Arguments(invocation, "*iterables strict");
  const lists = given.rest.map(iterate);
  const perFile = lists.some((items) => items.some(standsForEachFile));
  const aligned = perFile ? lists.map((items) => eachFile(items, invocation.span)) : lists;
  const length = lists.length === 0 ? 0 : Math.min(...aligned.map((items) => items.length));
  graph.spend(length * lists.length, invocation.span);
  const rows = Array.from({ length }, (_, index) => aligned.map((items) => items[index]));
  const tuples = rows.map((row) => listValue(row, invocation.span));
  return listValue(tuples, invocation.span);
}

/** A list with one item a file, as the single item that stands for them all. */
export function eachFile(items: Value[], at: Span): Value[] {
  if (items.length === 1 && items[0].kind === "frame" && items[0].perFile) return items;
  const pattern = items.find((item) => isText(item) && item.value.includes("*"));
  if (pattern) fail(pattern, "To loop over the files that a pattern matches, use glob.glob(...).");
  return [{ kind: "path", ...spanning(at), ...joinPaths(items) }];
}

function range(invocation: Invocation, graph: Graph): Value {
  const given = new Arguments(invocation, "start stop step");
  const first = asInteger(given.need("start"));
  const stop = given.optional("stop", asInteger);
  const step = given.optional("step", asInteger) ?? 1;
  if (step === 0) expected(given.need("step"), "a step other than 0");
  const [start, end] = stop === null ? [0, first] : [first, stop];
  const length = Math.max(Math.ceil((end - start) / step), 0);
  graph.spend(length * 4, invocation.span);
  const numbers = Array.from({ length }, (_, index) => constant(BigInt(start + index * step), invocation.span));
  return listValue(numbers, invocation.span);
}

function float(value: Value): number {
  if (!isText(value)) return asFloat(value);
  const text = value.value.trim().toLowerCase();
  if (/^[+-]?nan$/.test(text)) return NaN;
  if (/^[+-]?inf(inity)?$/.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/.test(text) ? Number(text) : expected(value, "a number");
}

function typeWithUnit(path: string, invocation: Invocation): Value {
  const given = new Arguments(invocation, /Datetime|Duration/.test(path) ? "time_unit time_zone" : "");
  given.only("time_unit", ['"us"']);
  given.only("time_zone", ["None"], "Floe's datetimes have no time zone.");
  return { kind: "global", ...spanning(invocation.span), path };
}

function listType(invocation: Invocation): Value {
  const item = onlyArgument(invocation, "inner");
  const type = parseTypeName(`List(${asDataType(item)})`);
  if (!type) fail(item, `Lists can be nested ${MAX_TYPE_DEPTH} deep, and this is deeper.`);
  return { kind: "dataType", ...spanning(invocation.span), type, item };
}

function list(invocation: Invocation): Value {
  return listValue([...(new Arguments(invocation, "iterable").optional("iterable", iterate) ?? [])], invocation.span);
}

/** `pl.datetime` and `pl.duration` give expressions, whose columns are named after them. */
function namedMoment(name: string, moment: Value): Value {
  return exprValue(alias(lit(asLiteral(moment)), name), moment);
}

const POLARS_DURATION = "* weeks days hours minutes seconds milliseconds microseconds time_unit";
const TIMEDELTA = "days seconds microseconds milliseconds minutes hours weeks";

const CALLABLE: Record<string, (invocation: Invocation, graph: Graph) => Value> = {
  "polars.DataFrame": typedTable,
  "polars.LazyFrame": typedTable,
  "polars.concat": concat,
  "polars.collect_all": collectAll,
  "polars.explain_all": collectAll,
  "polars.datetime": (invocation) => namedMoment("datetime", makeDate("Datetime", invocation)),
  "polars.duration": (invocation) => namedMoment("duration", makeDuration(invocation, POLARS_DURATION)),
  "polars.List": listType,
  "datetime.date": (invocation) => makeDate("Date", invocation),
  "datetime.datetime": (invocation) => makeDate("Datetime", invocation),
  "datetime.time": makeTime,
  "datetime.timedelta": (invocation) => makeDuration(invocation, TIMEDELTA),
  "glob.glob": glob,
  "glob.iglob": glob,
  "builtins.sorted": sorted,
  "builtins.filter": filter,
  "builtins.list": list,
  "builtins.zip": zip,
  "builtins.range": range,
  "builtins.float": (invocation) => constant(float(onlyArgument(invocation, "x")), invocation.span),
};

export function callGlobal(graph: Graph, path: string, invocation: Invocation): Value {
  if (Object.hasOwn(CALLABLE, path)) return CALLABLE[path](invocation, graph);
  if (path.startsWith("polars.") && TYPES_BY_PATH.has(path)) return typeWithUnit(path, invocation);
  const made = path.startsWith("polars.") ? callExpressionRoot(path.slice(7), invocation) : null;
  const hint = TYPES_BY_PATH.has(path)
    ? " To change a column's type, use .cast(...)."
    : path === "glob"
      ? " Write glob.glob(...)."
      : "";
  return made ?? fail(invocation.span, `Floe cannot call ${displayPath(path)}.${hint}`);
}
