import { type FloeDocument, newDocument } from "../../document/document";
import type { SavedDocument } from "../../document/saved";
import { ScanMemory } from "../../document/scan-memory";
import type { DroppedFile } from "../../runtime/protocol";

export interface SessionFile extends DroppedFile {
  /** Only the first rows of the file that it is named after. */
  isSample?: boolean;
  /** The example that made it, and can make it again. */
  example?: string;
}

/** What belongs to one open query and is never undone. Opening another query, or undoing that, changes the session. */
export interface Session {
  /** Its name in the browser's storage. */
  key: string;
  /** What this tab last read from storage or wrote there. */
  stored: { revision: number; document: FloeDocument } | null;
  /** The address that brings all of it back for as long as it is this document, so that it need not be stored. */
  address: { hash: string; document: FloeDocument } | null;
  scans: ScanMemory;
  /** By path. */
  files: Map<string, SessionFile>;
  /** Where the user has let it download from. */
  origins: Set<string>;
}

/** `crypto.randomUUID` is missing on plain http hosts. */
export function randomKey(): string {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}

export function newSession({ query, scans }: SavedDocument = newDocument(), files: SessionFile[] = []): Session {
  return {
    key: randomKey(),
    stored: null,
    address: null,
    scans: new ScanMemory(query, scans),
    files: new Map(files.map((file) => [file.path, file])),
    origins: new Set(),
  };
}
