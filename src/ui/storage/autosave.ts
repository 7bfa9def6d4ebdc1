import { showBanner } from "../shell/banner";
import { engine } from "../state/engine";
import { isAtRest, onEveryBeat } from "../state/pace";
import { useWorkspace } from "../state/store";
import { useView } from "../state/view";
import { leaveRescue, noteChange, unsaved } from "./unsaved";

/** The longest that a save gives way to a run. */
const PATIENCE_MILLISECONDS = 1000;

let waiting: ReturnType<typeof setTimeout> | undefined;
let filesAtSave = engine.getState().files;

function onChange(): void {
  const workspace = useWorkspace.getState();
  noteChange(workspace);
  if (unsaved.size === 0) return;
  // Stored copies of files that have just been replaced must be let go at once.
  const hasNewFiles = workspace.slot.stored !== null && engine.getState().files !== filesAtSave;
  if (isAtRest() || hasNewFiles || document.hidden) save();
  else waiting ??= setTimeout(save, PATIENCE_MILLISECONDS);
}

function save(): void {
  clearTimeout(waiting);
  waiting = undefined;
  const { files, analysis, revision, adding } = engine.getState();
  if (analysis.revision === revision && !adding) filesAtSave = files;
  import("./save").then(
    ({ saveAll }) => saveAll(),
    () => showBanner({ topic: "storage", tone: "warning", message: "Edits are not being saved: Floe is offline." }),
  );
}

/** Saves every edit, after its rows if they are quick. The database's code is loaded with the first. */
export function startAutosave(): void {
  useWorkspace.subscribe(onChange);
  useView.subscribe((now, before) => (now.tab !== before.tab || now.results !== before.results) && onChange());
  let { analysis } = engine.getState();
  engine.subscribe(() => {
    if (analysis === engine.getState().analysis) return;
    ({ analysis } = engine.getState());
    onChange();
  });
  onEveryBeat(() => waiting !== undefined && isAtRest() && save());
  document.addEventListener("visibilitychange", () => waiting !== undefined && save());
  window.addEventListener("pagehide", leaveRescue);
}
