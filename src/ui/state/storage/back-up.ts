import type { PageState } from "../page";
import { writePreference } from "../preferences";
import { textsOf, unsavedOf } from "./unsaved";

// A page that is closing cannot wait for IndexedDB, so its last edit is backed up in localStorage, which is written at
// once and outlives the tab. `recover.ts` reads it back.

export const BACKUP_PREFIX = "floe.unsaved.";

export interface Backup {
  key: string;
  /** The revision that the edit was made from; 0 if the query is new. */
  revision: number;
  writer: string;
  origins: string[];
  text: string;
  drafts?: string;
}

export function backUpUnsaved(page: PageState): void {
  for (const [{ key, writer, stored, origins }, { edited, saved }] of unsavedOf(page)) {
    if (stored?.document === edited) continue;
    const backup: Backup = { key, revision: stored?.revision ?? 0, writer, origins: [...origins], ...textsOf(saved) };
    try {
      localStorage.setItem(BACKUP_PREFIX + writer, JSON.stringify(backup));
      writePreference("hasQueries", "yes");
    } catch {
      // The page has already said that storage is blocked or full.
    }
  }
}

export function removeBackup(writer: string): void {
  try {
    localStorage.removeItem(BACKUP_PREFIX + writer);
  } catch {
    // Blocked storage holds no backup.
  }
}
