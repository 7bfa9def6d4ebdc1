import type { FloeDocument } from "../../../document/document";
import type { SavedDocument } from "../../../document/saved";
import { type PageState, perPage } from "../page";
import type { Session } from "../session";
import { snapshotOf } from "../snapshot";
/** Each query's latest state that is not in storage yet. */
export const unsavedOf = perPage(() => new Map<Session, { edited: FloeDocument; saved: SavedDocument }>());

/** Queues the open query for saving, unless it is an empty page or an unedited link. */
export function noteChange(page: PageState): void {
  const [workspace, unsaved] = [page.workspace.getState(), unsavedOf(page)];
  const { document, session } = workspace;
  if (session.stored || (document.query.nodes.length > 0 && session.address?.document !== document)) {
    unsaved.set(session, { edited: document, saved: snapshotOf(workspace, page.view.getState()) });
  } else unsaved.delete(session);
}

// A page that is unloading cannot wait for IndexedDB, so its last edit is backed up in sessionStorage.

const backupName = (key: string): string => `floe.unsaved.${key}`;

export function backUpUnsaved(page: PageState): void {
  for (const [session, { edited, saved }] of unsavedOf(page)) {
    if (session.stored?.document === edited) continue;
    try {
      sessionStorage.setItem(backupName(session.key), `${session.stored?.revision ?? 0} ${JSON.stringify(saved)}`);
    } catch {
      // The page has already said that storage is blocked or full.
    }
  }
}

export function takeBackup(key: string): { revision: number; text: string } | null {
  try {
    const text = sessionStorage.getItem(backupName(key));
    sessionStorage.removeItem(backupName(key));
    return text === null ? null : { revision: Number.parseInt(text), text: text.slice(text.indexOf(" ") + 1) };
  } catch {
    return null;
  }
}
