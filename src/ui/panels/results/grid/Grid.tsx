import {
  memo,
  type ReactNode,
  type Ref,
  type RefObject,
  useEffect,
  useEffectEvent,
  useId,
  useImperativeHandle,
  useLayoutEffect,
  useRef,
} from "react";
import type { ResultTable } from "../../../../runtime/protocol";
import { Callout } from "../../../controls/Callout";
import { useLateElement } from "../../../controls/use-late-element";
import { useBusyWhile } from "../busy";
import { BodyRows, HeaderRow } from "./GridRows";
import type { FetchWindow, Viewport } from "./row-cache";
import { at, HEADER_ROW } from "./selection";
import type { GridHandle, GridTools } from "./tools";
import { useGridInput } from "./use-grid-input";
import { useGridTable } from "./use-grid-table";
import { useRowScroll } from "./use-row-scroll";
import { type LoadedTable, useLoadedTable } from "./use-rows";
import "./grid.css";

interface GridProps {
  table: ResultTable;
  /** The revision that the rows belong to. A new one scrolls back to the first row. */
  revision: number;
  fetchWindow: FetchWindow;
  label: string;
  tools?: GridTools;
  ref?: Ref<GridHandle>;
}

const HEADER_HEIGHT = 84;
export const COMPACT_HEADER_HEIGHT = 42;

/** A result table of any size, of which only the cells in view are fetched and drawn. */
export function Grid({ table, revision, fetchWindow, ...rest }: GridProps): ReactNode {
  const viewRef = useRef<Viewport | null>(null);
  const blank = useRef<HTMLDivElement>(null);
  const loaded = useLoadedTable(table, revision, fetchWindow, viewRef, blank);
  useBusyWhile(loaded?.cache.table.id !== table.id);
  return loaded ? (
    <LoadedGrid
      loaded={loaded}
      units={loaded.cache.table.id === table.id ? table.units : loaded.cache.table.units}
      viewRef={viewRef}
      {...rest}
    />
  ) : (
    <div ref={blank} className="grid" />
  );
}

interface LoadedGridProps extends Pick<GridProps, "label" | "tools" | "ref"> {
  loaded: LoadedTable;
  units: ResultTable["units"];
  viewRef: RefObject<Viewport | null>;
}

const LoadedGrid = memo(function LoadedGrid({ loaded, units, viewRef, label, tools, ref }: LoadedGridProps): ReactNode {
  const { cache, revision, initialSize } = loaded;
  const { rowCount, schema, nullCounts } = cache.table;
  const [scroller, attach] = useLateElement();
  useBusyWhile(scroller === null);
  const activeId = useId();
  const headerHeight = tools ? HEADER_HEIGHT : COMPACT_HEADER_HEIGHT;
  const rows = useRowScroll(scroller, initialSize, rowCount, headerHeight);
  const grid = useGridTable(scroller, loaded, rows, !tools);
  const { selection, select, handlers } = useGridInput({ scroller, cache, grid, rows, tools });

  useEffect(() => {
    viewRef.current = grid.view;
  });

  const startOver = useEffectEvent(() => {
    if (rows.firstRow > 0 || rows.shift > 0) rows.scrollToRow(0, "start");
    select(selection?.focus.row === HEADER_ROW ? at(selection.focus) : null);
  });
  useLayoutEffect(() => startOver(), [revision]);

  const reportColumns = useEffectEvent(() => tools?.onColumnsInView(grid.drawn.map(({ field }) => field)));
  useEffect(() => reportColumns(), [grid.drawn]);

  useImperativeHandle(ref, () => ({
    focus: () => scroller?.focus(),
    goToRow(row) {
      rows.scrollToRow(row, "start");
      select(at({ row, column: selection?.focus.column ?? grid.drawn[0]?.place ?? 0 }));
    },
  }));

  const focus = selection?.focus;
  const isActiveDrawn =
    focus !== undefined &&
    (focus.row === HEADER_ROW || (focus.row >= rows.firstRow && focus.row < rows.endRow)) &&
    grid.drawn.some(({ place }) => place === focus.column);
  const { drawn, pinnedCount, gutter, skippedWidth } = grid;
  const shared = {
    drawn,
    pinnedCount,
    gutter,
    skippedWidth,
    selection,
    activeId,
    units,
    hasTools: tools !== undefined,
  };

  return (
    <>
      <div
        ref={attach}
        role="grid"
        tabIndex={0}
        aria-label={label}
        aria-rowcount={rowCount + 1}
        aria-colcount={schema.length}
        aria-multiselectable
        aria-readonly
        aria-activedescendant={isActiveDrawn ? activeId : undefined}
        className="grid"
        {...handlers}
      >
        <div className="grid-content" style={{ height: rows.contentHeight, width: grid.totalWidth }}>
          <div className="grid-view" style={{ height: Math.min(rows.viewHeight, rows.contentHeight) }}>
            <div role="rowgroup" className="grid-head" style={{ height: headerHeight }}>
              <HeaderRow
                {...shared}
                headers={grid.table.getHeaderGroups()[0]?.headers}
                resizing={grid.table.state.columnResizing.isResizingColumn}
                nullCounts={nullCounts}
                renderProfile={tools?.renderProfile}
              />
            </div>
            <div role="rowgroup" className="grid-body" style={{ top: -rows.shift }}>
              <BodyRows {...shared} rows={grid.table.getRowModel().rows} />
            </div>
          </div>
        </div>
      </div>
      {cache.fault !== null && (
        <div className="grid-fault">
          <Callout tone="error">Some rows cannot be shown. {cache.fault}</Callout>
        </div>
      )}
    </>
  );
});
