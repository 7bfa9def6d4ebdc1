import type { NodeId } from "../plan/query";
import type { Schema } from "../table/types";
import type { FloeDocument } from "./document";

/** What a scan found when it last had its files. */
export interface KnownScan {
  /** Empty if there were too many to list. */
  paths: string[];
  schema: Schema;
}

/** A document as links, files and storage carry it: the part that is edited and undone, and what goes along with it. */
export interface SavedDocument extends FloeDocument {
  scans?: Record<NodeId, KnownScan>;
}
