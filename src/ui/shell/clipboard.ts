import { newDocument } from "../../document/document";
import { extract, graft } from "../../document/edits";
import type { Query } from "../../plan/query";
import { plural } from "../common/format";
import { toast } from "../common/toasts";
import { currentQuery, removeSteps, setQuery } from "../state/actions";
import { useWorkspace } from "../state/store";
import { isOnCanvas } from "./shortcuts";

// Steps travel as a document in plain text, so that they can be pasted into another tab.

const DOCUMENT_START = /^\s*\{\s*"version":\s*\d+,\s*"title":/;
const POLARS_SOURCE = /\bpl\.(scan_csv|read_csv|DataFrame|LazyFrame)\(/;

export function listenToClipboard(): void {
  window.addEventListener("copy", copy);
  window.addEventListener("cut", copy);
  // Ahead of the listener that reads pasted text as a table.
  window.addEventListener("paste", paste, { capture: true });
}

function copy(event: ClipboardEvent): void {
  const { selection } = useWorkspace.getState();
  if (event.defaultPrevented || !isOnCanvas() || selection.length === 0 || getSelection()?.toString()) return;
  event.preventDefault();
  event.clipboardData?.setData("text/plain", JSON.stringify(newDocument(extract(currentQuery(), selection))));
  if (event.type === "cut") removeSteps(selection);
  else toast(`Copied ${plural(selection.length, "step")}.`);
}

function paste(event: ClipboardEvent): void {
  if (!isOnCanvas()) return;
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (DOCUMENT_START.test(text)) void pasteSteps(text);
  else if (POLARS_SOURCE.test(text)) void import("../code/open-code").then(({ openCode }) => openCode(text));
  else return;
  event.preventDefault();
}

async function pasteSteps(text: string): Promise<void> {
  const { restoreDocumentText } = await import("../../document/restore");
  const restored = restoreDocumentText(text);
  if (restored.ok) addCopy(restored.document.query, useWorkspace.getState().selection.at(-1) ?? null);
  else toast(restored.message, { tone: "error" });
}

function addCopy(piece: Query, onto: string | null): void {
  const { query, ids } = graft(currentQuery(), piece, onto);
  setQuery(query, { select: ids });
}

/** Copies the selected steps into a branch beside them. */
export function duplicateSelection(): void {
  const { selection } = useWorkspace.getState();
  const query = currentQuery();
  const inputs = query.nodes.filter(({ id }) => selection.includes(id)).map((node) => node.inputs.at(0) ?? null);
  addCopy(extract(query, selection), inputs.find((id) => id !== null && !selection.includes(id)) ?? null);
}
