import * as Plot from "@observablehq/plot";
import type { ChartData } from "../chart-data";
import { ticksFor } from "../numbers";
import { extentOf, hasBars } from "./shapes";
import { fitted, widest } from "./text";

export interface Size {
  width: number;
  height: number;
}

/** A plot without its data. It may be narrower than the room for it, or taller. */
export interface Frame extends Size {
  /** Bars lie on their side, so the chart's x runs down the page. */
  isSideways: boolean;
  options: Plot.PlotOptions;
  marks: Plot.Markish[];
}

const LABEL_GAP = 12;
const TITLE_ROOM = 18;
const WIDEST_SLOT = 130;
const SIDEWAYS_ROW = { least: 15, leastWhenSmall: 12, most: 34 };
const QUIET = { tickSize: 0, tickPadding: 7, labelArrow: "none" } as const;
const GRID = { strokeOpacity: 0.13 };
const DAY = 86_400_000;

/** With many files, titles would repeat on every small chart; the heading above them all has them. */
function title(data: ChartData, text: string, room: number): string | null {
  return data.isPerFile ? null : fitted(text.replace(/\s+/g, " "), room);
}

function sideways(data: ChartData, labels: string[], { width, height }: Size): Frame {
  const { y, hasWholeY } = extentOf(data);
  const labelRoom = Math.min(widest(labels) + 1, width * 0.38, 320);
  const marginLeft = labelRoom + LABEL_GAP;
  const ticks = ticksFor(y, (width - marginLeft) / 80, hasWholeY);
  const marginBottom = 22 + (data.isPerFile ? 0 : TITLE_ROOM);
  const lanes = data.isStacked ? 1 : Math.max(1, data.series.length / 3);
  const least = data.isPerFile ? SIDEWAYS_ROW.leastWhenSmall : SIDEWAYS_ROW.least * lanes;
  const row = Math.max(least, Math.min((height - marginBottom - 4) / labels.length, SIDEWAYS_ROW.most * lanes));
  const marginRight = widest(ticks.values.map(ticks.label)) / 2 + 6;
  return {
    width,
    height: Math.floor(row * labels.length + marginBottom + 4),
    isSideways: true,
    options: {
      marginLeft,
      marginRight,
      marginTop: 4,
      marginBottom,
      x: { type: "linear", domain: [ticks.values[0], ticks.values.at(-1)] },
      y: { type: "linear", domain: [labels.length - 0.5, -0.5] },
    },
    marks: [
      Plot.gridX(ticks.values, GRID),
      Plot.axisX(ticks.values, {
        ...QUIET,
        text: ticks.label,
        label: title(data, data.yTitle, width - marginLeft),
        labelAnchor: "center",
      }),
      Plot.axisY([...labels.keys()], {
        ...QUIET,
        text: (slot: number) => fitted(labels[slot], labelRoom),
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

function across(data: ChartData, room: number): Across {
  const { x: range, mostMarks } = extentOf(data);
  const common = { ...QUIET, label: title(data, data.xTitle, room), labelAnchor: "center" } as const;
  const { x } = data;
  if (x.kind === "slots") {
    const slot = room / x.labels.length;
    const width = Math.min(widest(x.labels), WIDEST_SLOT);
    const every = Math.ceil((width + LABEL_GAP) / slot);
    const shown = [...x.labels.keys()].filter((index) => index % every === 0);
    const text = (index: number): string => fitted(x.labels[index], every * slot - 4);
    return {
      scale: { type: "linear", domain: [-0.5, x.labels.length - 0.5] },
      axis: Plot.axisX(shown, { ...common, text, tickSize: every > 1 ? 4 : 0, tickPadding: every > 1 ? 3 : 7 }),
      overhang: Math.max(0, (width - slot) / 2),
    };
  }
  const ticked = { ...common, tickSize: 4, tickPadding: 3 };
  if (x.kind === "time") {
    const pad = range[0] === range[1] ? (x.period?.milliseconds ?? DAY) : 0;
    const periods = x.period ? (range[1] - range[0] + 2 * pad) / x.period.milliseconds : mostMarks + 1;
    return {
      scale: { type: "utc", domain: [range[0] - pad, range[1] + pad], inset: 6 },
      axis: Plot.axisX({ ...ticked, ticks: Math.max(2, Math.min(room / 75, periods)) }),
      overhang: 10,
    };
  }
  const longest = widest(ticksFor(range, room / 60, x.isWhole).values.map(ticksFor(range, room / 60, x.isWhole).label));
  const ticks = ticksFor(range, room / Math.max(60, longest + 2 * LABEL_GAP), x.isWhole);
  const isTight = range[0] < range[1] && (data.kind !== "scatter" || data.xBin !== null);
  const inside = ticks.values.filter((value) => !isTight || (value >= range[0] && value <= range[1]));
  const domain = isTight && inside.length > 0 ? range : [ticks.values[0], ticks.values.at(-1)];
  return {
    scale: { type: "linear", domain, inset: 6 },
    axis: Plot.axisX(inside.length > 0 ? inside : ticks.values, { ...ticked, text: ticks.label }),
    overhang: longest / 2,
  };
}

/** Scales, axes and margins. They depend on the whole chart and not on one panel, so all panels get the same. */
export function frameOf(data: ChartData, size: Size): Frame {
  const { y, hasWholeY } = extentOf(data);
  const titleRoom = data.isPerFile ? 0 : TITLE_ROOM;
  const marginTop = 8 + titleRoom;
  const marginBottom = (data.x.kind === "time" ? 33 : 22) + titleRoom;
  const ticks = ticksFor(y, (size.height - marginTop - marginBottom) / 28, hasWholeY);
  const tickRoom = widest(ticks.values.map(ticks.label)) + LABEL_GAP;

  let room = size.width - tickRoom - 8;
  if (data.x.kind === "slots" && hasBars(data)) {
    const { labels, isSequence } = data.x;
    const isCrowded = widest(labels) + LABEL_GAP > Math.min(room / labels.length, WIDEST_SLOT);
    if (isCrowded && (!isSequence || widest(labels) > WIDEST_SLOT)) return sideways(data, labels, size);
    room = Math.min(room, Math.max(labels.length, 2) * WIDEST_SLOT);
  }
  const { overhang } = across(data, room);
  const marginLeft = Math.max(tickRoom, overhang + 2);
  const marginRight = Math.max(8, overhang + 2);
  const width = Math.min(size.width, room + marginLeft + marginRight);
  const { scale, axis } = across(data, width - marginLeft - marginRight);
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
      y: { type: "linear", domain: [ticks.values[0], ticks.values.at(-1)] },
    },
    marks: [
      Plot.gridY(ticks.values, GRID),
      Plot.axisY(ticks.values, { ...QUIET, text: ticks.label, label: title(data, data.yTitle, width - 8) }),
      axis,
    ],
  };
}
