import type { SavedDocument } from "../../document/saved";
import { newSlot } from "../state/slot";
import { DEFAULT_TITLE, newDocument } from "../../document/document";
import { toast } from "../common/toasts";
import { currentQuery, openDocument, undo } from "../state/actions";
import { useWorkspace } from "../state/store";
import { fitGraph, showTab } from "../state/view";

/** Puts another document in place of the open one, and offers the way back if that held any work. */
export function replaceDocument(saved: SavedDocument): void {
  const { scans: _scans, ...document } = saved;
  const hadWork = currentQuery().nodes.length > 0;
  openDocument(document, newSlot(saved));
  fitGraph();
  if (!hadWork) return;
  const takeBack = (): void => {
    if (useWorkspace.getState().document === document) undo();
  };
  const name = document.title === DEFAULT_TITLE ? "another query" : `“${document.title}”`;
  const message = document.query.nodes.length === 0 ? "Started a new query." : `Opened ${name}.`;
  toast(message, { action: { label: "Go back", run: takeBack } });
}

export function startAfresh(): void {
  replaceDocument(newDocument());
  showTab("build");
}
