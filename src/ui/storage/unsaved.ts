import type { FloeDocument } from "../../document/document";
import type { Slot } from "../state/slot";
import { snapshotOf } from "../state/snapshot";
import type { Workspace } from "../state/store";
import type { Draft } from "./queries";

/** Each query's latest state that is not in storage yet. */
export const unsaved = new Map<Slot, { edited: FloeDocument; saved: Draft["document"] }>();

/** An empty page, or a link that is untouched, is no work to keep. */
export function noteChange(workspace: Workspace): void {
  const { document, slot } = workspace;
  if (slot.stored || (document.query.nodes.length > 0 && slot.address?.document !== document)) {
    unsaved.set(slot, { edited: document, saved: snapshotOf(workspace) });
  } else unsaved.delete(slot);
}

export function draftOf(slot: Slot, edited: FloeDocument, document: Draft["document"]): Draft {
  const { key, stored, origins } = slot;
  return { key, revision: stored?.revision ?? 0, isEdit: stored?.document !== edited, origins: [...origins], document };
}

// A page that is going away cannot wait for the database, so its last edit crosses the reload in session storage.

const rescueName = (key: string): string => `floe.unsaved.${key}`;

export function leaveRescue(): void {
  for (const [slot, { edited, saved }] of unsaved) {
    if (slot.stored?.document === edited) continue;
    try {
      sessionStorage.setItem(rescueName(slot.key), `${slot.stored?.revision ?? 0} ${JSON.stringify(saved)}`);
    } catch {
      // The page has already said that storage is blocked or full.
    }
  }
}

export function takeRescue(key: string): { revision: number; text: string } | null {
  try {
    const text = sessionStorage.getItem(rescueName(key));
    sessionStorage.removeItem(rescueName(key));
    return text === null ? null : { revision: Number.parseInt(text), text: text.slice(text.indexOf(" ") + 1) };
  } catch {
    return null;
  }
}
