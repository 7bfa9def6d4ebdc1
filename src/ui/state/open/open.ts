import { DEFAULT_TITLE, newDocument } from "../../../document/document";
import { findNode } from "../../../document/graph";
import type { SavedDocument } from "../../../document/saved";
import type { PageState } from "../page";
import { type SessionFile, newSession, type Session } from "../session";
import { clearBanner, fitGraph, showBanner, TAB_NAMES } from "../view";

export interface Opening {
  /** The document's own files. Without these it inherits the ones that are loaded. */
  files?: SessionFile[];
  /** Which of the loaded files it inherits. The default is all of them. */
  inherits?: (file: SessionFile) => boolean;
  /** The address that opens it. */
  hash?: string;
  /** Where it is kept, if it comes from storage. */
  record?: { key: string; revision: number; origins: string[] };
}

/** Opens another document as a query of its own, and offers the way back if the open one held any work. */
export function replaceDocument(page: PageState, saved: SavedDocument, opening: Opening = {}): void {
  const { files, inherits = () => true, hash, record } = opening;
  const { scans: _scans, example: _example, data: _data, view, ...document } = saved;
  const hadWork = page.workspace.query.nodes.length > 0;
  const taken = files ?? [...page.workspace.session.files.values()].filter(inherits);
  const session: Session = {
    ...newSession(saved, taken),
    // A link cannot restore inherited files.
    address: hash !== undefined && (files || taken.length === 0) ? { hash, document } : null,
    ...(record && {
      key: record.key,
      stored: { revision: record.revision, document },
      origins: new Set(record.origins),
    }),
  };
  const selected = findNode(document.query, view?.node ?? null);
  page.workspace.open(document, session, selected ? [selected.id] : []);
  if (view) {
    const tab = TAB_NAMES.find((name) => name === view.tab) ?? "build";
    page.view.setState({ tab, results: view.results === "chart" ? "chart" : "table" });
  }
  fitGraph(page.view);
  if (!hadWork) return;
  const takeBack = (): void => {
    if (page.workspace.document === document) page.workspace.undo();
  };
  const name = document.title === DEFAULT_TITLE ? "another query" : `“${document.title}”`;
  const message = document.query.nodes.length === 0 ? "Started a new query." : `Opened ${name}.`;
  page.host.toast(message, { action: { label: "Go back", run: takeBack } });
}

export function startAfresh(page: PageState): void {
  replaceDocument(page, newDocument(), { files: [] });
  page.view.setState({ tab: "build" });
}

/** Opens a query in its turn. Files dropped meanwhile wait for it, and a failure changes nothing and says why. */
export function opening({ drops, view, host }: PageState, open: () => Promise<void>): Promise<void> {
  return drops.queueOpening(async () => {
    clearBanner(view, "opening");
    host.preloadPanels();
    try {
      await open();
    } catch (error) {
      showBanner(view, {
        topic: "opening",
        tone: "error",
        message: error instanceof Error ? error.message : String(error),
      });
    }
  });
}
