import { showBanner } from "../shell/banner";
import { engine } from "../state/engine";
import { useWorkspace } from "../state/store";
import { useView } from "../state/view";
import { leaveRescue, noteChange, unsaved } from "./unsaved";

function onChange(): void {
  noteChange(useWorkspace.getState());
  if (unsaved.size === 0) return;
  import("./save").then(
    ({ saveAll }) => saveAll(),
    () => showBanner({ topic: "storage", tone: "warning", message: "Edits are not being saved: Floe is offline." }),
  );
}

/** Saves every edit. The database's code is loaded with the first. */
export function startAutosave(): void {
  useWorkspace.subscribe(onChange);
  useView.subscribe((now, before) => (now.tab !== before.tab || now.results !== before.results) && onChange());
  let { analysis } = engine.getState();
  engine.subscribe(() => {
    if (analysis === engine.getState().analysis) return;
    ({ analysis } = engine.getState());
    onChange();
  });
  window.addEventListener("pagehide", leaveRescue);
}
