import { scanOfDrop } from "./scan-step";
import type { SomeStep, StepKind, StepOf } from "./step";

export interface StepDefinition<Kind extends StepKind = StepKind> {
  /** In plain words. */
  title: string;
  /** Polars' name for it. */
  polars: string;
  help: string;
  /** Polars code. */
  example: string;
  category: "source" | "rows" | "columns" | "summary" | "combine";
  inputs: 0 | 1 | 2 | "many";
  /** The form that a new step starts in, which raises no error. */
  create: () => StepOf<Kind>;
  /** Whether the step's essential part is still empty, so that it passes its input on. */
  isIncomplete: (step: StepOf<Kind>) => boolean;
}

type Definer = <Kind extends StepKind>(rest: Omit<StepDefinition<Kind>, "category" | "inputs">) => StepDefinition<Kind>;

/** Makes definitions of one category. */
function definer(category: StepDefinition["category"], inputs: StepDefinition["inputs"]): Definer {
  return (rest) => ({ category, inputs, ...rest });
}

const source = definer("source", 0);
const rowStep = definer("rows", 1);
const columnStep = definer("columns", 1);
const summaryStep = definer("summary", 1);

export const STEPS: { [Kind in StepKind]: StepDefinition<Kind> } = {
  scan: source({
    title: "Read files",
    polars: "scan_csv",
    help: "Reads CSV or Arrow files as one table, or each on its own.",
    example: 'pl.scan_csv("sales_*.csv")',
    create: () => scanOfDrop([]),
    isIncomplete: ({ sources }) => sources.length === 0,
  }),
  table: source({
    title: "Typed-in table",
    polars: "LazyFrame",
    help: "A small table that is part of the query, such as a look-up list.",
    example: 'pl.LazyFrame({"code": ["a", "b"], "rate": [1.5, 2.0]})',
    create: () => ({ kind: "table", columns: [] }),
    isIncomplete: () => false,
  }),
  filter: rowStep({
    title: "Filter",
    polars: "filter",
    help: "Keeps the rows where a condition is true.",
    example: '.filter(pl.col("qty") > 5)',
    create: () => ({ kind: "filter", predicate: null }),
    isIncomplete: ({ predicate }) => predicate === null,
  }),
  dropNulls: rowStep({
    title: "Remove rows with gaps",
    polars: "drop_nulls",
    help: "Removes the rows that have a null in any column, or in chosen ones.",
    example: '.drop_nulls("city")',
    create: () => ({ kind: "dropNulls", subset: null }),
    isIncomplete: ({ subset }) => subset?.length === 0,
  }),
  unique: rowStep({
    title: "Remove duplicates",
    polars: "unique",
    help: "Keeps one of each set of rows that agree in every column, or in chosen ones.",
    example: '.unique(subset=["id"], keep="first")',
    create: () => ({ kind: "unique", subset: null, keep: "first" }),
    isIncomplete: ({ subset }) => subset?.length === 0,
  }),
  sort: rowStep({
    title: "Sort",
    polars: "sort",
    help: "Orders rows by some keys. Ties keep their order, and nulls come first unless asked otherwise.",
    example: '.sort("price", descending=True)',
    create: () => ({ kind: "sort", keys: [] }),
    isIncomplete: ({ keys }) => keys.length === 0,
  }),
  topK: rowStep({
    title: "Top or bottom rows",
    polars: "top_k",
    help: "Keeps the rows with the largest keys, or with bottom_k the smallest. Nulls come last.",
    example: '.top_k(10, by="price")',
    create: () => ({ kind: "topK", end: "top", count: 10, keys: [] }),
    isIncomplete: ({ keys }) => keys.length === 0,
  }),
  limit: rowStep({
    title: "Limit",
    polars: "head",
    help: "Keeps the first rows.",
    example: ".head(10)",
    create: () => ({ kind: "limit", count: 10 }),
    isIncomplete: () => false,
  }),
  tail: rowStep({
    title: "Last rows",
    polars: "tail",
    help: "Keeps the last rows.",
    example: ".tail(10)",
    create: () => ({ kind: "tail", count: 10 }),
    isIncomplete: () => false,
  }),
  slice: rowStep({
    title: "Range of rows",
    polars: "slice",
    help: "Keeps some rows from an offset, which counts from the end when negative.",
    example: ".slice(100, 50)",
    create: () => ({ kind: "slice", offset: 0, length: null }),
    isIncomplete: () => false,
  }),
  reverse: rowStep({
    title: "Reverse",
    polars: "reverse",
    help: "Puts the last row first.",
    example: ".reverse()",
    create: () => ({ kind: "reverse" }),
    isIncomplete: () => false,
  }),
  select: columnStep({
    title: "Select",
    polars: "select",
    help: "Keeps only the given columns and formulas, in that order.",
    example: '.select("city", "qty")',
    create: () => ({ kind: "select", exprs: [] }),
    isIncomplete: ({ exprs }) => exprs.length === 0,
  }),
  withColumns: columnStep({
    title: "With columns",
    polars: "with_columns",
    help: "Adds columns from formulas, or replaces those of the same name.",
    example: '.with_columns(total=pl.col("qty") * pl.col("price"))',
    create: () => ({ kind: "withColumns", exprs: [] }),
    isIncomplete: ({ exprs }) => exprs.length === 0,
  }),
  drop: columnStep({
    title: "Remove columns",
    polars: "drop",
    help: "Removes the given columns.",
    example: '.drop("note")',
    create: () => ({ kind: "drop", columns: [], strict: true }),
    isIncomplete: ({ columns }) => columns.length === 0,
  }),
  rename: columnStep({
    title: "Rename",
    polars: "rename",
    help: "Gives columns new names.",
    example: '.rename({"qty": "quantity"})',
    create: () => ({ kind: "rename", names: [], strict: true }),
    isIncomplete: ({ names }) => names.length === 0,
  }),
  cast: columnStep({
    title: "Change types",
    polars: "cast",
    help: "Converts columns to other types. A value that does not fit is an error, or null with strict=False.",
    example: '.cast({"qty": pl.Float64})',
    create: () => ({ kind: "cast", columns: [], strict: true }),
    isIncomplete: ({ columns }) => columns.length === 0,
  }),
  fillNull: columnStep({
    title: "Fill gaps",
    polars: "fill_null",
    help: "Replaces nulls with a value, in the columns whose type fits it, or by a strategy in every column.",
    example: ".fill_null(0)",
    create: () => ({ kind: "fillNull", value: null, strategy: null, limit: null }),
    isIncomplete: ({ value, strategy }) => value === null && strategy === null,
  }),
  rowIndex: columnStep({
    title: "Number the rows",
    polars: "with_row_index",
    help: "Adds a first column that counts rows.",
    example: '.with_row_index("n", offset=1)',
    create: () => ({ kind: "rowIndex", name: "index", offset: 0 }),
    isIncomplete: ({ name }) => name === "",
  }),
  groupBy: summaryStep({
    title: "Group by",
    polars: "group_by",
    help: "Gives one row for each set of keys, in first-seen order, with summaries of its rows.",
    example: '.group_by("city").agg(pl.len(), pl.sum("qty"))',
    create: () => ({ kind: "groupBy", keys: [], aggregates: [] }),
    isIncomplete: ({ keys }) => keys.length === 0,
  }),
  summarize: summaryStep({
    title: "Summarize every column",
    polars: "sum",
    help: "Gives one row with the same summary of each column; null where the summary does not fit its type.",
    example: ".sum()",
    create: () => ({ kind: "summarize", fn: "sum", quantile: null, options: {} }),
    isIncomplete: ({ fn, quantile }) => fn === "quantile" && quantile === null,
  }),
  pivot: summaryStep({
    title: "Pivot",
    polars: "pivot",
    help: "Turns the values of a column into columns of their own.",
    example: '.collect().pivot("city", index="day", values="qty", aggregate_function="sum")',
    create: () => ({
      kind: "pivot",
      on: [],
      index: [],
      values: [],
      aggregate: "sum",
      onColumns: null,
      sortColumns: false,
      separator: "_",
    }),
    isIncomplete: ({ on, index, values }) =>
      on.length === 0 || values?.length === 0 || (index === null && values === null),
  }),
  unpivot: summaryStep({
    title: "Unpivot",
    polars: "unpivot",
    help: "Turns columns into rows of a name and a value.",
    example: '.unpivot(["qty", "price"], index="id")',
    create: () => ({ kind: "unpivot", on: [], index: [], variableName: "variable", valueName: "value" }),
    isIncomplete: ({ on }) => on?.length === 0,
  }),
  explode: summaryStep({
    title: "Explode lists",
    polars: "explode",
    help: "Gives each item of a list a row of its own. An empty list gives no row, and a null gives one, unless asked otherwise.",
    example: '.explode("tags")',
    create: () => ({ kind: "explode", columns: [], emptyAsNull: false, keepNulls: true }),
    isIncomplete: ({ columns }) => columns.length === 0,
  }),
  join: definer(
    "combine",
    2,
  )({
    title: "Join",
    polars: "join",
    help: "Matches the rows of two tables by their keys. Null keys match nothing unless nulls_equal is set.",
    example: '.join(products, on="sku", how="left")',
    create: () => ({
      kind: "join",
      how: "inner",
      keys: [],
      suffix: "_right",
      nullsEqual: false,
      coalesce: null,
      validate: "m:m",
    }),
    isIncomplete: ({ how, keys }) => how !== "cross" && keys.length === 0,
  }),
  concat: definer(
    "combine",
    "many",
  )({
    title: "Stack tables",
    polars: "concat",
    help: "Puts tables one under another, or per-file results into one table.",
    example: 'pl.concat([january, february], how="diagonal_relaxed")',
    create: () => ({ kind: "concat", how: "diagonal_relaxed", fileColumn: null }),
    isIncomplete: () => false,
  }),
};

export function isIncomplete<Kind extends StepKind>(step: SomeStep<Kind>): boolean {
  const kind: Kind = step.kind;
  return STEPS[kind].isIncomplete(step);
}
