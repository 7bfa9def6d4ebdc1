import type { PageState } from "../page";
import { clearBanner, showBanner } from "../view";
import { watch } from "../watch";
import { nameList } from "./placement";

const IDLE_MILLISECONDS = 1500;
/** A check costs about a millisecond a file. Waiting this long a file between checks keeps that a small share. */
const WAIT_MILLISECONDS_PER_FILE = 20;

/**
 * Checks for files that have changed on disk, after each edit and when the user comes back from another window. A run
 * cannot notice that, since it never goes to the disk while its columns are cached.
 */
export function watchForChangedFiles({ engine, view, activity }: PageState): void {
  let isDue = false;
  let checkedAt = performance.now();

  async function check(): Promise<void> {
    if (isDue) return;
    isDue = true;
    const wait = checkedAt + engine.getState().files.length * WAIT_MILLISECONDS_PER_FILE - performance.now();
    await new Promise((resolve) => setTimeout(resolve, wait));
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

  const checkAnyFiles = (): unknown => engine.getState().files.length > 0 && check();
  watch(engine, "files", () => {
    clearBanner(view, "files");
    checkedAt = performance.now();
    checkAnyFiles();
  });
  watch(engine, "revision", checkAnyFiles);
  window.addEventListener("focus", () => void check());
}
