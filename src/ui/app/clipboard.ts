import { newDocument } from "../../document/document";
import { extract } from "../../document/edits";
import { plural } from "../controls/format";
import { toast } from "../controls/toasts";
import type { PageState } from "../state/page";
import { isOnCanvas } from "./shortcuts";

// Steps travel as a document in plain text, so that they can be pasted into another tab.

const DOCUMENT_START = /^\s*\{\s*"version":\s*\d+,\s*"title":/;
const POLARS_SOURCE = /\bpl\.(scan_csv|read_csv|DataFrame|LazyFrame)\(/;

export function listenToClipboard(page: PageState): void {
  for (const type of ["copy", "cut"] as const) window.addEventListener(type, (event) => copy(page, event));
  // Capturing puts this ahead of the listener that reads pasted text as a table.
  window.addEventListener("paste", (event) => paste(page, event), { capture: true });
}

function copy(page: PageState, event: ClipboardEvent): void {
  const { selection } = page.workspace.getState();
  if (event.defaultPrevented || !isOnCanvas(page) || selection.length === 0 || getSelection()?.toString()) return;
  event.preventDefault();
  event.clipboardData?.setData("text/plain", JSON.stringify(newDocument(extract(page.workspace.query, selection))));
  if (event.type === "cut") page.workspace.removeSteps(selection);
  else toast(`Copied ${plural(selection.length, "step")}.`);
}

function paste(page: PageState, event: ClipboardEvent): void {
  if (!isOnCanvas(page)) return;
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (DOCUMENT_START.test(text)) void pasteSteps(page, text);
  else if (POLARS_SOURCE.test(text))
    void import("../state/open/open-code").then(({ openCode }) => openCode(page, text));
  else return;
  event.preventDefault();
}

async function pasteSteps({ workspace }: PageState, text: string): Promise<void> {
  const { restoreDocumentText } = await import("../../document/restore");
  const restored = restoreDocumentText(text);
  if (restored.ok) workspace.pasteSteps(restored.document.query, workspace.getState().selection.at(-1) ?? null);
  else toast(restored.message, { tone: "error" });
}
