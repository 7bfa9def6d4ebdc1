import type { Chart } from "../../../../document/chart";
import type { Period } from "./periods";

// What the engine reduces a table to, and all that drawing needs.

/** A bar, a point, or a cell of a dense scatter. */
export interface Mark {
  /** A band's index, milliseconds since 1970, or a number. For a bin or a cell, its start. */
  x: number;
  y: number;
  /** An index of `series`; 0 where there are none. */
  series: number;
  /** How many rows it stands for. */
  rows: number;
}

export type XAxis =
  /** A sequence, such as months, can be read with only some of its labels. */
  | { kind: "bands"; labels: string[]; isSequence: boolean }
  /** `period` is what each mark covers. */
  | { kind: "time"; period: Period | null }
  /** A clock counts hours since midnight. */
  | { kind: "number"; isWhole: boolean; isClock: boolean };

export interface Series {
  label: string;
  color: string;
}

/** The result, or one file's. */
export interface Panel {
  name: string;
  marks: Mark[];
  problem: string | null;
}

export interface ChartData {
  kind: Chart["kind"];
  title: string;
  xTitle: string;
  yTitle: string;
  colorTitle: string;
  x: XAxis;
  /** Sizes along each axis, where marks are ranges. */
  xBin: number | null;
  yBin: number | null;
  series: Series[];
  /** Sums and counts add up, so their bars are stacked. Others stand side by side. */
  isStacked: boolean;
  /** How the rows were reduced, and which are left out. */
  notes: string[];
  isPerFile: boolean;
  panels: Panel[];
}

/** Each stands out on the light surface and on the dark one. */
export const COLORS = [
  "#3d7be8",
  "#ee8a2b",
  "#2aa577",
  "#de5560",
  "#9670d9",
  "#2bb0c9",
  "#d873b5",
  "#ad9f2a",
  "#a06c4b",
  "#7cbf4a",
];
export const NULL_COLOR = "#6d7584";
export const OTHER_COLOR = "#aab1bd";
