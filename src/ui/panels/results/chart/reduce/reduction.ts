import type { Chart } from "../../../../../document/chart";
import type { Expr } from "../../../../../plan/expr";
import type { Step } from "../../../../../plan/step";
import type { Value } from "../../../../../table/types";
import type { XAxis } from "../chart-data";
import type { SideQueries } from "../source";

export type Range = [low: number, high: number];

/** What the stages of reducing one chart share. */
export interface Reduction {
  chart: Chart;
  ask: SideQueries;
  /** Predicates for the rows to draw. A stage that leaves rows out adds its own predicate, and a note. */
  drawable: Step[];
  /** How many those are. */
  rows: number;
  /** Of x and y, where they are numbers or milliseconds. */
  xRange: Range;
  yRange: Range;
  /** The height of a bar or a point, from its rows. */
  measure: Expr;
  isAdditive: boolean;
  isOrdered: boolean;
  notes: string[];
}

/** How rows are put together along x. */
export interface XScheme {
  axis: XAxis;
  key: Expr;
  /** No table has more keys than this. */
  most: number;
  place: (key: Value) => number;
  bin?: number;
  /** As in "for each month". */
  per?: string;
}
