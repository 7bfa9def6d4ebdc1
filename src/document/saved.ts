import type { NodeId } from "../plan/query";
import type { NamedField } from "../table/types";
import type { FloeDocument } from "./document";

/** The most that a file, or a link once inflated, may hold. */
export const MAX_SAVED_BYTES = 32_000_000;
export const MAX_EMBEDDED_FILES = 1000;

/** What a scan found when it last had its files. */
export interface KnownScan {
  /** Empty if there were too many to list. */
  paths: string[];
  schema: NamedField[];
}

/** The view that was open. A name that this release does not know gives the default view. */
export interface SavedView {
  tab: string;
  /** `table` or `chart`. */
  results: string;
  /** The selected step. */
  node: NodeId | null;
}

/** A file's content: as text if it is UTF-8, which compresses far better than base64. */
export type EmbeddedFile = { path: string; isSample: boolean } & ({ text: string } | { base64: string });

/** A document as links, files and storage carry it: the part that is edited and undone, and what goes along with it. */
export interface SavedDocument extends FloeDocument {
  scans?: Record<NodeId, KnownScan>;
  view?: SavedView;
  /** The name of the built-in example whose files it reads. */
  example?: string;
  data?: EmbeddedFile[];
}

/** Whether a scan's source is to be downloaded. */
export function isUrl(source: string): boolean {
  return /^https?:\/\//i.test(source);
}
