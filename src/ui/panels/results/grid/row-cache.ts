import { type ResultTable, TILE_COLUMNS, TILE_ROWS, tileRange, type WindowRange } from "../../../../runtime/protocol";
import type { Value } from "../../../../table/types";

export type FetchWindow = (table: number, range: WindowRange) => Promise<Value[][] | null>;

/** Rows `rowStart` up to `rowEnd` of some columns, given by their places in the schema. */
export interface Viewport {
  rowStart: number;
  rowEnd: number;
  columns: number[];
}

const MAX_TILES = 48;

function tileKey(row: number, column: number): string {
  return `${Math.floor(row / TILE_ROWS)}:${Math.floor(column / TILE_COLUMNS)}`;
}

/** A small LRU cache of one result table's tiles. */
export class RowCache {
  readonly table: ResultTable;
  /** Why some rows could not be fetched, such as a file that changed after it was dropped. */
  fault: string | null = null;
  private readonly fetchWindow: FetchWindow;
  private readonly tiles = new Map<string, Value[][]>();

  constructor(table: ResultTable, fetchWindow: FetchWindow) {
    this.table = table;
    this.fetchWindow = fetchWindow;
  }

  /** Undefined until its tile has come. */
  value(row: number, column: number): Value | undefined {
    return this.tiles.get(tileKey(row, column))?.[row % TILE_ROWS]?.[column % TILE_COLUMNS];
  }

  has(view: Viewport): boolean {
    return [...this.tilesOf(view).keys()].every((key) => this.tiles.has(key));
  }

  async load(view: Viewport): Promise<void> {
    const wanted = this.tilesOf(view);
    await Promise.all(
      [...wanted].map(async ([key, range]) => {
        const rows = this.tiles.get(key) ?? (await this.fetchTile(range));
        this.tiles.delete(key);
        this.tiles.set(key, rows);
      }),
    );
    for (const key of this.tiles.keys()) if (this.tiles.size > MAX_TILES && !wanted.has(key)) this.tiles.delete(key);
  }

  /** A tile that cannot be fetched is cached as empty, so that it is not requested again. */
  private async fetchTile(range: WindowRange): Promise<Value[][]> {
    try {
      return (await this.fetchWindow(this.table.id, range)) ?? [];
    } catch (error) {
      this.fault = error instanceof Error ? error.message : String(error);
      return [];
    }
  }

  private tilesOf({ rowStart, rowEnd, columns }: Viewport): Map<string, WindowRange> {
    const { rowCount, schema } = this.table;
    const ranges = new Map<string, WindowRange>();
    const firstRow = Math.max(0, rowStart - (rowStart % TILE_ROWS));
    for (let row = firstRow; row < Math.min(rowEnd, rowCount); row += TILE_ROWS) {
      for (const column of columns) {
        if (column >= schema.length) continue;
        ranges.set(tileKey(row, column), tileRange(this.table, row, column - (column % TILE_COLUMNS)));
      }
    }
    return ranges;
  }
}
