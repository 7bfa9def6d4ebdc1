import { CONCAT_KINDS, type Step, type StepKind } from "../../plan/step";
import { isIncomplete } from "../../plan/steps";
import { differsByFile } from "../fold";
import { fail, type Span, spanning, suggest } from "../python/errors";
import { Arguments, type Invocation } from "./arguments";
import { namedExprs } from "./columns";
import type { Graph } from "./graph";
import { GROUP_METHODS, groupAggregates, STEP_METHODS } from "./steps";
import { asChoice, asText, expected, type Frame, type Value } from "./value";

const OPTIMIZER =
  "engine optimizations type_coercion predicate_pushdown projection_pushdown simplify_expression slice_pushdown " +
  "comm_subplan_elim comm_subexpr_elim cluster_with_columns collapse_joins";

/** Methods that change how a frame is run or shown, and never its rows. */
const PASSING = new Map([
  ["lazy", ""],
  ["collect", `* ${OPTIMIZER} no_optimization streaming background`],
  ["explain", `* format optimized ${OPTIMIZER} streaming tree_format`],
  ["show_graph", `* optimized show output_path raw_output figsize plan_stage ${OPTIMIZER}`],
]);

const FRAME_METHODS = [...STEP_METHODS.keys(), "group_by", ...PASSING.keys()];

const SAVING = "Export in the page, or floe run --output FILE";
const OTHER_WAYS = new Map(
  Object.entries({
    groupby: "group_by",
    melt: "unpivot",
    merge: "join",
    vstack: "pl.concat([...])",
    sort_values: "sort",
    with_row_count: "with_row_index",
    drop_duplicates: "unique",
    dropna: "drop_nulls",
    fillna: "fill_null",
    describe: "a summary such as mean(), min() or null_count()",
    fill_nan: "with_columns(pl.col(pl.Float64).fill_nan(...))",
    len: "select(pl.len())",
    shape: "select(pl.len())",
    height: "select(pl.len())",
    agg: "group_by(...).agg(...), or select(...)",
    group_by_dynamic: "group_by(pl.col(...).dt.truncate(...))",
    write_csv: SAVING,
    sink_csv: SAVING,
    write_parquet: SAVING,
    sink_parquet: SAVING,
  }),
);

const ROWS_OF_EACH_GROUP = ' For some rows of each group, use filter(pl.col(...).rank("ordinal").over(...) <= n).';

const ESSENTIALS: Partial<Record<StepKind, string>> = {
  filter: "a condition",
  sort: "something to sort by",
  topK: "its argument by",
  groupBy: "a key. To summarize the whole table, use select(...)",
  fillNull: "a value or a strategy",
  rowIndex: "a name",
  summarize: "its argument quantile",
  pivot: "on, and index or values",
  join: 'keys: on, or left_on and right_on. For every pair of rows, use how="cross"',
};

/** These steps may be empty, because Polars also treats that as doing nothing. */
const HARMLESS_WHEN_EMPTY: StepKind[] = ["withColumns", "drop", "rename", "cast", "dropNulls"];

function checkComplete(graph: Graph, step: Step, callee: string, at: Span): void {
  if (!isIncomplete(step) || graph.directiveAt(at) || HARMLESS_WHEN_EMPTY.includes(step.kind)) return;
  fail(at, `${callee} needs ${ESSENTIALS[step.kind] ?? "at least one column"}.`);
}

export function asFrame(value: Value): Frame {
  return value.kind === "frame" ? value : expected(value, "a frame, such as pl.scan_csv(...),");
}

export function checkFrameMethod(receiver: Value, name: string, at: Span): void {
  const known = receiver.kind === "grouped" ? GROUP_METHODS : FRAME_METHODS;
  if (known.includes(name)) return;
  if (receiver.kind === "grouped") {
    const hint = name === "head" || name === "tail" ? ROWS_OF_EACH_GROUP : suggest(name, known);
    fail(at, `Floe has no ${name} after group_by; the usual one is agg.${hint}`);
  }
  const way = OTHER_WAYS.get(name);
  fail(at, `Floe has no step ${name}.${way ? ` Use ${way}.` : suggest(name, known)}`);
}

/** `with_columns` of nothing but `pl.lit(path)`: the name of that column. */
function fileColumnIn({ positional, keywords }: Invocation): string | undefined {
  if (positional.length + keywords.length !== 1) return undefined;
  const value = positional.at(0) ?? keywords[0].value;
  return value.kind === "pathColumn" ? (keywords.at(0)?.name ?? value.name) : undefined;
}

