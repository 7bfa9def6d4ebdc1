import type { FloeDocument } from "../../../document/document";
import type { SavedDocument } from "../../../document/saved";
import { updateAddress } from "../open/address";
import { type PageState, perPage } from "../page";
import { writePreference } from "../preferences";
import { randomKey, type Session } from "../session";
import { clearBanner, showBanner } from "../view";
import { removeBackup } from "./back-up";
import { keepFiles } from "./keep-files";
import { writeQuery } from "./queries";
import { unsavedOf } from "./unsaved";

/** The write under way, and the last failure that the user was told of. */
const writerOf = perPage((): { saving: Promise<void> | null; failure: string | null } => ({
  saving: null,
  failure: null,
}));

/** Writes what is unsaved, one write at a time. What fails stays unsaved, and is tried again with the next change. */
export function saveAll(page: PageState): Promise<void> {
  const writer = writerOf(page);
  return (writer.saving ??= drain(page).finally(() => (writer.saving = null)));
}

async function drain(page: PageState): Promise<void> {
  const [writer, unsaved] = [writerOf(page), unsavedOf(page)];
  try {
    while (unsaved.size > 0) {
      const [[session, state]] = unsaved;
      await save(page, session, state.edited, state.saved);
      if (unsaved.get(session) !== state) continue;
      unsaved.delete(session);
      removeBackup(session.writer);
    }
    writer.failure = null;
    clearBanner(page.view, "storage");
  } catch (error) {
    const message = describeFailure(error);
    if (message !== writer.failure) showBanner(page.view, { topic: "storage", tone: "warning", message });
    writer.failure = message;
  }
}

function describeFailure(error: unknown): string {
  return error instanceof DOMException && error.name === "QuotaExceededError"
    ? "This browser's storage is full, so edits are not being saved. Clear the stored copies under Your queries, or save the query as a file."
    : "This browser blocks storage, so edits are not being saved. Everything else works; save the query as a file to keep it.";
}

async function save(page: PageState, session: Session, edited: FloeDocument, saved: SavedDocument): Promise<void> {
  const { key, writer, stored, origins } = session;
  const isEdit = stored?.document !== edited;
  const revision = await writeQuery(page, {
    key,
    writer,
    revision: stored?.revision ?? 0,
    isEdit,
    origins: [...origins],
    document: saved,
  });
  if (revision !== null) {
    if (!session.stored) writePreference("hasQueries", "yes");
    session.stored = { revision, document: edited };
    session.address = null;
    void keepFiles(page);
  } else if (isEdit) {
    await saveAsCopy(page, session, edited, saved);
  }
}

/** Another tab has changed this query, and keeps it. This tab goes on with a copy. */
async function saveAsCopy(
  page: PageState,
  session: Session,
  edited: FloeDocument,
  saved: SavedDocument,
): Promise<void> {
  session.key = randomKey();
  session.stored = null;
  const title = `${saved.title} (copy)`;
  await save(page, session, edited, { ...saved, title });
  if (page.workspace.session === session) page.workspace.setTitle(title);
  updateAddress(page);
  page.host.toast(`This query was changed in another tab, so your edits here are kept as “${title}”.`);
}
