import type { Span } from "../../../runtime/protocol";

export interface Lane {
  title: string;
  /** Tasks that were under way at once go on tracks of their own. */
  bars: { span: Span; track: number }[];
  tracks: number;
}

const POOLS: Span["pool"][] = ["reader", "blocking", "coordinator"];

export function laneTitle({ pool, lane }: Span): string {
  return pool === "coordinator" ? "Coordinator" : `${pool === "reader" ? "Worker" : "Extra worker"} ${lane + 1}`;
}

/** `spans` are in the order of their starts. */
export function lanesOf(spans: Span[]): Lane[] {
  const lanes = new Map<string, { bars: Lane["bars"]; ends: number[] }>();
  for (const span of spans.toSorted((a, b) => POOLS.indexOf(a.pool) - POOLS.indexOf(b.pool) || a.lane - b.lane)) {
    const lane = lanes.get(laneTitle(span)) ?? { bars: [], ends: [] };
    lanes.set(laneTitle(span), lane);
    const free = lane.ends.findIndex((end) => end <= span.start);
    const track = free < 0 ? lane.ends.length : free;
    lane.ends[track] = span.end;
    lane.bars.push({ span, track });
  }
  return [...lanes].map(([title, { bars, ends }]) => ({ title, bars, tracks: ends.length }));
}

/** Round times from 0 to `end`, about `count` of them. */
export function ticksTo(end: number, count: number): number[] {
  const power = 10 ** Math.floor(Math.log10(end / count));
  const step = Math.max(1, power * ([1, 2, 5].find((factor) => factor * power >= end / count) ?? 10));
  return Array.from({ length: Math.floor(end / step) + 1 }, (_, index) => index * step);
}
