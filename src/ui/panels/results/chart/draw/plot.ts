import * as Plot from "@observablehq/plot";
import type { Size } from "../../../../controls/use-client-size";
import { type ChartData, COLORS, type Mark, OTHER_COLOR } from "../chart-data";
import { frameOf } from "./axes";
import { extentOf, hasBars, type Shape, shapesOf } from "./shapes";
import { FONT_FAMILY, FONT_SIZE } from "./text";

/** Where a mark was drawn, in pixels. */
export interface Spot {
  mark: Mark;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export interface Drawing extends Size {
  svg: Element;
  spots: Spot[];
}

const PIXELS_FOR_A_DOT = 14;

export const colorOf = ({ series }: ChartData, mark: Mark): string => series.at(mark.series)?.color ?? COLORS[0];

function dataMarks(data: ChartData, shapes: Shape[], isSideways: boolean, width: number): Plot.Markish[] {
  const color = ({ mark }: Shape): string => colorOf(data, mark);
  const { mostRows, mostMarks } = extentOf(data);
  const box = { x1: "x1", x2: "x2", y1: "y1", y2: "y2", fill: color };
  const point = { x: "x1", y: "y1" };
  if (hasBars(data)) {
    const gap = data.kind === "histogram" ? { insetLeft: 0.5, insetRight: 0.5 } : {};
    const zero = isSideways ? Plot.ruleX : Plot.ruleY;
    return [Plot.rect(shapes, { ...box, ...gap }), zero([0], { strokeOpacity: 0.5 })];
  }
  if (data.kind === "line") {
    const lines = Plot.line(shapes, {
      ...point,
      z: ({ mark }: Shape) => mark.series,
      stroke: color,
      strokeWidth: 1.75,
    });
    const hasRoom = (mostMarks / Math.max(1, data.series.length)) * PIXELS_FOR_A_DOT < width;
    const lengths = new Map<number, number>();
    for (const { mark } of shapes) lengths.set(mark.series, (lengths.get(mark.series) ?? 0) + 1);
    const dotted = shapes.filter(({ mark }) => hasRoom || lengths.get(mark.series) === 1);
    return [lines, Plot.dot(dotted, { ...point, fill: color, r: 2.75 })];
  }
  if (data.yBin === null) {
    const r = (mostMarks > 1000 ? 2.25 : 3.25) - (data.isPerFile ? 0.75 : 0);
    return [Plot.dot(shapes, { ...point, fill: color, fillOpacity: mostMarks > 100 ? 0.6 : 0.85, r })];
  }
  const strength = ({ mark }: Shape): number => 0.35 + 0.65 * Math.sqrt(mark.rows / mostRows);
  return [Plot.rect(shapes, { ...box, fillOpacity: strength, shapeRendering: "crispEdges" })];
}

/** One panel's marks as an SVG element, whose text and lines take the current colour. */
export function draw(data: ChartData, marks: Mark[], space: Size): Drawing {
  const { width, height, isSideways, options, marks: guides } = frameOf(data, space);
  const upright = shapesOf(data, marks);
  const shapes = isSideways
    ? upright.map(({ mark, x1, x2, y1, y2 }) => ({ mark, x1: y1, x2: y2, y1: x1, y2: x2 }))
    : upright;
  const layerOf = ({ mark }: Shape): number => Number(colorOf(data, mark) !== OTHER_COLOR);
  const svg = Plot.plot({
    ...options,
    width,
    height,
    style: { fontFamily: FONT_FAMILY, fontSize: `${FONT_SIZE}px`, maxWidth: "none", overflow: "visible" },
    color: { type: "identity" },
    opacity: { type: "identity" },
    marks: [
      ...guides,
      ...dataMarks(
        data,
        shapes.toSorted((a, b) => layerOf(a) - layerOf(b)),
        isSideways,
        width,
      ),
    ],
  });
  // Plot labels its groups, which have no role that allows it.
  for (const group of svg.querySelectorAll("[aria-label]")) {
    group.setAttribute("data-part", group.getAttribute("aria-label") ?? "");
    group.removeAttribute("aria-label");
  }
  const scales = { x: svg.scale("x"), y: svg.scale("y") };
  const pixels = (axis: "x" | "y", ends: number[]): number[] =>
    ends.map((end) => Number(scales[axis]?.apply(end))).sort((a, b) => a - b);
  const spots = shapes.map(({ mark, x1, x2, y1, y2 }) => {
    const [left, right] = pixels("x", [x1, x2]);
    const [top, bottom] = pixels("y", [y1, y2]);
    return { mark, left, right, top, bottom };
  });
  return { svg, spots, width, height };
}
