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
  const holdsWork = document.query.nodes.length > 0 || Boolean(document.drafts?.code?.trim());
  if (session.stored || (holdsWork && session.address?.document !== document)) {
    const saved = { ...snapshotOf(workspace, page.view.getState()), drafts: document.drafts };
    unsaved.set(session, { edited: document, saved });
  } else unsaved.delete(session);
}

/** A document as the fields of its stored record. */
export function textsOf({ drafts, ...document }: SavedDocument): { text: string; drafts: string | undefined } {
  return { text: JSON.stringify(document), drafts: drafts && JSON.stringify(drafts) };
}
