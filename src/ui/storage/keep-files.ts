import { isUrl } from "../../document/saved";
import { toast } from "../common/toasts";
import { engine } from "../state/engine";
import { filesReadBy } from "../state/held-files";
import { readPreference, writePreference } from "../state/preferences";
import type { HeldFile, Slot } from "../state/slot";
import { useWorkspace } from "../state/store";
import { areSame, BUDGET, bytesOf, clearCopies, copyFiles, tieToCopies } from "./copies";
import { whenQuiet } from "./quiet";

/** A few small files cost nothing to copy. Larger sets wait for a real pause in the work. */
const QUIET_MILLISECONDS = { small: 20, large: 3000 };
const SMALL = { bytes: 2_000_000, files: 32 };

/** The files that each query was last seen to read. */
let seen = new WeakMap<Slot, { key: string; files: HeldFile[] }>();
let hasWarned = false;

export const keepsCopies = (): boolean => readPreference("copies") !== "off";

export async function setKeepsCopies(isOn: boolean): Promise<void> {
  writePreference("copies", isOn ? "on" : "off");
  seen = new WeakMap();
  await (isOn ? keepFiles() : clearCopies());
}

/** Brings the stored copies into line with the files that the open query reads. */
export async function keepFiles(): Promise<void> {
  const { slot } = useWorkspace.getState();
  const { analysis, revision, adding } = engine.getState();
  if (slot.stored === null || adding || analysis.revision !== revision) return;
  const files = filesReadBy(analysis.scans).filter(({ path, example }) => example === undefined && !isUrl(path));
  const before = seen.get(slot);
  if (before?.key === slot.key && areSame(before.files, files)) return;
  const now = { key: slot.key, files };
  seen.set(slot, now);
  // A query that opened without files has none to give up, and another tab may be copying them just now.
  if (!before && files.length === 0) return;
  try {
    // At once, since copies of older files must not come back in place of these.
    if ((await tieToCopies(now.key, files)) || files.length === 0 || files.length > BUDGET.files) return;
    await whenQuiet(QUIET_MILLISECONDS.small);
    const bytes = bytesOf(files);
    if (bytes > BUDGET.bytes || !keepsCopies()) return;
    const isSmall = bytes <= SMALL.bytes && files.length <= SMALL.files;
    await copyFiles(now.key, files, async () => {
      await whenQuiet(QUIET_MILLISECONDS[isSmall ? "small" : "large"]);
      return seen.get(slot) === now && slot.stored !== null;
    });
  } catch (error) {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    const cause = isFull
      ? "This browser's storage is too full for copies of the files"
      : "The files could not be copied";
    if (!hasWarned) toast(`${cause}. After a reload, drop them again.`);
    hasWarned = true;
  }
}
