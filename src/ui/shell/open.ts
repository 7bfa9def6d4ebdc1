import { DEFAULT_TITLE, newDocument } from "../../document/document";
import { findNode } from "../../document/graph";
import type { SavedDocument } from "../../document/saved";
import { toast } from "../common/toasts";
import { currentQuery, openDocument, undo } from "../state/actions";
import { type HeldFile, newSlot, type Slot } from "../state/slot";
import { useWorkspace } from "../state/store";
import { fitGraph, showResultsAs, showTab, TAB_NAMES } from "../state/view";

export interface Opening {
  /** Its own files. Without these it takes over the ones that are loaded. */
  files?: HeldFile[];
  /** Which of the loaded files it takes over. All, unless this says otherwise. */
  takesOver?: (file: HeldFile) => boolean;
  /** The address that opens it. */
  hash?: string;
  /** Where it is kept, if it comes from storage. */
  record?: { key: string; revision: number; origins: string[] };
}

/** Opens another document as a query of its own, and offers the way back if the open one held any work. */
export function replaceDocument(saved: SavedDocument, opening: Opening = {}): void {
  const { files, takesOver = () => true, hash, record } = opening;
  const { scans: _scans, example: _example, data: _data, view, ...document } = saved;
  const hadWork = currentQuery().nodes.length > 0;
  const taken = files ?? [...useWorkspace.getState().slot.files.values()].filter(takesOver);
  const slot: Slot = {
    ...newSlot(saved, taken),
    // An address cannot bring back files that were taken over.
    address: hash !== undefined && (files || taken.length === 0) ? { hash, document } : null,
    ...(record && {
      key: record.key,
      stored: { revision: record.revision, document },
      origins: new Set(record.origins),
    }),
  };
  const selected = findNode(document.query, view?.node ?? null);
  openDocument(document, slot, selected ? [selected.id] : []);
  if (view) showTab(TAB_NAMES.find((tab) => tab === view.tab) ?? "build");
  if (view) showResultsAs(view.results === "chart" ? "chart" : "table");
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
  replaceDocument(newDocument(), { files: [] });
  showTab("build");
}
