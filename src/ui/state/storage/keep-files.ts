import { isUrl } from "../../../document/saved";
import { type PageState, perPage } from "../page";
import { readPreference, writePreference } from "../preferences";
import type { SessionFile, Session } from "../session";
import { areSame, BUDGET, bytesOf, clearCopies, copyFiles, linkToCopies } from "./copies";
/** A few small files cost nothing to copy. Larger sets wait for a real pause in the work. */
const IDLE_MILLISECONDS = { small: 20, large: 3000 };
const SMALL = { bytes: 2_000_000, files: 32 };

/** The files that each query was last seen to read, and whether the user has been told that copying fails. */
const copierOf = perPage(() => ({
  seen: new WeakMap<Session, { key: string; files: SessionFile[] }>(),
  hasWarned: false,
}));

export const keepsCopies = (): boolean => readPreference("copies") !== "off";

export async function setKeepsCopies(page: PageState, isOn: boolean): Promise<void> {
  writePreference("copies", isOn ? "on" : "off");
  copierOf(page).seen = new WeakMap();
  await (isOn ? keepFiles(page) : clearCopies(page));
}

/** Brings the stored copies into line with the files that the open query reads. */
export async function keepFiles(page: PageState): Promise<void> {
  const { session } = page.workspace;
  const { analysis, revision, adding } = page.engine.getState();
  if (session.stored === null || adding || analysis.revision !== revision) return;
  const copier = copierOf(page);
  const before = copier.seen.get(session);
  // A name that matches nothing may be half typed, so the files that it had before stay.
  const isUnfinished = Object.values(analysis.scans).some(({ missing }) => missing.length > 0);
  const earlier = isUnfinished ? (before?.files ?? [...session.files.values()]) : [];
  const wanted = [
    ...page.files.readBy(analysis.scans),
    ...earlier.filter((file) => session.files.get(file.path) === file),
  ];
  const files = [...new Set(wanted)].filter(({ path, example }) => example === undefined && !isUrl(path));
  if (before?.key === session.key && areSame(before.files, files)) return;
  const now = { key: session.key, files };
  copier.seen.set(session, now);
  // A query that opened without files has no copies to release, and another tab may be making them just now.
  if (!before && files.length === 0) return;
  try {
    // This cannot wait, or a reload could restore copies of older files in place of these.
    if ((await linkToCopies(page, now.key, files)) || files.length === 0 || files.length > BUDGET.files) return;
    await page.activity.idleFor(IDLE_MILLISECONDS.small);
    const bytes = bytesOf(files);
    if (bytes > BUDGET.bytes || !keepsCopies()) return;
    const isSmall = bytes <= SMALL.bytes && files.length <= SMALL.files;
    await copyFiles(page, now.key, files, async () => {
      await page.activity.idleFor(IDLE_MILLISECONDS[isSmall ? "small" : "large"]);
      return copier.seen.get(session) === now && session.stored !== null;
    });
  } catch (error) {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    const cause = isFull
      ? "This browser's storage is too full for copies of the files"
      : "The files could not be copied";
    if (!copier.hasWarned) page.host.toast(`${cause}. After a reload, drop them again.`);
    copier.hasWarned = true;
  }
}
