import { startTransition } from "react";
import { createRoot } from "react-dom/client";
import type { ResultTable } from "../../../runtime/protocol";
import { DATE, FLOAT64, INT64, STRING, type Value } from "../../../table/types";
import { hasRows } from "../../state/pace";
import { type PageState, perPage } from "../../state/page";
import { Grid } from "./grid/Grid";
import type { GridTools } from "./grid/tools";

const ROWS: Value[][] = Array.from({ length: 8 }, (_, row) => [`Row ${row}`, 1234567890 + row, row / 7, 20_000 + row]);

const TABLE: ResultTable = {
  name: "",
  state: "final",
  id: 0,
  schema: [
    { name: "text", type: STRING },
    { name: "whole", type: INT64 },
    { name: "decimal", type: FLOAT64 },
    { name: "day", type: DATE },
  ],
  rowCount: ROWS.length,
  nullCounts: [],
  isOnDemand: false,
  problem: null,
};

const KEPT_MILLISECONDS = 500;
const ignore = (): void => undefined;
const TOOLS: GridTools = {
  renderProfile: () => null,
  onColumnsInView: ignore,
  onMenu: ignore,
  onOpenValue: ignore,
  onCopy: ignore,
  onGoToRow: ignore,
};

/**
 * Renders made-up rows out of sight while the page waits for files. The first grid compiles code and shapes fonts, which
 * makes it several times as slow as any other.
 */
export function warmUpGrid(page: PageState): void {
  if (page.activity.isIdle() && !hasRows(page.engine.getState().run)) renderOnce(page);
}

const renderOnce = perPage(() => {
  const host = document.body.appendChild(document.createElement("div"));
  host.className = "results-warm-up";
  const root = createRoot(host);
  const fetchWindow = (): Promise<Value[][]> => Promise.resolve(ROWS);
  startTransition(() =>
    root.render(<Grid table={TABLE} revision={0} fetchWindow={fetchWindow} label="" tools={TOOLS} />),
  );
  setTimeout(() => {
    root.unmount();
    host.remove();
  }, KEPT_MILLISECONDS);
  return root;
});
