import { scanOfDrop } from "./scan-step";
import type { Step, StepKind, StepOf } from "./step";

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
}

export const STEPS: { [Kind in StepKind]: StepDefinition<Kind> } = {
  scan: {
    title: "Read files",
    polars: "scan_csv",
    help: "Reads CSV or Arrow files as one table, or each on its own.",
    example: 'pl.scan_csv("sales_*.csv")',
    category: "source",
    inputs: 0,
    create: () => scanOfDrop([]),
  },
  table: {
    title: "Typed-in table",
    polars: "LazyFrame",
    help: "A small table that is part of the query, such as a look-up list.",
    example: 'pl.LazyFrame({"code": ["a", "b"], "rate": [1.5, 2.0]})',
    category: "source",
    inputs: 0,
    create: () => ({ kind: "table", columns: [] }),
  },
  filter: {
    title: "Filter",
    polars: "filter",
    help: "Keeps the rows where a condition is true.",
    example: '.filter(pl.col("qty") > 5)',
    category: "rows",
    inputs: 1,
    create: () => ({ kind: "filter", predicate: null }),
  },
  dropNulls: {
    title: "Remove rows with gaps",
    polars: "drop_nulls",
    help: "Removes the rows that have a null in any column, or in chosen ones.",
    example: '.drop_nulls("city")',
    category: "rows",
    inputs: 1,
    create: () => ({ kind: "dropNulls", subset: null }),
  },
  unique: {
    title: "Remove duplicates",
    polars: "unique",
    help: "Keeps one of each set of rows that agree in every column, or in chosen ones.",
    example: '.unique(subset=["id"], keep="first")',
    category: "rows",
    inputs: 1,
    create: () => ({ kind: "unique", subset: null, keep: "first" }),
  },
  sort: {
    title: "Sort",
    polars: "sort",
    help: "Orders rows by some keys. Ties keep their order, and nulls come first unless asked otherwise.",
    example: '.sort("price", descending=True)',
    category: "rows",
    inputs: 1,
    create: () => ({ kind: "sort", keys: [] }),
  },
  topK: {
    title: "Top or bottom rows",
    polars: "top_k",
    help: "Keeps the rows with the largest keys, or with bottom_k the smallest. Nulls come last.",
    example: '.top_k(10, by="price")',
    category: "rows",
    inputs: 1,
    create: () => ({ kind: "topK", end: "top", count: 10, keys: [] }),
  },
  limit: {
    title: "Limit",
    polars: "head",
    help: "Keeps the first rows.",
    example: ".head(10)",
    category: "rows",
    inputs: 1,
    create: () => ({ kind: "limit", count: 10 }),
  },
  tail: {
    title: "Last rows",
    polars: "tail",
    help: "Keeps the last rows.",
    example: ".tail(10)",
    category: "rows",
    inputs: 1,
    create: () => ({ kind: "tail", count: 10 }),
  },
  slice: {
    title: "Range of rows",
    polars: "slice",
    help: "Keeps some rows from an offset, which counts from the end when negative.",
    example: ".slice(100, 50)",
    category: "rows",
    inputs: 1,
    create: () => ({ kind: "slice", offset: 0, length: null }),
  },
  reverse: {
    title: "Reverse",
    polars: "reverse",
    help: "Puts the last row first.",
    example: ".reverse()",
    category: "rows",
    inputs: 1,
    create: () => ({ kind: "reverse" }),
  },
  select: {
    title: "Select",
    polars: "select",
    help: "Keeps only the given columns and formulas, in that order.",
    example: '.select("city", "qty")',
    category: "columns",
    inputs: 1,
    create: () => ({ kind: "select", exprs: [] }),
  },
  withColumns: {
    title: "With columns",
    polars: "with_columns",
    help: "Adds columns from formulas, or replaces those of the same name.",
    example: '.with_columns(total=pl.col("qty") * pl.col("price"))',
    category: "columns",
    inputs: 1,
    create: () => ({ kind: "withColumns", exprs: [] }),
  },
  drop: {
    title: "Remove columns",
    polars: "drop",
    help: "Removes the given columns.",
    example: '.drop("note")',
    category: "columns",
    inputs: 1,
    create: () => ({ kind: "drop", columns: [], strict: true }),
  },
  rename: {
    title: "Rename",
    polars: "rename",
    help: "Gives columns new names.",
    example: '.rename({"qty": "quantity"})',
    category: "columns",
    inputs: 1,
    create: () => ({ kind: "rename", names: [], strict: true }),
  },
  cast: {
    title: "Change types",
    polars: "cast",
    help: "Converts columns to other types. A value that does not fit is an error, or null with strict=False.",
    example: '.cast({"qty": pl.Float64})',
    category: "columns",
    inputs: 1,
    create: () => ({ kind: "cast", columns: [], strict: true }),
  },
  fillNull: {
    title: "Fill gaps",
    polars: "fill_null",
    help: "Replaces nulls with a value, in the columns whose type fits it, or by a strategy in every column.",
    example: ".fill_null(0)",
    category: "columns",
    inputs: 1,
    create: () => ({ kind: "fillNull", value: null, strategy: null, limit: null }),
  },
  rowIndex: {
    title: "Number the rows",
    polars: "with_row_index",
    help: "Adds a first column that counts rows.",
    example: '.with_row_index("n", offset=1)',
    category: "columns",
    inputs: 1,
    create: () => ({ kind: "rowIndex", name: "index", offset: 0 }),
  },
  groupBy: {
    title: "Group by",
    polars: "group_by",
    help: "Gives one row for each set of keys, in first-seen order, with summaries of its rows.",
    example: '.group_by("city").agg(pl.len(), pl.sum("qty"))',
    category: "summary",
    inputs: 1,
    create: () => ({ kind: "groupBy", keys: [], aggregates: [] }),
  },
  summarize: {
    title: "Summarize every column",
    polars: "sum",
    help: "Gives one row with the same summary of each column; null where the summary does not fit its type.",
    example: ".sum()",
    category: "summary",
    inputs: 1,
    create: () => ({ kind: "summarize", fn: "sum", quantile: null, options: {} }),
  },
  pivot: {
    title: "Pivot",
    polars: "pivot",
    help: "Turns the values of a column into columns of their own.",
    example: '.collect().pivot("city", index="day", values="qty", aggregate_function="sum")',
    category: "summary",
    inputs: 1,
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
  },
  unpivot: {
    title: "Unpivot",
    polars: "unpivot",
    help: "Turns columns into rows of a name and a value.",
    example: '.unpivot(["qty", "price"], index="id")',
    category: "summary",
    inputs: 1,
    create: () => ({ kind: "unpivot", on: [], index: [], variableName: "variable", valueName: "value" }),
  },
  explode: {
    title: "Explode lists",
    polars: "explode",
    help: "Gives each item of a list a row of its own. An empty list gives no row, and a null gives one, unless asked otherwise.",
    example: '.explode("tags")',
    category: "summary",
    inputs: 1,
    create: () => ({ kind: "explode", columns: [], emptyAsNull: false, keepNulls: true }),
  },
  join: {
    title: "Join",
    polars: "join",
    help: "Matches the rows of two tables by their keys. Null keys match nothing unless nulls_equal is set.",
    example: '.join(products, on="sku", how="left")',
    category: "combine",
    inputs: 2,
    create: () => ({
      kind: "join",
      how: "inner",
      keys: [],
      suffix: "_right",
      nullsEqual: false,
      coalesce: null,
      validate: "m:m",
    }),
  },
  concat: {
    title: "Stack tables",
    polars: "concat",
    help: "Puts tables one under another, or per-file results into one table.",
    example: 'pl.concat([january, february], how="diagonal_relaxed")',
    category: "combine",
    inputs: "many",
    create: () => ({ kind: "concat", how: "diagonal_relaxed", fileColumn: null }),
  },
};

/** Whether the step's essential part is still empty, so that it passes its input on. */
export function isIncomplete(step: Step): boolean {
  switch (step.kind) {
    case "scan":
      return step.sources.length === 0;
    case "filter":
      return step.predicate === null;
    case "dropNulls":
    case "unique":
      return step.subset?.length === 0;
    case "sort":
    case "topK":
    case "groupBy":
      return step.keys.length === 0;
    case "select":
    case "withColumns":
      return step.exprs.length === 0;
    case "drop":
    case "cast":
    case "explode":
      return step.columns.length === 0;
    case "rename":
      return step.names.length === 0;
    case "fillNull":
      return step.value === null && step.strategy === null;
    case "rowIndex":
      return step.name === "";
    case "summarize":
      return step.fn === "quantile" && step.quantile === null;
    case "pivot":
      return step.on.length === 0 || step.values?.length === 0 || (step.index === null && step.values === null);
    case "unpivot":
      return step.on?.length === 0;
    case "join":
      return step.how !== "cross" && step.keys.length === 0;
    case "table":
    case "limit":
    case "tail":
    case "slice":
    case "reverse":
    case "concat":
      return false;
  }
}
