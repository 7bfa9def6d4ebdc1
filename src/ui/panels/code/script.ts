import { exportContextOf, exportPolars } from "../../../code/export-polars";
import type { Query } from "../../../plan/query";
import { copyText, download } from "../../controls/save";
import { fileStem } from "../../state/open/document-file";
import type { PageState } from "../../state/page";
export type Script = ReturnType<typeof exportPolars>;

/** Reads every file through first, since the script spells out types that a late row could change. */
export async function makeScript({ engine }: PageState, query: Query): Promise<Script> {
  return exportPolars(query, exportContextOf(await engine.analyseFully(query)));
}

export function copyScript({ script }: Script): void {
  void copyText(script, "Copied a script that runs in Polars as it stands.");
}

export function downloadScript(page: PageState, { script }: Script): void {
  // Python would import a script named polars.py in place of the library.
  download(`${fileStem(page)}-query.py`.replace("query-query", "query"), new Blob([script], { type: "text/x-python" }));
}
