import type { DataType, Schema, Value } from "../table/types";
import type { ScanTable } from "./binding";
import type { OptionValue } from "./expr";
import type { FunctionName } from "./functions";
import type { NodeId } from "./query";
import type { ExplodeOptions, JoinKind, JoinStep } from "./step";

// What steps become once names are resolved and types checked. Plans are structured-clonable and never changed.

/** One column's expression, with every cast explicit and every option's default filled in. */
export type BoundExpr = {
  type: DataType;
  /** Set on a condition that the optimizer moved. Its errors are reported on this step. */
  origin?: NodeId;
} & (
  | { kind: "column"; name: string }
  | { kind: "literal"; value: Value }
  | { kind: "call"; fn: FunctionName; args: BoundExpr[]; options: Record<string, OptionValue> }
  | { kind: "when"; condition: BoundExpr; value: BoundExpr; otherwise: BoundExpr }
  | { kind: "over"; input: BoundExpr; keys: BoundExpr[]; orderBy: BoundSortKey[] }
);

export type BoundCall = Extract<BoundExpr, { kind: "call" }>;

export interface NamedExpr {
  name: string;
  expr: BoundExpr;
}

export interface BoundSortKey {
  expr: BoundExpr;
  descending: boolean;
  nullsLast: boolean;
}

/**
 * Reads `columns` of `paths`, keeps the first `limit` rows, then those that pass `predicate`, and gives the columns of
 * the plan's schema: `columns` less any that only the predicate needs.
 */
export interface ScanOperation {
  kind: "scan";
  table: ScanTable;
  /** The table's paths, less those that a filter on the file's name rules out. */
  paths: string[];
  /** In the table's order. */
  columns: Schema;
  /** Row-wise. */
  predicate: BoundExpr | null;
  limit: number | null;
}

export type Operation =
  | ScanOperation
  | { kind: "table"; columns: Value[][] }
  | { kind: "filter"; predicate: BoundExpr }
  /** Keeps the number of rows. It is `simple` when no step asked for it, and it only picks columns. */
  | { kind: "select"; exprs: NamedExpr[]; simple?: boolean }
  | { kind: "withColumns"; exprs: NamedExpr[] }
  /** With no keys it gives one row. */
  | { kind: "aggregate"; keys: NamedExpr[]; aggregates: NamedExpr[] }
  /** With a limit it is a top-k. */
  | { kind: "sort"; keys: BoundSortKey[]; limit: number | null }
  /** A negative offset counts from the end. */
  | { kind: "slice"; offset: number; length: number | null }
  | { kind: "unique"; subset: string[]; keep: "first" | "last" | "none" }
  | { kind: "reverse" }
  | { kind: "rowIndex"; name: string; offset: number }
  | { kind: "unpivot"; on: string[]; index: string[] }
  | ({ kind: "explode" } & ExplodeOptions)
  | {
      kind: "join";
      how: JoinKind;
      keys: { left: BoundExpr; right: BoundExpr }[];
      nullsEqual: boolean;
      validate: JoinStep["validate"];
      /** Where each column of the result comes from; a coalesced key has both. */
      outputs: { left: string | null; right: string | null }[];
    }
  /** Its inputs all have its schema. */
  | { kind: "union" }
  /** Its input has several readers and runs once. They all hold the same `Plan` object. */
  | { kind: "cache" };

export type OperationOf<Kind extends Operation["kind"]> = Extract<Operation, { kind: Kind }>;

export interface Plan {
  operation: Operation;
  inputs: Plan[];
  schema: Schema;
  /** The steps that it came from. Errors are reported on the first. */
  origins: NodeId[];
}

/** One plan node without the plans below it: what a worker is sent. */
export interface Operator {
  operation: Operation;
  inputSchemas: Schema[];
  schema: Schema;
  origins: NodeId[];
}

export function operatorOf({ operation, inputs, schema, origins }: Plan): Operator {
  return { operation, inputSchemas: inputs.map((input) => input.schema), schema, origins };
}
