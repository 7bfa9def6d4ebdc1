import * as Plot from "@observablehq/plot";
import type { Size } from "../../../../controls/use-client-size";
import type { ChartData } from "../chart-data";
import { clockLabel, type Ticks, ticksFor } from "../numbers";
import { DAY } from "../periods";
import { extentOf, hasBars } from "./shapes";
import { fitted, widest } from "./text";

/** A plot without its data. It may be narrower than the space for it, or taller. */
export interface Frame extends Size {
  /** Bars lie on their side, so the chart's x runs down the page. */
  isSideways: boolean;
  options: Plot.PlotOptions;
  marks: Plot.Markish[];
}

const LABEL_GAP = 12;
const TITLE_ROOM = 18;
const LEAST_HEIGHT_FOR_TITLES = 280;
const WIDEST_BAND = 130;
const NARROWEST_CUT_LABEL = 100;
const SIDEWAYS_ROW = { least: 15, leastWhenSmall: 12, most: 34 };
const QUIET = { tickSize: 0, tickPadding: 7, labelArrow: "none" } as const;
const GRID = { strokeOpacity: 0.13 };

/** The heading names both axes too, so a short plot keeps its space for the marks. A scatter's axes look alike. */
function hasTitles(data: ChartData, { height }: Size): boolean {
  return !data.isPerFile && (data.kind === "scatter" || height >= LEAST_HEIGHT_FOR_TITLES);
}

const title = (text: string, space: number): string => fitted(text.replace(/\s+/g, " "), space);

/** Its axis is on top, where it is seen even if the bars have to be scrolled. */
function sideways(data: ChartData, labels: string[], { width, height }: Size, isTitled: boolean): Frame {
  const { y, hasWholeY } = extentOf(data);
  const labelSpace = Math.min(widest(labels) + 1, width * 0.38, 320);
  const marginLeft = labelSpace + LABEL_GAP;
  const ticks = ticksFor(y, (width - marginLeft) / 80, hasWholeY);
  const marginTop = 20 + (isTitled ? TITLE_ROOM : 0);
  const lanes = data.isStacked ? 1 : Math.max(1, data.series.length / 3);
  const least = data.isPerFile ? SIDEWAYS_ROW.leastWhenSmall : SIDEWAYS_ROW.least * lanes;
  const row = Math.max(least, Math.min((height - marginTop - 4) / labels.length, SIDEWAYS_ROW.most * lanes));
  const marginRight = widest(ticks.values.map(ticks.label)) / 2 + 6;
  return {
    width,
    height: Math.floor(row * labels.length + marginTop + 4),
    isSideways: true,
    options: {
      marginLeft,
      marginRight,
      marginTop,
      marginBottom: 4,
      x: { type: "linear", domain: ticks.domain },
      y: { type: "linear", domain: [labels.length - 0.5, -0.5] },
    },
    marks: [
      Plot.gridX(ticks.values, GRID),
      Plot.axisX(ticks.values, {
        ...QUIET,
        text: ticks.label,
        anchor: "top",
        label: isTitled ? title(data.yTitle, width - marginLeft) : null,
        labelAnchor: "center",
      }),
      Plot.axisY([...labels.keys()], {
        ...QUIET,
        text: (band: number) => fitted(labels[band], labelSpace),
        label: null,
      }),
    ],
  };
}

interface Across {
  scale: Plot.ScaleOptions;
  axis: Plot.Markish;
  /** How far the last label may stick out. */
  overhang: number;
}

