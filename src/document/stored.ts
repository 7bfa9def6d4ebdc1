import * as v from "valibot";
import type { Drafts } from "./drafts";
import { type Restored, restoreDocumentText } from "./restore";
import type { SavedDocument } from "./saved";

/** A query as the browser keeps it. A later release may add fields; what these mean never changes. */
export interface StoredQuery {
  key: string;
  /** Counts edits, so that a tab can tell that another has written since it read. */
  revision: number;
  /** Milliseconds since 1970. */
  editedAt: number;
  /** For the list, which need not open each document. */
  title: string;
  summary: string;
  /** The origins that the user has let this query download from. */
  origins: string[];
  /** A `SavedDocument` as JSON. */
  text: string;
  /** Its `Drafts` as JSON. They are kept apart from `text`, which a tab on an older release must be able to open. */
  drafts?: string;
  /** Names the session that made the last edit. That session may write again without knowing the revision. */
  writer?: string;
}

/** Copies of all the files that some queries read. Each file's bytes are kept under `[id, its index]`. */
export interface StoredFiles {
  id: string;
  /** Keys of the queries that read them. */
  queries: string[];
  files: { path: string; isSample: boolean }[];
  bytes: number;
  usedAt: number;
  /** False until every file is copied. A scan of only some of its files would give a wrong answer. */
  isComplete: boolean;
}

const storedQuery: v.GenericSchema<StoredQuery> = v.object({
  key: v.string(),
  revision: v.number(),
  editedAt: v.number(),
  title: v.string(),
  summary: v.string(),
  origins: v.array(v.string()),
  text: v.string(),
  drafts: v.optional(v.string()),
  writer: v.optional(v.string()),
});

const formDraft = v.custom<object>((draft) => typeof draft === "object" && draft !== null);
const draftsText: v.GenericSchema<string, Drafts> = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    forms: v.record(v.string(), formDraft),
    code: v.optional(v.string()),
    isCodeFaulty: v.optional(v.boolean()),
    setAsideCode: v.optional(v.string()),
  }),
);

/** Drafts that cannot be read are left out, since the query works without them. */
export function restoreWithDrafts({ text, drafts }: Pick<StoredQuery, "text" | "drafts">): Restored {
  const restored = restoreDocumentText(text);
  const parsed = v.safeParse(draftsText, drafts);
  return restored.ok && parsed.success
    ? { ok: true, document: { ...restored.document, drafts: parsed.output } }
    : restored;
}

export function restoreStored(
  record: unknown,
): { ok: true; record: StoredQuery; document: SavedDocument } | { ok: false; message: string } {
  if (!v.is(storedQuery, record)) return { ok: false, message: "This query is no longer kept in this browser." };
  const restored = restoreWithDrafts(record);
  return restored.ok ? { ...restored, record } : restored;
}
