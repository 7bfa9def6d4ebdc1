import { type RefObject, useEffect, useEffectEvent, useState } from "react";
import type { ResultTable } from "../../../runtime/protocol";
import { fitWidths } from "./column-widths";
import { type FetchWindow, RowCache, TILE_COLUMNS, TILE_ROWS, type View } from "./row-cache";

/** A table whose rows in view are at hand. */
export interface LoadedTable {
  cache: RowCache;
  revision: number;
  widths: Map<string, number>;
}

const ROWS_AHEAD = 30;

/** The newest table that can be drawn without blanks: the one before stays until this one's rows have come. */
export function useLoadedTable(
  table: ResultTable,
  revision: number,
  fetchWindow: FetchWindow,
  view: RefObject<View | null>,
): LoadedTable | null {
  const [loaded, setLoaded] = useState<LoadedTable | null>(null);

  const load = useEffectEvent(async (signal: AbortSignal) => {
    const cache = new RowCache(table, fetchWindow);
    const first = Array.from({ length: Math.min(TILE_COLUMNS, table.schema.length) }, (_, column) => column);
    const inView = view.current?.columns.filter((column) => column < table.schema.length) ?? [];
    const columns = [...new Set([...first, ...inView])];
    await cache.load({ rowStart: 0, rowEnd: TILE_ROWS, columns });
    if (view.current && loaded?.revision === revision) await cache.load(view.current);
    if (!signal.aborted) setLoaded({ cache, revision, widths: fitWidths(cache, columns, loaded?.widths) });
  });

  useEffect(() => {
    const loading = new AbortController();
    void load(loading.signal);
    return () => loading.abort();
  }, [table.id, revision]);

  return loaded;
}

/** Fetches the rows in view and a few beyond, and draws again when they come. A fast scroll skips the views between. */
export function useRowsInView(cache: RowCache, view: View): void {
  const [loads, setLoads] = useState({ started: 0, ended: 0 });
  const near = { ...view, rowStart: view.rowStart - ROWS_AHEAD, rowEnd: view.rowEnd + ROWS_AHEAD };
  const shouldLoad = loads.started === loads.ended && !cache.has(near);

  const load = useEffectEvent(async () => {
    const started = loads.started + 1;
    setLoads({ started, ended: loads.ended });
    await cache.load(near);
    setLoads({ started, ended: started });
  });

  useEffect(() => {
    if (shouldLoad) void load();
  }, [shouldLoad, loads]);
}
