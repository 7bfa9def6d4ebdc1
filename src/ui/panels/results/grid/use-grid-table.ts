import {
  columnPinningFeature,
  type ColumnPinningState,
  columnResizingFeature,
  columnSizingFeature,
  type ColumnSizingState,
  createColumnHelper,
  type ReactTable,
  tableFeatures,
  useTable,
} from "@tanstack/react-table";
import { useVirtualizer } from "@tanstack/react-virtual";
import { useCallback, useMemo, useState } from "react";
import type { Field, Value } from "../../../../table/types";
import { gutterWidth, headerWidth, MAX_COLUMN_WIDTH, MIN_COLUMN_WIDTH } from "./column-widths";
import type { Viewport } from "./row-cache";
import type { RowScroll } from "./use-row-scroll";
import { type LoadedTable, useRowsInView } from "./use-rows";

const features = tableFeatures({ columnSizingFeature, columnResizingFeature, columnPinningFeature });
export type GridFeatures = typeof features;

export interface GridRow {
  index: number;
  /** One for each drawn column; undefined while it is on its way. */
  values: (Value | undefined)[];
}

export interface GridColumn {
  id: string;
  field: Field;
  /** Its place in the schema. */
  index: number;
  /** Its place on screen. */
  place: number;
  width: number;
}

export interface GridTable {
  /** Holds only the rows and columns that are drawn. */
  table: ReactTable<GridFeatures, GridRow>;
  /** Every column, pinned ones first. */
  columns: GridColumn[];
  drawn: GridColumn[];
  view: Viewport;
  pinnedCount: number;
  gutter: number;
  /** The gutter and the pinned columns. */
  frozenWidth: number;
  /** The width of the columns that are scrolled off to the left. */
  skippedWidth: number;
  totalWidth: number;
  scrollToColumn: (place: number) => void;
}

const helper = createColumnHelper<GridFeatures, GridRow>();

// The table keys plain objects by id, where a bare name such as `__proto__` would be lost.
const idOf = (field: Field): string => `column:${field.name}`;

export function useGridTable(
  scroller: HTMLElement | null,
  { cache, widths, initialSize }: LoadedTable,
  { firstRow, endRow }: RowScroll,
  compact: boolean,
): GridTable {
  const { schema, rowCount } = cache.table;
  const [columnSizing, setColumnSizing] = useState<ColumnSizingState>({});
  const [columnPinning, setColumnPinning] = useState<ColumnPinningState>({ start: [], end: [] });

  const { columns, pinnedCount } = useMemo(() => {
    const all = schema.map((field, index): GridColumn => {
      const id = idOf(field);
      const width = columnSizing[id] ?? Math.max(headerWidth(field, compact), widths.get(field.name) ?? 0);
      return { id, field, index, place: index, width: Math.max(MIN_COLUMN_WIDTH, Math.min(width, MAX_COLUMN_WIDTH)) };
    });
    const pinned = columnPinning.start.flatMap((id) => all.find((column) => column.id === id) ?? []);
    const ordered = [...pinned, ...all.filter((column) => !pinned.includes(column))];
    ordered.forEach((column, place) => (column.place = place));
    return { columns: ordered, pinnedCount: pinned.length };
  }, [schema, widths, columnSizing, columnPinning, compact]);

  const pinned = columns.slice(0, pinnedCount);
  const gutter = compact ? 0 : gutterWidth(rowCount);
  const frozenWidth = pinned.reduce((sum, { width }) => sum + width, gutter);

  const virtualizer = useVirtualizer({
    horizontal: true,
    count: columns.length - pinnedCount,
    getScrollElement: () => scroller,
    estimateSize: (index) => columns[pinnedCount + index].width,
    // A new function identity makes the virtualizer read the widths again.
    getItemKey: useCallback((index: number) => columns[pinnedCount + index].id, [columns, pinnedCount]),
    initialRect: initialSize,
    paddingStart: frozenWidth,
    scrollPaddingStart: frozenWidth,
    overscan: compact ? 0 : 1,
    useFlushSync: false,
  });

  const items = virtualizer.getVirtualItems();
  const from = pinnedCount + (items[0]?.index ?? 0);
  const to = from + items.length;
  const { drawn, definitions } = useMemo(() => {
    const inView = [...columns.slice(0, pinnedCount), ...columns.slice(from, to)];
    const defined = inView.map(({ id, width }, drawnAt) =>
      helper.accessor((row) => row.values[drawnAt], { id, size: width }),
    );
    return { drawn: inView, definitions: helper.columns(defined) };
  }, [columns, pinnedCount, from, to]);

  const view = { rowStart: firstRow, rowEnd: endRow, columns: drawn.map(({ index }) => index) };
  useRowsInView(cache, view);
  const isComplete = cache.has(view);
  const data = useMemo(
    () =>
      Array.from({ length: Math.max(0, endRow - firstRow) }, (_, offset) => {
        const index = firstRow + offset;
        return { index, values: drawn.map((column) => cache.value(index, column.index)) };
      }),
    // oxlint-disable-next-line react-hooks/exhaustive-deps -- the cache fills in place, and `isComplete` says when
    [cache, drawn, firstRow, endRow, isComplete],
  );

  const table = useTable({
    features,
    columns: definitions,
    data,
    getRowId: (row) => String(row.index),
    defaultColumn: { minSize: MIN_COLUMN_WIDTH, maxSize: MAX_COLUMN_WIDTH },
    columnResizeMode: "onChange",
    state: { columnSizing, columnPinning },
    onColumnSizingChange: setColumnSizing,
    onColumnPinningChange: setColumnPinning,
  });

  return {
    table,
    columns,
    drawn,
    view,
    pinnedCount,
    gutter,
    frozenWidth,
    skippedWidth: (items[0]?.start ?? frozenWidth) - frozenWidth,
    totalWidth: virtualizer.getTotalSize(),
    scrollToColumn(place) {
      if (place >= pinnedCount) virtualizer.scrollToIndex(place - pinnedCount);
    },
  };
}
