import type { Value } from "../../table/types";
import { useFirstRows } from "../files/first-rows";
import { engine } from "../state/engine";
import { type FetchWindow, firstTileOf } from "./grid/row-cache";

let ahead: { table: number; range: string; rows: Promise<Value[][] | null> } | null = null;

// A new table's first rows are sent for before it is drawn, so that they travel meanwhile.
function sendAhead(): void {
  const table = (useFirstRows.getState() ?? engine.getState().run).tables.at(0);
  if (!table || table.rowCount === 0 || table.isOnDemand || table.id === ahead?.table) return;
  const range = firstTileOf(table);
  const rows = engine.window(table.id, range);
  // The grid that takes these rows reports a fault.
  rows.catch(() => undefined);
  ahead = { table: table.id, range: JSON.stringify(range), rows };
}

for (const store of [engine, useFirstRows]) store.subscribe(sendAhead);

export const fetchWindow: FetchWindow = (table, range) =>
  ahead?.table === table && ahead.range === JSON.stringify(range) ? ahead.rows : engine.window(table, range);