function withFileColumn(graph: Graph, frame: Frame, fileColumn: string, at: Span): Frame {
  const scan = graph.freshScan(frame);
  if (!frame.perFile || frame.fileColumn !== undefined) fail(at, 'Give the scan include_file_paths="file" instead.');
  if (scan?.step.kind !== "scan" || scan.step.options.fileColumn !== undefined) return { ...frame, fileColumn };
  scan.step = { ...scan.step, options: { ...scan.step.options, fileColumn } };
  return frame;
}

export function callFrameMethod(graph: Graph, frame: Frame, name: string, invocation: Invocation): Value {
  const { span } = invocation;
  if (name === "group_by") {
    const keys = namedExprs(new Arguments(invocation, "*by maintain_order **"));
    return { kind: "grouped", ...spanning(span), frame, keys };
  }
  const fileColumn = name === "with_columns" ? fileColumnIn(invocation) : undefined;
  if (fileColumn !== undefined) return withFileColumn(graph, frame, fileColumn, span);
  const syntax = STEP_METHODS.get(name);
  if (!syntax) {
    new Arguments(invocation, PASSING.get(name) ?? "").only("background", ["False"]);
    return frame;
  }
  const given = new Arguments(invocation, syntax.signature);
  const step = syntax.read(given);
  checkComplete(graph, step, name, span);
  return step.kind === "join"
    ? graph.add(step, [frame, asFrame(given.need("other"))], span)
    : graph.extend(frame, step, span);
}

export function callGroupMethod(
  graph: Graph,
  grouped: Value & { kind: "grouped" },
  name: string,
  invocation: Invocation,
): Frame {
  const step: Step = { kind: "groupBy", keys: grouped.keys, aggregates: groupAggregates(name, invocation) };
  const span = { from: Math.min(grouped.from, invocation.span.from), to: invocation.span.to };
  checkComplete(graph, step, "group_by", span);
  return graph.add(step, [grouped.frame], span);
}

/** Keywords that only Floe knows must stand in a directive, so that the code still runs in Polars. */
export function directiveKeywords(graph: Graph, { keywords }: Invocation, names: readonly string[]): string[] {
  return keywords.filter(({ name, at }) => names.includes(name) && graph.directiveAt(at)).map(({ name }) => name);
}

export function concat(invocation: Invocation, graph: Graph): Frame {
  const { span } = invocation;
  const own = directiveKeywords(graph, invocation, ["off", "file_column"]);
  const given = new Arguments(invocation, "items * how rechunk parallel strict", own);
  const items = given.need("items");
  if (items.kind !== "list") return expected(items, "a list of frames");
  const frames = items.items.map(asFrame);
  const how = given.optional("how", (value) => asChoice(value, CONCAT_KINDS)) ?? "vertical";
  const isOff = given.flag("off", false);
  if (graph.inFileLoop && !isOff && frames.some((frame) => frame.perFile)) {
    fail(span, "Floe cannot stack tables inside a loop over files. Append to a list, and pl.concat it after the loop.");
  }
  const scan = items.isFresh && frames.length === 1 && own.length === 0 ? graph.freshScan(frames[0]) : undefined;
  if (
    scan?.step.kind === "scan" &&
    how === "diagonal_relaxed" &&
    frames[0].perFile &&
    frames[0].fileColumn === undefined
  ) {
    if (differsByFile(scan.step.options) && scan.step.options.rowLimit === undefined) {
      scan.step = { ...scan.step, mode: "oneTable" };
      return { ...frames[0], perFile: false };
    }
  }
  const labels = new Set(frames.filter((frame) => frame.perFile).map((frame) => frame.fileColumn));
  if (labels.size > 1) fail(items, "Add the file's name to each list of files under the same column name, or to none.");
  const fileColumn = [...labels][0] ?? given.optional("file_column", asText);
  return graph.add({ kind: "concat", how, fileColumn }, frames, span, isOff);
}

export function collectAll(invocation: Invocation): Value {
  const given = new Arguments(invocation, `lazy_frames * ${OPTIMIZER} no_optimization lazy`);
  given.only("lazy", ["False"]);
  const frames = given.need("lazy_frames");
  if (frames.kind !== "list") return expected(frames, "a list of frames, one for each file,");
  if (frames.items.length === 0) fail(frames, "This list is empty. Fill it in a loop: for path in glob.glob(...).");
  return { ...frames, items: frames.items.map(asFrame) };
}
