import { type HTMLAttributes, type KeyboardEvent, type MouseEvent, type PointerEvent, useState } from "react";
import type { CellRange } from "../spreadsheet-text";
import { MAX_COLUMN_WIDTH, MIN_COLUMN_WIDTH } from "./column-widths";
import type { RowCache } from "./row-cache";
import {
  at,
  boundsOf,
  clampPosition,
  contains,
  everything,
  HEADER_ROW,
  moveByKey,
  type Position,
  type Selection,
} from "./selection";
import type { GridTools } from "./tools";
import type { GridTable } from "./use-grid-table";
import type { RowScroll } from "./use-row-scroll";

interface Options {
  scroller: HTMLElement | null;
  cache: RowCache;
  grid: GridTable;
  rows: RowScroll;
  tools: GridTools | undefined;
}

export interface GridInput {
  selection: Selection | null;
  select: (selection: Selection | null) => void;
  handlers: HTMLAttributes<HTMLElement>;
}

const RESIZE_STEP = 24;

function positionOf(target: EventTarget | null): Position | null {
  const cell = target instanceof Element ? target.closest("[aria-colindex]") : null;
  const row = cell?.closest("[aria-rowindex]");
  return cell && row ? { row: Number(row.ariaRowIndex) - 2, column: Number(cell.ariaColIndex) - 1 } : null;
}

const isWithin = (target: EventTarget, selector: string): boolean =>
  target instanceof Element && target.closest(selector) !== null;

