import { type FloeDocument, newDocument } from "../../document/document";
import type { SavedDocument } from "../../document/saved";
import { ScanMemory } from "../../document/scan-memory";
import type { DroppedFile } from "../../runtime/protocol";
import type { ViewState } from "./view";

export interface SessionFile extends DroppedFile {
  /** Only the first rows of the file that it is named after. */
  isSample?: boolean;
  /** The example that made it, and can make it again. */
  example?: string;
}

/** One step's change to a session's files, which undo takes back. */
export interface FileEdit {
  added: SessionFile[];
  removed: string[];
  /** The files that were replaced or removed. */
  displaced: SessionFile[];
}

/**
 * The state of one open query that undo does not touch. Opening another query, or undoing that, switches the session.
 */
export interface Session {
  /** The query's key in the browser's storage. */
  key: string;
  /** Tells this session's writes from those of another tab. */
  writer: string;
  /** What this tab last read from storage or wrote there. */
  stored: { revision: number; document: FloeDocument } | null;
  /** A link that restores the whole session. While the document is still this one, nothing needs to be stored. */
  address: { hash: string; document: FloeDocument } | null;
  /** The views that were open when another query took its place. */
  leftAt?: Pick<ViewState, "tab" | "results">;
  scans: ScanMemory;
  /** By path. */
  files: Map<string, SessionFile>;
  /** The origins that the user has allowed this query to download from. */
  origins: Set<string>;
}

/** `crypto.randomUUID` is missing on plain http hosts. */
export function randomKey(): string {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}

export function newSession({ query, scans }: SavedDocument = newDocument(), files: SessionFile[] = []): Session {
  return {
    key: randomKey(),
    writer: randomKey(),
    stored: null,
    address: null,
    scans: new ScanMemory(query, scans),
    files: new Map(files.map((file) => [file.path, file])),
    origins: new Set(),
  };
}
