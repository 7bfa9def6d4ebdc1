import { createStore } from "zustand";
import type { OutputFormat } from "../../../../formats/options";
import type { ResultTable } from "../../../../runtime/protocol";
import { formatBytes, plural } from "../../../controls/format";
import { download } from "../../../controls/save";
import { toast } from "../../../controls/toasts";
import { fileStem } from "../../../state/open/document-file";
import { type PageState, perPage } from "../../../state/page";
export const FORMATS: { format: OutputFormat; title: string; detail: string; extension: string }[] = [
  { format: "csv", title: "CSV", detail: "Every value exactly as it is", extension: ".csv" },
  {
    format: "spreadsheet",
    title: "CSV for spreadsheets",
    detail: "For Excel: accents show, and no text runs as a formula",
    extension: ".csv",
  },
  { format: "parquet", title: "Parquet", detail: "Small, and keeps the column types", extension: ".parquet" },
  { format: "arrow", title: "Arrow IPC", detail: "Quick to load, and keeps the column types", extension: ".arrow" },
  { format: "json", title: "JSON", detail: "The columns, then a list of rows", extension: ".json" },
];

/** The download that is being written. It goes on through edits, with the rows that it started with. */
export const downloadOf = perPage(() =>
  createStore<{ name: string; share: number; cancel: () => void } | null>(() => null),
);

/** The query's title, and for one file's result that file's name. */
function stemFor(page: PageState, path: string | null): string {
  const own = path?.replace(/^.*\/|(\.\w+)?(\.gz)?$/g, "");
  return own ? `${fileStem(page)}-${own}` : fileStem(page);
}

export interface Downloadable {
  tables: ResultTable[];
  /** One table, one file's table, or a table for each file in a zip. */
  scope: "result" | "file" | "archive";
}

export async function startDownload(
  page: PageState,
  { tables, scope }: Downloadable,
  choice: (typeof FORMATS)[number],
): Promise<void> {
  const isArchive = scope === "archive";
  const name = stemFor(page, scope === "file" ? tables[0].name : null) + (isArchive ? ".zip" : choice.extension);
  const final = tables.filter(({ state }) => state === "final").map((table) => ({ id: table.id, name: table.name }));
  const writing = new AbortController();
  const { signal } = writing;
  signal.addEventListener("abort", () => downloadOf(page).setState(null, true));
  const showProgress = (share: number): void => {
    if (!signal.aborted) downloadOf(page).setState({ name, share, cancel: () => writing.abort() }, true);
  };
  showProgress(0);
  try {
    const file = await page.engine.download({ tables: final, format: choice.format, isArchive }, showProgress, signal);
    if (file === null || signal.aborted) return;
    download(name, file);
    const failed = tables.length - final.length;
    const lacking = failed > 0 ? ` It leaves out ${plural(failed, "file")} that failed.` : "";
    toast(`Downloading ${name}, ${formatBytes(file.size)}.${lacking}`, { tone: failed > 0 ? "error" : "info" });
  } catch (error) {
    toast(`${name} was not saved. ${error instanceof Error ? error.message : String(error)}`, { tone: "error" });
  } finally {
    writing.abort();
  }
}
