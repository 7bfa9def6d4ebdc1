import type { FormatName, ScanOptions } from "../formats/options";
import type { TypeName } from "../table/types";
import type { Expr, Literal } from "./expr";

// Steps as the user wrote them, in plain JSON. A step whose essential part is still empty or null is "incomplete":
// it passes its input on and raises no error.

export interface ScanStep {
  kind: "scan";
  /** Paths or globs. A list keeps its order; a glob's matches come in name order. */
  sources: string[];
  mode: "oneTable" | "perFile";
  /** CSV if left out. Files of any other format are refused. */
  format?: FormatName;
  options: ScanOptions;
}

export interface SortKey {
  expr: Expr;
  descending: boolean;
  nullsLast: boolean;
}

export const JOIN_KINDS = ["inner", "left", "right", "full", "semi", "anti", "cross"] as const;
export type JoinKind = (typeof JOIN_KINDS)[number];

export const CONCAT_KINDS = ["vertical", "vertical_relaxed", "diagonal", "diagonal_relaxed"] as const;
export type ConcatKind = (typeof CONCAT_KINDS)[number];

export const SUMMARIES = ["count", "null_count", "sum", "mean", "min", "max", "median", "std", "var"] as const;
export type Summary = (typeof SUMMARIES)[number] | "quantile";

export const PIVOT_AGGREGATES = ["first", "last", "sum", "min", "max", "mean", "median", "len"] as const;
export type PivotAggregate = (typeof PIVOT_AGGREGATES)[number];

export interface JoinStep {
  kind: "join";
  how: JoinKind;
  keys: { left: Expr; right: Expr }[];
  suffix: string;
  nullsEqual: boolean;
  /** Null is Polars' default for the kind of join. */
  coalesce: boolean | null;
  validate: "m:m" | "1:1" | "1:m" | "m:1";
}

export interface PivotStep {
  kind: "pivot";
  on: string[];
  /** Either of these, when null, is all the other columns. */
  index: string[] | null;
  values: string[] | null;
  /** Null makes two values for one cell an error. */
  aggregate: PivotAggregate | null;
  /** The values of a single `on` column that become columns; null takes them from the data. */
  onColumns: Literal[] | null;
  sortColumns: boolean;
  separator: string;
}

export interface ExplodeOptions {
  /** In each row, these columns' lists must be equally long. */
  columns: string[];
  /** Whether an empty list, and a null, give one row of nulls. Otherwise they give none. */
  emptyAsNull: boolean;
  keepNulls: boolean;
}

export type Step =
  | ScanStep
  | { kind: "table"; columns: { name: string; type: TypeName; values: Literal[] }[] }
  | { kind: "filter"; predicate: Expr | null }
  | { kind: "dropNulls"; subset: string[] | null }
  | { kind: "unique"; subset: string[] | null; keep: "any" | "first" | "last" | "none" }
  | { kind: "sort"; keys: SortKey[] }
  | { kind: "topK"; end: "top" | "bottom"; count: number; keys: { expr: Expr; reverse: boolean }[] }
  | { kind: "limit"; count: number }
  | { kind: "tail"; count: number }
  | { kind: "slice"; offset: number; length: number | null }
  | { kind: "reverse" }
  | { kind: "select"; exprs: Expr[] }
  | { kind: "withColumns"; exprs: Expr[] }
  | { kind: "drop"; columns: string[]; strict: boolean }
  | { kind: "rename"; names: { from: string; to: string }[]; strict: boolean }
  /** A null name casts every column. */
  | { kind: "cast"; columns: { name: string | null; type: TypeName }[]; strict: boolean }
  | { kind: "fillNull"; value: Expr | null; strategy: string | null; limit: number | null }
  | { kind: "rowIndex"; name: string; offset: number }
  /** Complete once it has a key. `group_by(k).sum()` is the aggregate `pl.all().sum()`. */
  | { kind: "groupBy"; keys: Expr[]; aggregates: Expr[] }
  /** An aggregate called on a frame. `quantile` is its expression argument; `options` are as in a `Call`. */
  | { kind: "summarize"; fn: Summary; quantile: number | null; options: Record<string, string | number> }
  | PivotStep
  | { kind: "unpivot"; on: string[] | null; index: string[]; variableName: string; valueName: string }
  | ({ kind: "explode" } & ExplodeOptions)
  | JoinStep
  /** Stacks its inputs. A per-file input counts as one input a file, named in `fileColumn` if that is set. */
  | { kind: "concat"; how: ConcatKind; fileColumn: string | null };

export type StepKind = Step["kind"];
export type StepOf<Kind extends StepKind> = Extract<Step, { kind: Kind }>;

/** A step whose kind a generic function can infer, so as to pass it to that kind's entry in a table. */
export type SomeStep<Kind extends StepKind> = StepOf<Kind> & { kind: Kind };

/** The order whose first rows a top or bottom step keeps. */
export function topKOrder({ end, keys }: StepOf<"topK">): SortKey[] {
  return keys.map(({ expr, reverse }) => ({ expr, descending: (end === "top") !== reverse, nullsLast: true }));
}
