import { type RefObject, startTransition, useEffect, useEffectEvent, useReducer, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { type ResultTable, TILE_COLUMNS, TILE_ROWS } from "../../../../runtime/protocol";
import type { Size } from "../../../controls/use-client-size";
import { fitWidths } from "./column-widths";
import { type FetchWindow, RowCache, type Viewport } from "./row-cache";

/** A table whose visible rows have been fetched. */
export interface LoadedTable {
  cache: RowCache;
  revision: number;
  widths: Map<string, number>;
  /** The grid's size before its first rows came, so that they are rendered in one pass. */
  initialSize: Size;
}

const ROWS_AHEAD = 30;

/** The newest table that can be drawn without blanks: the one before stays until this one's rows have come. */
export function useLoadedTable(
  table: ResultTable,
  revision: number,
  fetchWindow: FetchWindow,
  view: RefObject<Viewport | null>,
  blank: RefObject<HTMLElement | null>,
): LoadedTable | null {
  const [loaded, setLoaded] = useState<LoadedTable | null>(null);

  const load = useEffectEvent(async (): Promise<LoadedTable> => {
    const cache = new RowCache(table, fetchWindow);
    const first = Array.from({ length: Math.min(TILE_COLUMNS, table.schema.length) }, (_, column) => column);
    const inView = view.current?.columns.filter((column) => column < table.schema.length) ?? [];
    const columns = [...new Set([...first, ...inView])];
    await cache.load({ rowStart: 0, rowEnd: TILE_ROWS, columns });
    if (view.current && loaded?.revision === revision) await cache.load(view.current);
    const initialSize = loaded?.initialSize ?? {
      width: blank.current?.clientWidth ?? 0,
      height: blank.current?.clientHeight ?? 0,
    };
    return { cache, revision, widths: fitWidths(cache, columns, loaded?.widths), initialSize };
  });

  const show = useEffectEvent((next: LoadedTable) => {
    // Mounting a grid is too long for one task. Putting final rows into a mounted one is quick, and should make the
    // next frame.
    if (loaded && next.cache.table.state === "final") flushSync(() => setLoaded(next));
    else startTransition(() => setLoaded(next));
  });

  useEffect(() => {
    const loading = new AbortController();
    void load().then((next) => loading.signal.aborted || show(next));
    return () => loading.abort();
  }, [table.id, revision]);

  return loaded;
}

/** Fetches the rows in view and a few beyond, and draws again when they come. A fast scroll skips the views between. */
export function useRowsInView(cache: RowCache, view: Viewport): void {
  const [, redraw] = useReducer((loads: number) => loads + 1, 0);
  const isLoading = useRef(false);
  useEffect(() => {
    const near = { ...view, rowStart: view.rowStart - ROWS_AHEAD, rowEnd: view.rowEnd + ROWS_AHEAD };
    if (isLoading.current || cache.has(near)) return;
    isLoading.current = true;
    void cache.load(near).then(() => {
      isLoading.current = false;
      redraw();
    });
  });
}
