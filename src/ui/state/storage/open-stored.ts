import type { SavedDocument } from "../../../document/saved";
import { restoreWithDrafts } from "../../../document/stored";
import { exampleFiles } from "../examples/example-files";
import { type Opening, replaceDocument } from "../open/open";
import type { PageState } from "../page";
import { readCopies } from "./copies";
import { database } from "./database";
import { readQuery } from "./queries";
import { findBackup, recoverBackups } from "./recover";
import { saveAll } from "./save";
import { noteChange } from "./unsaved";

async function open(page: PageState, document: SavedDocument, record: NonNullable<Opening["record"]>): Promise<void> {
  const made = document.example === undefined ? [] : await exampleFiles(document.example);
  const copies = await readCopies(page, record.key).catch(() => []);
  replaceDocument(page, document, { files: [...made, ...copies], record });
}

export async function openStored(page: PageState, key: string): Promise<void> {
  await saveAll(page);
  await recoverBackups(page);
  const { document, record } = await readQuery(page, key);
  const { session } = page.workspace;
  if (session.key !== key || session.stored?.revision !== record.revision) await open(page, document, record);
}

/** Brings back what the tab had before a reload, or at an earlier point of its history. That may be nothing. */
export async function reopen(page: PageState, key: string): Promise<void> {
  const isBlank = page.workspace.history.getState().pastStates.length === 0;
  // Read first, since another tab may move the backup into the database meanwhile.
  const backup = findBackup(key);
  const record = await database(page)
    .then((stores) => stores.get("queries", key))
    .catch(() => undefined);
  const isNews = backup && (backup.text !== record?.text || backup.drafts !== record.drafts);
  const restored = isNews ? restoreWithDrafts(backup) : null;
  if (backup && restored?.ok) {
    // If another tab has changed the stored query since, saving will keep this version as a copy.
    const { revision, writer, origins } = backup;
    await open(page, restored.document, { key, revision, origins: record?.origins ?? origins });
    const { session, document } = page.workspace;
    session.writer = writer;
    // A copy is not identical to the open document, so the document counts as edited.
    session.stored = { revision, document: { ...document } };
    noteChange(page);
    void saveAll(page);
  } else if (record) await openStored(page, key);
  if (isBlank) page.workspace.history.getState().clear();
}
