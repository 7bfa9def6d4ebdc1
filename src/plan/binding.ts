import type { FormatName } from "../formats/options";
import type { Schema, Value } from "../table/types";
import type { Plan } from "./plan";
import type { Problem } from "./problem";
import type { NodeId } from "./query";
import type { StepOf } from "./step";

/** Files read as one table. */
export interface ScanTable {
  /** The runtime's name for it. Equal keys give equal rows. */
  key: string;
  format: FormatName;
  paths: string[];
  schema: Schema;
  /** The column of `schema` that holds each row's path, if there is one. */
  fileColumn?: string;
  /** The columns whose numbers were written with one unit, such as `$` or `%`. */
  units?: [name: string, unit: string][];
  /** The size of its files, where that is known. */
  bytes?: number;
  /** What its rows pass through before they leave the scan's node. */
  steps?: StepOf<"withColumns" | "unique" | "drop">[];
}

export type Outcome<Result> = { ok: true; value: Result } | { ok: false; problem: Problem };

/** One result, or one a file, each of which can fail alone. */
export type OneOrPerFile<Result> =
  | { mode: "oneTable"; value: Result }
  | { mode: "perFile"; files: { path: string; outcome: Outcome<Result> }[] };

/** What binding needs to know of the data. */
export interface Sources {
  scan(node: NodeId): Outcome<OneOrPerFile<ScanTable>>;
  /** The rows of the plan that a `needsValues` binding with this key asked for, once they are known. */
  values(key: string): Outcome<Value[][]> | undefined;
}

/** A node with its names resolved and its types checked. */
export type Binding =
  /** An incomplete or switched-off step is `passedOver`: its plans are its input's. */
  | { state: "ready"; plans: OneOrPerFile<Plan>; passedOver: boolean }
  | { state: "error"; problem: Problem }
  /** The node `cause`, this one or one upstream, has an error, lacks a wire, or needs values. */
  | { state: "blocked"; cause: NodeId; reason: string }
  /** A pivot's columns come from the data: run these plans, then bind again. */
  | { state: "needsValues"; requests: { key: string; plan: Plan }[] };
