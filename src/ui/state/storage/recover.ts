import * as v from "valibot";
import { restoreWithDrafts } from "../../../document/stored";
import { type PageState, perPage } from "../page";
import { randomKey } from "../session";
import { type Backup, BACKUP_PREFIX, removeBackup } from "./back-up";
import { shareCopies } from "./copies";
import { writeQuery } from "./queries";

const backupText: v.GenericSchema<string, Backup> = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    key: v.string(),
    revision: v.number(),
    writer: v.string(),
    origins: v.array(v.string()),
    text: v.string(),
    drafts: v.optional(v.string()),
  }),
);

function listBackups(): Backup[] {
  try {
    return Object.keys(localStorage).flatMap((name) => {
      const parsed = name.startsWith(BACKUP_PREFIX) ? v.safeParse(backupText, localStorage.getItem(name)) : null;
      return parsed?.success ? parsed.output : [];
    });
  } catch {
    return [];
  }
}

/** The first release kept its backup in sessionStorage, and a reload may be what brings a tab to this one. */
function takeFirstReleaseBackup(key: string): Backup | undefined {
  try {
    const found = /^(\d+) (.*)$/s.exec(sessionStorage.getItem(BACKUP_PREFIX + key) ?? "");
    sessionStorage.removeItem(BACKUP_PREFIX + key);
    return found ? { key, revision: Number(found[1]), writer: randomKey(), origins: [], text: found[2] } : undefined;
  } catch {
    return undefined;
  }
}

/** The edit to a query that was not yet stored when its tab was reloaded. */
export function findBackup(key: string): Backup | undefined {
  return listBackups().find((backup) => backup.key === key) ?? takeFirstReleaseBackup(key);
}

const recoveryOf = perPage((): { last: Promise<unknown> } => ({ last: Promise.resolve() }));

/** Stores the last edits of tabs that have closed. One that another tab has overtaken is kept as a copy. */
export function recoverBackups(page: PageState): Promise<void> {
  const recovery = recoveryOf(page);
  const done = recovery.last.then(async () => {
    for (const backup of listBackups()) await recover(page, backup);
  });
  recovery.last = done.catch(() => undefined);
  return done;
}

async function recover(page: PageState, backup: Backup): Promise<void> {
  const restored = restoreWithDrafts(backup);
  if (!restored.ok) return;
  const { document } = restored;
  if ((await writeQuery(page, { ...backup, isEdit: true, document })) === null) {
    const copy = { ...backup, key: randomKey(), revision: 0, isEdit: true };
    await writeQuery(page, { ...copy, document: { ...document, title: `${document.title} (copy)` } });
    await shareCopies(page, backup.key, copy.key);
  }
  removeBackup(backup.writer);
}
