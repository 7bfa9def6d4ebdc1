import { createStore } from "zustand";
import type { DroppedFile } from "../../../runtime/protocol";
import { formatBytes } from "../../controls/format";
import { toast } from "../../controls/toasts";
import { type PageState, perPage } from "../../state/page";
import type { PlanNode } from "./graph";

// Opens a plan from real Polars that is pasted or dropped. Its parser and view are loaded on demand.

export interface ImportedPlan {
  name: string;
  text: string;
  roots: PlanNode[];
}

export const importedPlanOf = perPage(({ workspace }) => {
  const store = createStore<ImportedPlan | null>(() => null);
  // An imported plan fills the window, and would hide what an edit does.
  workspace.onQueryChange(() => store.setState(null, true));
  return store;
});

export function closeImportedPlan(page: PageState): void {
  importedPlanOf(page).setState(null, true);
}

const MAX_BYTES = 2_000_000;
const HEAD_BYTES = 512;
/** Among more files than this, only a name marks one as DOT. */
const MOST_OPENED = 8;
/** A notebook shows the text in Python's quotes. */
const DOT_START = /^\s*(?:(?:\/\/|#)[^\n]*\n\s*)*'?(?:strict\s+)?(?:di)?graph(?: +(?:\w+|"[^"]*"))?\s*\{/i;
const TOO_LARGE = `It is larger than ${formatBytes(MAX_BYTES)}, which is more than Floe draws.`;

function isDot(text: string): boolean {
  return DOT_START.test(text.slice(0, HEAD_BYTES));
}

/** Draws the plan, or gives the reason why it cannot be drawn. */
export async function tryDot(page: PageState, text: string, name: string): Promise<string | null> {
  if (text.length > MAX_BYTES) return TOO_LARGE;
  try {
    const { readDot } = await import("./read-dot");
    importedPlanOf(page).setState({ name, ...readDot(text) }, true);
  } catch (error) {
    return error instanceof Error ? error.message : String(error);
  }
  page.view.setState({ tab: "plan" });
  return null;
}

function report(name: string, fault: string | null): void {
  if (fault !== null) toast(`${name} cannot be drawn. ${fault}`, { tone: "error" });
}

async function textOf(blob: Blob): Promise<string> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  // PowerShell saves what a script prints as UTF-16.
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes);
}

async function openDotFile(page: PageState, { path, blob }: DroppedFile): Promise<void> {
  report(path, blob.size > MAX_BYTES ? TOO_LARGE : await tryDot(page, await textOf(blob), path));
}

async function isDotFile({ path, blob }: DroppedFile, mayOpen: boolean): Promise<boolean> {
  if (/\.(dot|gv)$/i.test(path)) return true;
  if (!mayOpen || /\.(csv|tsv|gz|zip)$/i.test(path)) return false;
  // A file that cannot be read is left for the engine to report.
  return textOf(blob.slice(0, HEAD_BYTES)).then(isDot, () => false);
}

/** Gives the files that are not plans. A plan that comes alone is drawn; one among data is only offered. */
export async function takeDotFiles(page: PageState, files: DroppedFile[]): Promise<DroppedFile[]> {
  const arePlans = await Promise.all(files.map((file) => isDotFile(file, files.length <= MOST_OPENED)));
  const plans = files.filter((_, index) => arePlans[index]);
  const [drawn] = plans.length === files.length ? plans.splice(0, 1) : [];
  if (drawn) await openDotFile(page, drawn);
  else if (files.length > 0) closeImportedPlan(page);
  for (const file of plans) {
    toast(`${file.path} is a plan, not data.`, {
      action: { label: "Draw it", run: () => void openDotFile(page, file) },
    });
  }
  return files.filter((_, index) => !arePlans[index]);
}

export function listenToDotPastes(page: PageState): void {
  const paste = (event: ClipboardEvent): void => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!isDot(text) || (event.target instanceof Element && event.target.closest("[role=dialog]"))) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    void tryDot(page, text, "Pasted plan").then((fault) => report("The pasted plan", fault));
  };
  window.addEventListener("paste", paste, { capture: true });
}
