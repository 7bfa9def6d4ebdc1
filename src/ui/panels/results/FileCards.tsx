import { useVirtualizer } from "@tanstack/react-virtual";
import { Maximize2 } from "lucide-react";
import { memo, type ReactElement, type UIEvent, useLayoutEffect, useRef, useState } from "react";
import type { ResultTable } from "../../../runtime/protocol";
import { FileName } from "../../controls/FileName";
import { ProgressBar } from "../../controls/ProgressBar";
import { useClientSize } from "../../controls/use-client-size";
import { usePage } from "../../state/page";
import { usePaced } from "../../state/use-paced";
import { ProblemNote } from "../../widgets/ProblemNote";
import { useBusyWhile } from "./busy";
import { headerWidth } from "./grid/column-widths";
import { COMPACT_HEADER_HEIGHT, Grid } from "./grid/Grid";
import { ROW_HEIGHT } from "./grid/use-row-scroll";
import { shapeInWords } from "./ResultsBar";

const GAP = 10;
const CARD_HEAD_HEIGHT = 46;
const CARD_WIDTH = { least: 232, most: 440 };
const FAILED_CARD_HEIGHT = 190;
const MOST_CARD_ROWS = 10;
const STATES = { waiting: "Reading…", partial: "First rows", final: "Done", failed: "Failed" };

function CardProgress({ path }: { path: string }): ReactElement {
  const share = usePaced(({ progress }) => progress.get(path)?.read ?? 0);
  return <ProgressBar label={`Progress of ${path}`} share={share} />;
}

interface CardProps {
  table: ResultTable;
  revision: number;
  isStale: boolean;
  onOpen: (name: string) => void;
}

function CardView({ table, revision, isStale, onOpen }: CardProps): ReactElement {
  const page = usePage();
  const { name, state, problem } = table;
  const hasRows = state === "partial" || state === "final";
  return (
    <article className="vstack card" aria-label={name} data-state={state}>
      <button type="button" className="card-head" aria-label={`Open ${name}`} onClick={() => onOpen(name)}>
        <FileName path={name} />
        <Maximize2 aria-hidden />
        <small className="truncate figures">{hasRows && shapeInWords(table)}</small>
        <small className="card-state">{isStale ? "Out of date" : STATES[state]}</small>
        {(state === "waiting" || state === "partial") && <CardProgress path={name} />}
      </button>
      <div className="fill">
        {hasRows && <Grid table={table} revision={revision} fetchWindow={page.engine.window} label={name} />}
        {problem && <ProblemNote problem={problem} />}
      </div>
    </article>
  );
}

// Cards are compared by value, since a change to one table also gives its neighbours new objects.
const Card = memo(
  CardView,
  (a, b) =>
    a.table.id === b.table.id &&
    a.table.state === b.table.state &&
    a.revision === b.revision &&
    a.isStale === b.isStale,
);

/** Cards are as wide as their columns and as tall as their rows, within limits, and all alike. */
function cardSize(tables: ResultTable[], space: number): { width: number; height: number } {
  const schema = tables.find((table) => table.schema.length > 0)?.schema ?? [];
  const width = schema.slice(0, 8).reduce((sum, field) => sum + headerWidth(field, true), 2);
  const rows = tables.reduce((most, { rowCount }) => Math.max(most, rowCount), 1);
  const forRows = CARD_HEAD_HEIGHT + COMPACT_HEADER_HEIGHT + Math.min(rows, MOST_CARD_ROWS) * ROW_HEIGHT + 14;
  const wanted = Math.max(forRows, tables.some(({ problem }) => problem) ? FAILED_CARD_HEIGHT : 0);
  return {
    width: Math.max(CARD_WIDTH.least, Math.min(width, CARD_WIDTH.most)),
    // Part of the next line stays visible, as a hint that there is more.
    height: Math.min(wanted, Math.max(FAILED_CARD_HEIGHT, space - 5 * GAP)),
  };
}

/** During a run most cards have no rows yet. They keep the size that they had, so that nothing moves. */
function useCardSize(tables: ResultTable[], space: number): { width: number; height: number } {
  const size = cardSize(tables, space);
  const [settled, setSettled] = useState<typeof size | null>(null);
  if (tables.some(({ state }) => state === "waiting" || state === "partial")) return settled ?? size;
  if (settled?.width !== size.width || settled.height !== size.height) setSettled(size);
  return size;
}

/** A result for each file, side by side. Only the lines of cards in view are drawn. */
export function FileCards({ tables, ...shared }: Omit<CardProps, "table"> & { tables: ResultTable[] }): ReactElement {
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const space = useClientSize(scroller);
  const { width, height } = useCardSize(tables, space.height);
  const perLine = Math.max(1, Math.floor((space.width - GAP) / (width + GAP)));
  const lines = space.width === 0 ? 0 : Math.ceil(tables.length / perLine);
  const virtualizer = useVirtualizer({
    count: lines,
    getScrollElement: () => scroller,
    estimateSize: () => height,
    gap: GAP,
    paddingStart: GAP,
    paddingEnd: GAP,
    overscan: 1,
    useFlushSync: false,
  });
  useLayoutEffect(() => virtualizer.measure(), [virtualizer, height]);
  // If the cards do change size, or regroup into other lines, the first in view stays in view.
  const top = useRef({ card: 0, share: 0 });
  useLayoutEffect(() => {
    const { card, share } = top.current;
    scroller?.scrollTo({ top: (Math.floor(card / perLine) + share) * (height + GAP) });
  }, [scroller, perLine, height]);
  const noteTop = ({ currentTarget }: UIEvent): void => {
    const line = currentTarget.scrollTop / (height + GAP);
    top.current = { card: Math.floor(line) * perLine, share: line % 1 };
  };
  useBusyWhile(scroller === null);
  const columns = `repeat(${Math.min(perLine, tables.length)}, minmax(0, ${1.5 * width}px))`;

  return (
    <div ref={setScroller} className="cards" onScroll={noteTop}>
      <div style={{ height: lines * (height + GAP) + GAP }}>
        {virtualizer.getVirtualItems().map(({ index, start }) => (
          <div key={index} className="cards-line" style={{ top: start, height, gridTemplateColumns: columns }}>
            {tables.slice(index * perLine, (index + 1) * perLine).map((table) => (
              <Card key={table.name} table={table} {...shared} />
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}
