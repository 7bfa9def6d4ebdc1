import type { ChartData, Mark } from "../chart-data";
import { amountLabel, clockLabel, multiple, positionLabel } from "../numbers";
import { momentLabel } from "../periods";

/** Where a mark lies, in the units of the axes. A point has no width or height. */
export interface Shape {
  mark: Mark;
  x1: number;
  x2: number;
  y1: number;
  y2: number;
}

const BAR_SHARE = 0.76;

export const hasBars = ({ kind }: ChartData): boolean => kind === "bar" || kind === "histogram";

/** A bin of whole numbers, such as 10 to 19, is drawn around them. */
function binStart(data: ChartData, x: number): number {
  return data.xBin !== null && data.x.kind === "number" && data.x.isWhole ? x - 0.5 : x;
}

function bars(data: ChartData, marks: Mark[]): Shape[] {
  const ends = new Map<number, { above: number; below: number }>();
  const lanes = data.isStacked || data.colorTitle === data.xTitle ? 1 : Math.max(1, data.series.length);
  const width = (data.xBin ?? (data.kind === "histogram" ? 1 : BAR_SHARE)) / lanes;
  return marks.map((mark) => {
    const start = data.xBin === null ? mark.x - (width * lanes) / 2 : binStart(data, mark.x);
    const x1 = start + (lanes > 1 ? mark.series * width : 0);
    const end = ends.get(mark.x) ?? { above: 0, below: 0 };
    const side = mark.y < 0 ? "below" : "above";
    const y1 = end[side];
    if (data.isStacked) ends.set(mark.x, { ...end, [side]: y1 + mark.y });
    return { mark, x1, x2: x1 + width, y1, y2: y1 + mark.y };
  });
}

export function shapesOf(data: ChartData, marks: Mark[]): Shape[] {
  if (hasBars(data)) return bars(data, marks);
  const [width, height] = [data.xBin ?? 0, data.yBin ?? 0];
  return marks.map((mark) => {
    const x = binStart(data, mark.x);
    if (data.kind === "line") return { mark, x1: x + width / 2, x2: x + width / 2, y1: mark.y, y2: mark.y };
    return { mark, x1: x, x2: x + width, y1: mark.y, y2: mark.y + height };
  });
}

/** What all of a chart's panels share. */
export interface Extent {
  x: [number, number];
  y: [number, number];
  hasWholeY: boolean;
  mostRows: number;
  mostMarks: number;
}

const extents = new WeakMap<ChartData, Extent>();

export function extentOf(data: ChartData): Extent {
  const known = extents.get(data);
  if (known) return known;
  const extent: Extent = {
    x: [Infinity, -Infinity],
    y: [Infinity, -Infinity],
    hasWholeY: true,
    mostRows: 1,
    mostMarks: 0,
  };
  for (const { marks } of data.panels) {
    extent.mostMarks = Math.max(extent.mostMarks, marks.length);
    for (const { mark, x1, x2, y1, y2 } of shapesOf(data, marks)) {
      extent.x = [Math.min(extent.x[0], x1), Math.max(extent.x[1], x2)];
      extent.y = [Math.min(extent.y[0], y1, y2), Math.max(extent.y[1], y1, y2)];
      extent.hasWholeY &&= Number.isInteger(y2);
      extent.mostRows = Math.max(extent.mostRows, mark.rows);
    }
  }
  extents.set(data, extent);
  return extent;
}

function rangeLabel(start: number, width: number, isWhole: boolean): string {
  const end = multiple(Math.round(start / width) + 1, width);
  if (!isWhole) return `${positionLabel(start)} to under ${positionLabel(end)}`;
  return width === 1 ? positionLabel(start) : `${positionLabel(start)} to ${positionLabel(end - 1)}`;
}

function xLabel({ x: axis, xBin }: ChartData, x: number): string {
  if (axis.kind === "bands") return axis.labels[x];
  if (axis.kind === "number" && axis.isClock)
    return xBin === null ? clockLabel(x) : `${clockLabel(x)} to before ${clockLabel(x + xBin)}`;
  if (axis.kind === "number") return xBin === null ? positionLabel(x) : rangeLabel(x, xBin, axis.isWhole);
  const start = momentLabel(x, axis.period);
  return xBin === null ? start : `${start} to before ${momentLabel(x + xBin, null)}`;
}

/** A mark in words, for its tooltip. */
export function describe(data: ChartData, { x, y, series, rows }: Mark): [title: string, value: string][] {
  const lines: [string, string][] = [[data.xTitle, xLabel(data, x)]];
  if (data.series.length > 0 && data.colorTitle !== data.xTitle)
    lines.push([data.colorTitle, data.series[series].label]);
  lines.push([data.yTitle, data.yBin === null ? amountLabel(y) : rangeLabel(y, data.yBin, false)]);
  if (data.yTitle !== "Rows" && (rows > 1 || data.yBin !== null)) lines.push(["Rows", amountLabel(rows)]);
  return lines;
}
