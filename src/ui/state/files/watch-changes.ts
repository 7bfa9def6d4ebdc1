import type { PageState } from "../page";
import { clearBanner, showBanner } from "../view";
import { watch } from "../watch";
import { nameList } from "./placement";

const IDLE_MILLISECONDS = 1500;
/**
 * A check costs about a millisecond a file. Waiting this long a file between checks after edits keeps that a small
 * share. Files mostly change while the user is in another window, so coming back never waits.
 */
const WAIT_MILLISECONDS_PER_FILE = 20;
const LONGEST_WAIT_MILLISECONDS = 30_000;

/**
 * Checks for files that have changed on disk, after each edit and when the user comes back from another window. A run
 * cannot notice that, since it never goes to the disk while its columns are cached.
 */
export function watchForChangedFiles({ engine, view, activity }: PageState): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isDue = false;
  let lastCheck = Promise.resolve();
  let checkedAt = performance.now();

  function checkSoon(): void {
    clearTimeout(timer);
    timer = undefined;
    if (isDue) return;
    isDue = true;
    // A check that is under way may have passed the file already, so another follows it.
    lastCheck = lastCheck.then(check, check);
  }

  function checkLater(): void {
    const { length } = engine.getState().files;
    const wait = Math.min(length * WAIT_MILLISECONDS_PER_FILE, LONGEST_WAIT_MILLISECONDS);
    if (length > 0) timer ??= setTimeout(checkSoon, checkedAt + wait - performance.now());
  }

  async function check(): Promise<void> {
    await activity.idleFor(IDLE_MILLISECONDS);
    isDue = false;
    checkedAt = performance.now();
    const { files } = engine.getState();
    const paths = await engine.changedFiles();
    if (engine.getState().files !== files || paths.length === 0) return;
    const [verb, them] = paths.length === 1 ? ["has", "it"] : ["have", "them"];
    const message = `${nameList(paths)} ${verb} been changed, moved or deleted on disk, so results may be out of date. Add ${them} again.`;
    showBanner(view, { topic: "files", tone: "warning", message });
  }

  watch(engine, "files", () => {
    clearBanner(view, "files");
    checkedAt = performance.now();
    checkLater();
  });
  watch(engine, "revision", checkLater);
  window.addEventListener("focus", checkSoon);
}