/** Mouse and keyboard handling, delegated to the grid instead of attached to each cell. */
export function useGridInput({ scroller, cache, grid, rows, tools }: Options): GridInput {
  const [chosen, select] = useState<Selection | null>(null);
  const [isDragging, setDragging] = useState(false);
  const extent = { rows: cache.table.rowCount, columns: grid.columns.length };
  const selection =
    chosen && extent.columns > 0
      ? { anchor: clampPosition(chosen.anchor, extent), focus: clampPosition(chosen.focus, extent) }
      : null;

  function rangeOf(selected: Selection): CellRange {
    const { top, bottom, left, right } = boundsOf(selected);
    const columns = grid.columns.slice(left, right + 1).map(({ index }) => index);
    // Headers alone stand for their whole columns.
    const rowEnd = bottom === HEADER_ROW ? extent.rows : bottom + 1;
    return { rowStart: Math.max(top, 0), rowEnd, columns, withHeader: top === HEADER_ROW };
  }

  function moveTo(focus: Position, extend: boolean): void {
    select({ anchor: extend && selection ? selection.anchor : focus, focus });
    if (focus.row !== HEADER_ROW) rows.scrollToRow(focus.row, "nearest");
    grid.scrollToColumn(focus.column);
  }

  function openMenu(position: Position, point?: DOMRect): void {
    if (!scroller || !tools) return;
    const selected = selection && contains(boundsOf(selection), position) ? selection : at(position);
    select(selected);
    const { id, field, index, width } = grid.columns[position.column];
    const cell = scroller.querySelector(
      `[aria-rowindex="${position.row + 2}"] [aria-colindex="${position.column + 1}"]`,
    );
    if (!cell) return moveTo(position, false);
    const common = { field, selected: rangeOf(selected), anchor: point ?? cell.getBoundingClientRect() };
    if (position.row === HEADER_ROW) {
      const isPinned = position.column < grid.pinnedCount;
      const canPin = grid.frozenWidth + width < scroller.clientWidth - 2 * MIN_COLUMN_WIDTH;
      const togglePin = (): void => {
        grid.table.getColumn(id)?.pin(isPinned ? false : "start");
        select(null);
      };
      return tools.onMenu({ ...common, kind: "header", isPinned, canPin, togglePin });
    }
    const value = cache.value(position.row, index);
    if (value !== undefined) tools.onMenu({ ...common, kind: "cell", row: position.row, value });
  }

  function openValue({ row, column }: Position): void {
    const { field, index } = grid.columns[column];
    const value = row === HEADER_ROW ? undefined : cache.value(row, index);
    if (value !== undefined) tools?.onOpenValue(field, row, value);
  }

  function resize(column: number, by: number): void {
    const { id, width } = grid.columns[column];
    const next = Math.max(MIN_COLUMN_WIDTH, Math.min(width + by, MAX_COLUMN_WIDTH));
    grid.table.setColumnSizing((sizes) => ({ ...sizes, [id]: next }));
  }

  function actionFor({ key, shiftKey, altKey, ctrlKey, metaKey }: KeyboardEvent): (() => void) | null {
    if (extent.columns === 0) return null;
    const command = ctrlKey || metaKey;
    const current = selection ?? at(clampPosition({ row: rows.firstRow, column: 0 }, extent));
    const { focus } = current;
    if (altKey && (key === "ArrowLeft" || key === "ArrowRight")) {
      return () => resize(focus.column, key === "ArrowLeft" ? -RESIZE_STEP : RESIZE_STEP);
    }
    if (key === "ContextMenu" || (shiftKey && key === "F10") || (altKey && key === "ArrowDown")) {
      return () => openMenu(focus);
    }
    const moved = moveByKey(focus, key, command, extent, rows.pageRows);
    if (moved) return () => moveTo(moved, shiftKey);
    if (key === "Enter" || key === " ") return () => (focus.row === HEADER_ROW ? openMenu(focus) : openValue(focus));
    if (key === "Escape" && selection) return () => select(null);
    if (!command || !tools) return null;
    if (key === "a") return () => select(everything(extent));
    if (key === "c") return () => tools.onCopy(rangeOf(current));
    return key === "g" ? tools.onGoToRow : null;
  }

  /** A drag outside the grid extends the selection by one cell at each move. */
  function dragTo({ clientX, clientY }: PointerEvent, from: Position): void {
    const box = scroller?.getBoundingClientRect();
    if (!box) return;
    const under = document.elementFromPoint(clientX, clientY);
    const cell = scroller?.contains(under) ? positionOf(under) : null;
    const beyond = (point: number, low: number, high: number): number => Number(point > high) - Number(point < low);
    const next = cell ?? {
      row: from.row + beyond(clientY, box.top, box.bottom - 16),
      column: from.column + beyond(clientX, box.left + grid.gutter, box.right - 16),
    };
    if (next.row === HEADER_ROW && from.row > 0) next.row = from.row - 1;
    if (next.row !== from.row || next.column !== from.column) moveTo(clampPosition(next, extent), true);
  }

  const handlers: HTMLAttributes<HTMLElement> = {
    onKeyDown(event) {
      const action = actionFor(event);
      if (action) event.preventDefault();
      action?.();
    },
    onFocus({ target }) {
      if (selection || !target.matches(":focus-visible") || grid.drawn.length === 0) return;
      select(at(clampPosition({ row: rows.firstRow, column: grid.drawn[0].place }, extent)));
    },
    onPointerDown(event) {
      const position = positionOf(event.target);
      if (!position || event.button !== 0 || isWithin(event.target, ".grid-resizer, .grid-cell-menu")) return;
      select({ anchor: event.shiftKey && selection ? selection.anchor : position, focus: position });
      setDragging(event.pointerType === "mouse" && position.row !== HEADER_ROW);
    },
    onPointerMove(event) {
      if (!isDragging || !selection) return;
      if (event.buttons !== 1) return setDragging(false);
      // The pointer is captured only after it leaves its cell, since a captured click would target the grid and not the
      // cell.
      const position = positionOf(event.target);
      if (position?.row === selection.focus.row && position.column === selection.focus.column) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      dragTo(event, selection.focus);
    },
    onPointerUp: () => setDragging(false),
    onClick({ target, shiftKey }: MouseEvent) {
      const position = positionOf(target);
      if (!position || shiftKey || isWithin(target, ".grid-resizer")) return;
      if (position.row === HEADER_ROW || isWithin(target, ".grid-cell-menu")) openMenu(position);
    },
    onDoubleClick({ target }) {
      const position = positionOf(target);
      if (position) openValue(position);
    },
    onContextMenu(event) {
      const position = positionOf(event.target);
      if (!tools) return;
      event.preventDefault();
      if (position) openMenu(position, new DOMRect(event.clientX, event.clientY));
    },
  };

  return { selection, select, handlers };
}
