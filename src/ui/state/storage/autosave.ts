import type { PageState } from "../page";
import { showBanner } from "../view";
import { watch } from "../watch";
import { backUpUnsaved } from "./back-up";
import { noteChange, unsavedOf } from "./unsaved";

/** The longest that a save waits for a run to end. */
const MAX_DELAY_MILLISECONDS = 1000;

/** Saves every edit, after its rows if they are quick. The database's code is loaded with the first. */
export function startAutosave(page: PageState): void {
  const { engine, workspace, view, activity } = page;
  let waiting: ReturnType<typeof setTimeout> | undefined;
  let filesAtSave = engine.getState().files;

  let isClosing = false;

  function onChange(): void {
    noteChange(page);
    if (unsavedOf(page).size === 0) return;
    if (isClosing || document.hidden) backUpUnsaved(page);
    // Stored copies of files that have just been replaced must be released at once.
    const hasNewFiles = workspace.session.stored !== null && engine.getState().files !== filesAtSave;
    if (activity.isIdle() || hasNewFiles || document.hidden) save();
    else waiting ??= setTimeout(save, MAX_DELAY_MILLISECONDS);
  }

  function save(): void {
    clearTimeout(waiting);
    waiting = undefined;
    const { files, analysis, revision, adding } = engine.getState();
    if (analysis.revision === revision && !adding) filesAtSave = files;
    import("./save").then(
      ({ saveAll }) => saveAll(page),
      () =>
        showBanner(view, { topic: "storage", tone: "warning", message: "Edits are not being saved: Floe is offline." }),
    );
  }

  workspace.subscribe(onChange);
  watch(view, "tab", onChange);
  watch(view, "results", onChange);
  watch(engine, "analysis", onChange);
  activity.subscribe(() => waiting !== undefined && activity.isIdle() && save());
  // A phone may end a hidden page with no further event.
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) backUpUnsaved(page);
    if (waiting !== undefined) save();
  });
  window.addEventListener("pagehide", () => {
    isClosing = true;
    backUpUnsaved(page);
  });
  window.addEventListener("pageshow", () => void (isClosing = false));
}
