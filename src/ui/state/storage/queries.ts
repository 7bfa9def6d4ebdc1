import type { SavedDocument } from "../../../document/saved";
import { restoreStored, type StoredQuery } from "../../../document/stored";
import { plural } from "../../controls/format";
import { nameList, scansOf, sourcesInUse } from "../files/placement";
import type { PageState } from "../page";
import { randomKey } from "../session";
import { releaseCopies, shareCopies } from "./copies";
import { database } from "./database";
import { textsOf } from "./unsaved";

export function describe(document: SavedDocument): Pick<StoredQuery, "title" | "summary" | "text" | "drafts"> {
  const sources = scansOf(document.query).flatMap(({ step }) => sourcesInUse(step));
  const summary = plural(document.query.nodes.length, "step") + (sources.length > 0 ? ` · ${nameList(sources)}` : "");
  return { title: document.title, summary, ...textsOf(document) };
}

export interface Write {
  key: string;
  writer: string;
  /** The revision that it was made from; 0 if it is new. */
  revision: number;
  /** False if only the view or what is known of the files has changed. */
  isEdit: boolean;
  origins: string[];
  document: SavedDocument;
}

/** Gives the revision written, or null if another tab has written since the one that this was made from. */
export async function writeQuery(
  page: PageState,
  { key, writer, revision, isEdit, origins, document }: Write,
): Promise<number | null> {
  const { store, done } = (await database(page)).transaction("queries", "readwrite");
  const write = async (): Promise<number | null> => {
    const before = await store.get(key);
    if (before ? before.revision !== revision && before.writer !== writer : !isEdit) return null;
    const stamp =
      before && !isEdit ? before : { revision: (before?.revision ?? revision) + 1, editedAt: Date.now(), writer };
    await store.put({ ...stamp, key, origins, ...describe(document) });
    return stamp.revision;
  };
  return (await Promise.all([write(), done]))[0];
}

/** The latest first. */
export async function listQueries(page: PageState): Promise<StoredQuery[]> {
  return (await (await database(page)).getAll("queries")).toSorted((a, b) => b.editedAt - a.editedAt);
}

export async function readQuery(
  page: PageState,
  key: string,
): Promise<{ record: StoredQuery; document: SavedDocument }> {
  const restored = restoreStored(await (await database(page)).get("queries", key));
  if (!restored.ok) throw new Error(restored.message);
  return restored;
}

export async function renameQuery(page: PageState, key: string, title: string): Promise<void> {
  const { record, document } = await readQuery(page, key);
  await writeQuery(page, { ...record, writer: randomKey(), isEdit: true, document: { ...document, title } });
}

export async function duplicateQuery(page: PageState, key: string): Promise<void> {
  const { record, document } = await readQuery(page, key);
  const copy = { ...record, key: randomKey(), writer: randomKey(), revision: 0, isEdit: true };
  await writeQuery(page, { ...copy, document: { ...document, title: `${document.title} (copy)` } });
  await shareCopies(page, key, copy.key);
}

export async function deleteQuery(page: PageState, key: string): Promise<void> {
  await (await database(page)).delete("queries", key);
  await releaseCopies(page, key);
}
