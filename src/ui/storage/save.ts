import type { FloeDocument } from "../../document/document";
import type { SavedDocument } from "../../document/saved";
import { toast } from "../common/toasts";
import { updateAddress } from "../shell/address";
import { clearBanner, showBanner } from "../shell/banner";
import { setTitle } from "../state/actions";
import { writePreference } from "../state/preferences";
import { randomKey, type Slot } from "../state/slot";
import { useWorkspace } from "../state/store";
import { keepFiles } from "./keep-files";
import { writeQuery } from "./queries";
import { draftOf, unsaved } from "./unsaved";

let saving: Promise<void> | null = null;
let trouble: string | null = null;

/** Writes what is unsaved, one write at a time. What fails stays unsaved, and is tried again with the next change. */
export function saveAll(): Promise<void> {
  return (saving ??= drain().finally(() => (saving = null)));
}

async function drain(): Promise<void> {
  try {
    while (unsaved.size > 0) {
      const [[slot, state]] = unsaved;
      await save(slot, state.edited, state.saved);
      if (unsaved.get(slot) === state) unsaved.delete(slot);
    }
    trouble = null;
    clearBanner("storage");
  } catch (error) {
    const message = troubleInWords(error);
    if (message !== trouble) showBanner({ topic: "storage", tone: "warning", message });
    trouble = message;
  }
}

function troubleInWords(error: unknown): string {
  return error instanceof DOMException && error.name === "QuotaExceededError"
    ? "This browser's storage is full, so edits are not being saved. Clear the stored copies under Your queries, or save the query as a file."
    : "This browser blocks storage, so edits are not being saved. Everything else works; save the query as a file to keep it.";
}

async function save(slot: Slot, edited: FloeDocument, saved: SavedDocument): Promise<void> {
  const draft = draftOf(slot, edited, saved);
  const revision = await writeQuery(draft);
  if (revision !== null) {
    if (!slot.stored) writePreference("hasQueries", "yes");
    slot.stored = { revision, document: edited };
    slot.address = null;
    void keepFiles();
  } else if (draft.isEdit) {
    await saveApart(slot, edited, saved);
  }
}

/** Another tab has changed this query, and keeps it. This tab goes on with a copy. */
async function saveApart(slot: Slot, edited: FloeDocument, saved: SavedDocument): Promise<void> {
  slot.key = randomKey();
  slot.stored = null;
  const title = `${saved.title} (copy)`;
  await save(slot, edited, { ...saved, title });
  if (useWorkspace.getState().slot === slot) setTitle(title);
  updateAddress();
  toast(`This query was changed in another tab, so your edits here are kept as “${title}”.`);
}
