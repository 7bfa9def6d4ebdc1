import { useVirtualizer } from "@tanstack/react-virtual";
import { type ReactElement, useLayoutEffect, useMemo, useState } from "react";
import { FileName } from "../../../controls/FileName";
import { useClientSize } from "../../../controls/use-client-size";
import { useBusyWhile } from "../busy";
import type { ChartData, Panel } from "./chart-data";
import { frameOf } from "./draw/axes";
import { Figure } from "./Figure";

const LEAST_HEIGHT = 130;

export function WholePlot({ data }: { data: ChartData }): ReactElement {
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const { width, height } = useClientSize(scroller);
  useBusyWhile(scroller === null);
  return (
    <div ref={setScroller} className="chart-plot">
      {width > 0 && (
        <Figure
          data={data}
          marks={data.panels[0].marks}
          label={data.title}
          width={width - 1}
          height={Math.max(height - 1, LEAST_HEIGHT)}
        />
      )}
    </div>
  );
}

const GAP = 10;
const CARD = { leastWidth: 270, mostWidth: 520, head: 28, padding: 8 };
const PLOT_HEIGHT = { least: 120, most: 200 };

/** A small chart for each file, all on the same scales. Only the lines of them in view are drawn. */
export function SmallPlots({ data, panels }: { data: ChartData; panels: Panel[] }): ReactElement {
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const space = useClientSize(scroller);
  const perLine = Math.max(1, Math.min(panels.length, Math.floor((space.width + GAP) / (CARD.leastWidth + GAP))));
  const cardWidth = Math.min(CARD.mostWidth, Math.floor((space.width + GAP) / perLine) - GAP);
  const width = Math.max(100, cardWidth - 2 * CARD.padding - 2);
  // Part of the next line stays visible, as a hint that there is more.
  const free = space.height - CARD.head - CARD.padding - (panels.length > perLine ? 4 * GAP : 2);
  const height = Math.max(PLOT_HEIGHT.least, Math.min(free, PLOT_HEIGHT.most));
  const plotHeight = useMemo(() => frameOf(data, { width, height }).height, [data, width, height]);
  const cardHeight = plotHeight + CARD.head + CARD.padding;
  const virtualizer = useVirtualizer({
    count: space.width === 0 ? 0 : Math.ceil(panels.length / perLine),
    getScrollElement: () => scroller,
    estimateSize: () => cardHeight,
    gap: GAP,
    useFlushSync: false,
  });
  useLayoutEffect(() => virtualizer.measure(), [virtualizer, cardHeight]);
  useBusyWhile(scroller === null);

  return (
    <div ref={setScroller} className="chart-plot">
      <div style={{ position: "relative", height: virtualizer.getTotalSize() }}>
        {virtualizer.getVirtualItems().map(({ index, start }) => (
          <div key={index} className="chart-cards" style={{ top: start, height: cardHeight }}>
            {panels.slice(index * perLine, (index + 1) * perLine).map(({ name, marks, problem }) => (
              <article key={name} className="chart-card" aria-label={name} style={{ width: cardWidth }}>
                <FileName path={name} />
                {problem === null && marks.length > 0 ? (
                  <Figure data={data} marks={marks} label={`${data.title}, in ${name}`} width={width} height={height} />
                ) : (
                  <p data-failed={problem !== null || undefined}>{problem ?? "Nothing to draw."}</p>
                )}
              </article>
            ))}
          </div>
        ))}
      </div>
      {panels.length === 0 && <p className="muted">No file has that in its name.</p>}
    </div>
  );
}
