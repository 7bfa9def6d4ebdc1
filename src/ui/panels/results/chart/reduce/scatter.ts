import { call, col } from "../../../../../plan/expr";
import type { Field } from "../../../../../table/types";
import { formatCount } from "../../../../controls/format";
import type { ChartData } from "../chart-data";
import { isMoment } from "../choose";
import { multiple, roundStep } from "../numbers";
import { DAY } from "../periods";
import type { Coloring } from "./categories";
import type { Range, Reduction } from "./reduction";
import { binOf, groupBy, largestFirst, milliseconds, ROWS, X, Y } from "./terms";

/** Charts are wider than they are tall. */
const CELLS_ACROSS_FOR_ONE_UP = 3;

function cellSize({ type }: Field, range: Range, most: number): number {
  const unit = type.kind === "Date" ? DAY : 1;
  const size = roundStep(range[0] / unit, range[1] / unit, most);
  return unit * (type.kind === "Int64" || isMoment(type) ? Math.max(1, size) : size);
}

/** A point a row if no table has more than `most` rows, or else about that many cells with their counts. */
export async function scatter(
  job: Reduction,
  [xField, yField]: Field[],
  colors: Coloring,
  most: number,
  largestTable: number,
): Promise<Pick<ChartData, "x" | "xBin" | "yBin" | "panels">> {
  const isTime = isMoment(xField.type);
  const x = isTime ? milliseconds(X) : X;
  const up = Math.floor(Math.sqrt(most / CELLS_ACROSS_FOR_ONE_UP));
  const across = up * CELLS_ACROSS_FOR_ONE_UP;
  const isDense = Math.min(job.rows, largestTable) > most;
  const xBin = isDense ? cellSize(xField, job.xRange, across) : null;
  const yBin = isDense ? cellSize(yField, job.yRange, up) : null;

  const place = xBin && yBin ? { x: binOf(x, xBin), y: binOf(Y, yBin) } : { x, y: Y };
  const steps = [...job.drawable, groupBy({ ...place, ...colors.keys }, { rows: ROWS })];
  if (isDense) {
    const commonest = Object.fromEntries(Object.keys(colors.keys).map((key) => [key, call("first", [col(key)])]));
    steps.push(largestFirst(col("rows")), groupBy({ x: X, y: Y }, { ...commonest, rows: call("sum", [col("rows")]) }));
    const coloured = colors.series.length > 0 ? ", and it has the colour of its commonest value" : "";
    job.notes.push(
      `${formatCount(job.rows)} rows are counted in cells: the more rows, the stronger the cell${coloured}.`,
    );
  }
  const answers = await job.ask.each(steps, Math.max(most, (across + 2) * (up + 2)));
  const panels = answers.map(({ name, rows, problem }) => ({
    name,
    problem: problem?.message ?? null,
    marks: rows.map((row) => ({
      x: xBin ? multiple(Number(row[0]), xBin) : Number(row[0]),
      y: yBin ? multiple(Number(row[1]), yBin) : Number(row[1]),
      series: colors.seriesOf(row.slice(2)),
      rows: Number(row.at(-1)),
    })),
  }));
  const axis: ChartData["x"] = isTime
    ? { kind: "time", period: null }
    : { kind: "number", isWhole: xField.type.kind === "Int64", isClock: xField.type.kind === "Time" };
  return { x: axis, xBin, yBin, panels };
}
