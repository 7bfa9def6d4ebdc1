import type { KeyboardEvent, ReactElement, Ref } from "react";
import { directionOf, neighbourOf } from "../../controls/arrow-keys";
import type { PlanNode } from "./graph";
import type { Layout, Placed } from "./layout";
import { LINE_HEIGHT, PADDING } from "./node-text";

interface Highlight {
  selected: string | null;
  /** The ids of the nodes that do the same work as the one selected in the other plan. */
  linked: Set<string>;
  /** A filter is selected in the other plan, so only a scan's σ line is highlighted. */
  isFilter: boolean;
}

export interface DrawingProps {
  ref: Ref<SVGSVGElement>;
  title: string;
  layout: Layout;
  zoom: number;
  highlight: Highlight;
  onSelect: (node: PlanNode | null) => void;
}

export function Drawing({ ref, title, layout, zoom, highlight, onSelect }: DrawingProps): ReactElement {
  const { boxes, wires, width, height } = layout;
  const tabStop = boxes.find(({ node }) => node.id === highlight.selected) ?? boxes[0];

  function onKeyDown(event: KeyboardEvent<SVGGElement>, index: number): void {
    const way = directionOf(event.key);
    if (way) {
      const places = new Map(boxes.map((box, at) => [String(at), box]));
      const next = Number(neighbourOf(places, String(index), way) ?? index);
      event.currentTarget.ownerSVGElement?.querySelectorAll<SVGGElement>(".plan-node")[next].focus();
      onSelect(boxes[next].node);
    } else if (event.key === "Enter" || event.key === " ") onSelect(boxes[index].node);
    else if (event.key === "Escape") onSelect(null);
    else return;
    event.preventDefault();
  }

  return (
    <svg
      ref={ref}
      className="plan-drawing"
      role="group"
      aria-label={`Graph: ${title}`}
      viewBox={`0 0 ${width} ${height}`}
      width={Math.floor(width * zoom)}
      height={Math.floor(height * zoom)}
    >
      {wires.map(({ line, head, thickness, rows }, index) => (
        <g key={index} className="plan-wire" data-rows={rows}>
          <path d={line} strokeWidth={thickness} />
          <path d={head} />
        </g>
      ))}
      {boxes.map((box, index) => {
        const { node, x, y, figures, tags } = box;
        const isLinked =
          highlight.linked.has(node.id) || node.folded?.ids.some((id) => highlight.linked.has(id)) === true;
        const said = [node.label, ...node.notes, node.problem, ...(figures ?? []), ...tags.map(({ text }) => text)];
        return (
          <g
            key={node.id}
            className="plan-node"
            transform={`translate(${x - box.width / 2} ${y})`}
            role="button"
            tabIndex={box === tabStop ? 0 : -1}
            aria-label={said.filter(Boolean).join(", ")}
            aria-pressed={node.id === highlight.selected}
            data-linked={isLinked || undefined}
            data-change={node.change?.word}
            data-costliest={node.isCostliest || undefined}
            data-folded={node.folded !== undefined || undefined}
            data-failed={node.problem !== undefined || undefined}
            onClick={() => onSelect(node)}
            onKeyDown={(event) => onKeyDown(event, index)}
          >
            <Box box={box} marksFilter={isLinked && highlight.isFilter} />
          </g>
        );
      })}
    </svg>
  );
}

function Box({ box, marksFilter }: { box: Placed; marksFilter: boolean }): ReactElement {
  const { node, lines, figures, tags, files, width, height } = box;
  const isMarked = (line: string): boolean => node.change?.lines.has(line) || (marksFilter && line.startsWith("σ "));
  const topOf = (line: number): number => PADDING.y + line * LINE_HEIGHT + (line === lines.length ? 2 : 0);
  const baseline = (line: number): number => topOf(line) + 12;
  const sources = [...lines.map(({ source }) => source), ...(figures ? [figures[0]] : [])];
  return (
    <>
      <rect className="plan-node-ring" x={-3} y={-3} width={width + 6} height={height + 6} rx={10} />
      <rect className="plan-node-box" width={width} height={height} rx={7} />
      {sources.map(
        (source, line) =>
          isMarked(source) && (
            <rect
              key={line}
              className="plan-mark"
              x={5}
              y={topOf(line)}
              width={width - 10}
              height={LINE_HEIGHT}
              rx={2}
            />
          ),
      )}
      {lines.map(({ text, kind }, line) => (
        <text key={line} className={`plan-${kind}`} x={PADDING.x} y={baseline(line)}>
          {text}
        </text>
      ))}
      {files !== null && (
        <text
          className="plan-files"
          x={width - PADDING.x}
          y={baseline(lines.findLastIndex(({ source }) => source.startsWith("π ")))}
          textAnchor="end"
        >
          {files}
        </text>
      )}
      {figures && (
        <>
          <text className="plan-rows" x={PADDING.x} y={baseline(lines.length)}>
            {figures[0]}
          </text>
          <text className="plan-cost" x={width - PADDING.x} y={baseline(lines.length)} textAnchor="end">
            {figures[1]}
          </text>
        </>
      )}
      {tags.map(({ text, tone, width: own }, index) => {
        const taken = tags.slice(0, index + 1).reduce((sum, tag) => sum + tag.width + 3, 4);
        return (
          <g key={text} className="plan-tag" data-tone={tone} transform={`translate(${width - taken} -8)`}>
            <rect width={own} height={14} rx={7} />
            <text x={own / 2} y={10.5} textAnchor="middle">
              {text}
            </text>
          </g>
        );
      })}
    </>
  );
}
