/** `column` counts columns as drawn, pinned ones first. */
export interface Position {
  row: number;
  column: number;
}

export const HEADER_ROW = -1;

/** `focus` is the cell that keys move; the range runs from `anchor` to it. */
export interface Selection {
  anchor: Position;
  focus: Position;
}

export interface Extent {
  rows: number;
  columns: number;
}

/** Both ends are included. */
export interface Bounds {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export function at(position: Position): Selection {
  return { anchor: position, focus: position };
}

export function everything({ rows, columns }: Extent): Selection {
  return { anchor: { row: rows - 1, column: columns - 1 }, focus: { row: HEADER_ROW, column: 0 } };
}

export function boundsOf({ anchor, focus }: Selection): Bounds {
  return {
    top: Math.min(anchor.row, focus.row),
    bottom: Math.max(anchor.row, focus.row),
    left: Math.min(anchor.column, focus.column),
    right: Math.max(anchor.column, focus.column),
  };
}

export function contains({ top, bottom, left, right }: Bounds, { row, column }: Position): boolean {
  return row >= top && row <= bottom && column >= left && column <= right;
}

export function clampPosition({ row, column }: Position, { rows, columns }: Extent): Position {
  return { row: Math.max(HEADER_ROW, Math.min(row, rows - 1)), column: Math.max(0, Math.min(column, columns - 1)) };
}

/** Where a key leads, as in a spreadsheet; `far` is Ctrl or ⌘. Null for a key that moves nothing. */
export function moveByKey(
  from: Position,
  key: string,
  far: boolean,
  extent: Extent,
  pageRows: number,
): Position | null {
  const { row, column } = from;
  const firstRow = Math.min(row, 0);
  const targets = new Map<string, Position>([
    ["ArrowUp", { row: far ? firstRow : row - 1, column }],
    ["ArrowDown", { row: far ? Infinity : row + 1, column }],
    ["ArrowLeft", { row, column: far ? 0 : column - 1 }],
    ["ArrowRight", { row, column: far ? Infinity : column + 1 }],
    ["PageUp", { row: Math.max(firstRow, row - pageRows), column }],
    ["PageDown", { row: row + pageRows, column }],
    ["Home", { row: far ? 0 : row, column: 0 }],
    ["End", { row: far ? Infinity : row, column: Infinity }],
  ]);
  const target = targets.get(key);
  return target ? clampPosition(target, extent) : null;
}
