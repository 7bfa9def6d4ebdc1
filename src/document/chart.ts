export const CHART_KINDS = ["bar", "line", "scatter", "histogram"] as const;
export const CHART_SUMMARIES = ["sum", "mean", "median", "min", "max"] as const;
export const CHART_PERIODS = ["hour", "day", "week", "month", "quarter", "year"] as const;

/** How a node's rows are drawn. Columns go by name; one that the node lacks is reported when it is drawn. */
export interface Chart {
  kind: (typeof CHART_KINDS)[number];
  x: string | null;
  /** Null counts rows. A histogram always does. */
  y: string | null;
  /** For rows that share a bar, or a point of a line. */
  summary: (typeof CHART_SUMMARIES)[number];
  color: string | null;
  /** What dates are grouped by. Null chooses from the data. */
  period: (typeof CHART_PERIODS)[number] | null;
}
