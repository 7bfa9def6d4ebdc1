import { ChevronRight } from "lucide-react";
import { type KeyboardEvent, memo, type PointerEvent, type ReactElement, useMemo, useState } from "react";
import type { Span } from "../../../runtime/protocol";
import { plural } from "../../controls/format";
import { useClientSize } from "../../controls/use-client-size";
import { formatMs } from "./describe";
import { type Lane, lanesOf, laneTitle, ticksTo } from "./lanes";

const KINDS = [
  { kind: "read", noun: "read", doing: "Read" },
  { kind: "cache", noun: "cache hit", doing: "Cache hit for" },
  { kind: "merge", noun: "merge", doing: "Merge for" },
  { kind: "compute", noun: "computation", doing: "Worked on" },
] as const;

const TITLE_WIDTH = 96;
const LANE = { height: 20, pitch: 24 };
const AXIS_HEIGHT = 18;
const THINNEST_BAR = 2;
const LETTER_WIDTH = 6;

interface Bar {
  span: Span;
  x: number;
  y: number;
  width: number;
  height: number;
}

function barsOf(lanes: Lane[], xOf: (ms: number) => number): Bar[] {
  return lanes.flatMap(({ bars, tracks }, lane) =>
    bars.map(({ span, track }) => ({
      span,
      x: xOf(span.start),
      y: AXIS_HEIGHT + lane * LANE.pitch + (track * LANE.height) / tracks,
      width: Math.max(THINNEST_BAR, xOf(span.end) - xOf(span.start) - 1),
      height: (LANE.height / tracks) * (tracks > 1 ? 0.85 : 1),
    })),
  );
}

function inWords(span: Span): string {
  const doing = KINDS.find(({ kind }) => kind === span.kind)?.doing;
  return `${doing} ${span.label} · ${laneTitle(span)} · ${formatMs(span.end - span.start)}, from ${Math.round(span.start)} ms`;
}

interface TimelineProps {
  spans: Span[];
  isOpen: boolean;
  onToggle: () => void;
}

export function Timeline({ spans, isOpen, onToggle }: TimelineProps): ReactElement {
  return (
    <section className="plan-timeline" aria-label="Timeline">
      <div className="hstack plan-timeline-head figures">
        <button type="button" aria-expanded={isOpen} onClick={onToggle}>
          <ChevronRight aria-hidden />
          Timeline
        </button>
        {KINDS.map(({ kind, noun }) => {
          const count = spans.filter((span) => span.kind === kind).length;
          return (
            count > 0 && (
              <span key={kind} className="plan-key" data-kind={kind}>
                {plural(count, noun)}
              </span>
            )
          );
        })}
      </div>
      {isOpen && <Lanes spans={spans} />}
    </section>
  );
}

function Lanes({ spans }: { spans: Span[] }): ReactElement {
  const [holder, setHolder] = useState<HTMLElement | null>(null);
  const { width } = useClientSize(holder);
  const [pointed, setPointed] = useState<Span | null>(null);
  const { inOrder, lanes, ticks, bars } = useMemo(() => {
    const sorted = spans.toSorted((a, b) => a.start - b.start);
    const end = spans.reduce((latest, span) => Math.max(latest, span.end), 1);
    const xOf = (ms: number): number => TITLE_WIDTH + (ms / end) * Math.max(1, width - TITLE_WIDTH - 24);
    const all = lanesOf(sorted);
    const times = ticksTo(end, Math.max(2, width / 110));
    return { inOrder: sorted, lanes: all, ticks: times.map((ms) => ({ ms, x: xOf(ms) })), bars: barsOf(all, xOf) };
  }, [spans, width]);
  const height = AXIS_HEIGHT + lanes.length * LANE.pitch;
  const current = bars.find(({ span }) => span === pointed);

  function onPointerMove({ clientX, clientY, currentTarget }: PointerEvent): void {
    const { left, top } = currentTarget.getBoundingClientRect();
    const gap = (at: number, start: number, length: number): number => Math.max(0, start - at, at - start - length);
    let [nearest, least]: [Span | null, number] = [null, 6];
    for (const bar of bars) {
      const distance = gap(clientX - left, bar.x, bar.width) + gap(clientY - top, bar.y, bar.height);
      if (distance < least) [nearest, least] = [bar.span, distance];
    }
    setPointed(nearest);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
    event.preventDefault();
    const place = current ? inOrder.indexOf(current.span) : -1;
    setPointed(inOrder.at(event.key === "ArrowLeft" ? Math.max(0, place) - 1 : (place + 1) % inOrder.length) ?? null);
  }

  return (
    <>
      <div
        ref={setHolder}
        className="plan-lanes"
        role="group"
        aria-label="Tasks by worker"
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <svg width={width} height={height} onPointerMove={onPointerMove} onPointerLeave={() => setPointed(null)}>
          {ticks.map(({ ms, x }) => (
            <g key={ms} className="plan-tick" aria-hidden>
              <path d={`M${x} ${AXIS_HEIGHT - 4}V${height}`} />
              <text x={x} y={10} textAnchor="middle">
                {ms < 1000 ? `${ms} ms` : `${ms / 1000} s`}
              </text>
            </g>
          ))}
          {lanes.map(({ title }, lane) => (
            <text key={title} className="plan-lane-title" x={12} y={AXIS_HEIGHT + lane * LANE.pitch + 14}>
              {title}
            </text>
          ))}
          <Bars bars={bars} />
          {current && (
            <rect
              className="plan-bar-ring"
              x={current.x - 1}
              y={current.y - 1}
              width={current.width + 2}
              height={current.height + 2}
            />
          )}
        </svg>
      </div>
      <p className="plan-timeline-note truncate figures" role="status">
        {current ? inWords(current.span) : "Point at a task, or use the arrow keys, to see what it did."}
      </p>
    </>
  );
}

/** One shape for all the bars of a kind, as there may be many thousands. */
const Bars = memo(function Bars({ bars }: { bars: Bar[] }): ReactElement {
  const outline = ({ x, y, width, height }: Bar): string => `M${x} ${y}h${width}v${height}h${-width}z`;
  return (
    <>
      {KINDS.map(({ kind }) => (
        <path
          key={kind}
          className="plan-bars"
          data-kind={kind}
          d={bars.flatMap((bar) => (bar.span.kind === kind ? outline(bar) : [])).join("")}
        />
      ))}
      {bars.map(({ span, x, y, width, height }, index) => {
        const name = span.label.slice(span.label.lastIndexOf("/") + 1);
        return (
          height >= 12 &&
          width >= name.length * LETTER_WIDTH + 8 && (
            <text key={index} className="plan-bar-name" x={x + 4} y={y + height / 2 + 3.5}>
              {name}
            </text>
          )
        );
      })}
    </>
  );
});
