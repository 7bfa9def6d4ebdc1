import type { Value } from "../../../table/types";
import { perPage } from "../../state/page";
import { type FetchWindow, firstTileOf } from "./grid/row-cache";

/**
 * Fetches windows of rows. A new table's first window is requested before its grid is rendered, to save a round trip.
 */
export const windowFetcherOf = perPage(({ engine }): FetchWindow => {
  let ahead: { table: number; range: string; rows: Promise<Value[][] | null> } | null = null;
  function prefetch(): void {
    const table = engine.getState().run.tables.at(0);
    if (!table || table.rowCount === 0 || table.isOnDemand || table.id === ahead?.table) return;
    const range = firstTileOf(table);
    const rows = engine.window(table.id, range);
    // A failure is reported by the grid that takes these rows.
    rows.catch(() => undefined);
    ahead = { table: table.id, range: JSON.stringify(range), rows };
  }
  engine.subscribe(prefetch);
  return (table, range) =>
    ahead?.table === table && ahead.range === JSON.stringify(range) ? ahead.rows : engine.window(table, range);
});