function across(data: ChartData, space: number, isTitled: boolean): Across {
  const { x: range, mostMarks } = extentOf(data);
  const common = { ...QUIET, label: isTitled ? title(data.xTitle, space) : null, labelAnchor: "center" } as const;
  const { x } = data;
  if (x.kind === "bands") {
    const band = space / x.labels.length;
    const width = Math.min(widest(x.labels), Math.max(band - LABEL_GAP, NARROWEST_CUT_LABEL));
    const every = Math.ceil((width + LABEL_GAP - 1) / band);
    const shown = [...x.labels.keys()].filter((index) => index % every === 0);
    const text = (index: number): string => fitted(x.labels[index], width);
    return {
      scale: { type: "linear", domain: [-0.5, x.labels.length - 0.5] },
      axis: Plot.axisX(shown, { ...common, text, tickSize: every > 1 ? 4 : 0, tickPadding: every > 1 ? 3 : 7 }),
      overhang: Math.max(0, (width - band) / 2),
    };
  }
  const ticked = { ...common, tickSize: 4, tickPadding: 3 };
  if (x.kind === "time") {
    const pad = range[0] === range[1] ? (x.period?.milliseconds ?? DAY) : 0;
    const periods = x.period ? (range[1] - range[0] + 2 * pad) / x.period.milliseconds : mostMarks + 1;
    return {
      scale: { type: "utc", domain: [range[0] - pad, range[1] + pad], inset: 6 },
      axis: Plot.axisX({ ...ticked, ticks: Math.max(2, Math.min(space / 75, periods)) }),
      overhang: 10,
    };
  }
  const ticksIn = (most: number): Ticks => ({
    ...ticksFor(range, most, x.isWhole),
    ...(x.isClock && { label: clockLabel }),
  });
  const trial = ticksIn(space / 60);
  const longest = widest(trial.values.map(trial.label));
  const ticks = ticksIn(space / Math.max(60, longest + 2 * LABEL_GAP));
  const isTight = range[0] < range[1] && (data.kind !== "scatter" || data.xBin !== null);
  const inside = ticks.values.filter((value) => !isTight || (value >= range[0] && value <= range[1]));
  const domain = isTight && inside.length > 0 ? range : ticks.domain;
  return {
    scale: { type: "linear", domain, inset: 6 },
    axis: Plot.axisX(inside.length > 0 ? inside : ticks.values, { ...ticked, text: ticks.label }),
    overhang: longest / 2,
  };
}

/** Scales, axes and margins. They depend on the whole chart and not on one panel, so all panels get the same. */
export function frameOf(data: ChartData, size: Size): Frame {
  const { y, hasWholeY } = extentOf(data);
  const isTitled = hasTitles(data, size);
  const titleRoom = isTitled ? TITLE_ROOM : 0;
  const marginTop = 8 + titleRoom;
  const marginBottom = (data.x.kind === "time" ? 33 : 22) + titleRoom;
  const ticks = ticksFor(y, (size.height - marginTop - marginBottom) / 24, hasWholeY);
  const tickRoom = widest(ticks.values.map(ticks.label)) + LABEL_GAP;

  let space = size.width - tickRoom - 8;
  if (data.x.kind === "bands" && hasBars(data)) {
    const { labels, isSequence } = data.x;
    const isCrowded = widest(labels) + LABEL_GAP > Math.min(space / labels.length, WIDEST_BAND);
    if (isCrowded && (!isSequence || widest(labels) > WIDEST_BAND)) return sideways(data, labels, size, isTitled);
    space = Math.min(space, Math.max(labels.length, 2) * WIDEST_BAND);
  }
  const { overhang } = across(data, space, isTitled);
  const marginLeft = Math.max(tickRoom, overhang + 2);
  const marginRight = Math.max(8, overhang + 2);
  const width = Math.min(size.width, space + marginLeft + marginRight);
  const { scale, axis } = across(data, width - marginLeft - marginRight, isTitled);
  return {
    width,
    height: size.height,
    isSideways: false,
    options: {
      marginLeft,
      marginRight,
      marginTop,
      marginBottom,
      x: scale,
      y: { type: "linear", domain: ticks.domain },
    },
    marks: [
      Plot.gridY(ticks.values, GRID),
      Plot.axisY(ticks.values, { ...QUIET, text: ticks.label, label: isTitled ? title(data.yTitle, width - 8) : null }),
      axis,
    ],
  };
}
