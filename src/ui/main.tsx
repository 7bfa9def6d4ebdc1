import "./theme.css";
import "./common/common.css";
import "./shell/shell.css";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { watchForChangedFiles } from "./files/watch-changes";
import { listenToDotPastes } from "./plan/open-dot";
import { followAddress, isEmbedded } from "./shell/address";
import { App } from "./shell/App";
import { listenToClipboard } from "./shell/clipboard";
import { listenToShortcuts } from "./shell/shortcuts";
import { startAutosave } from "./storage/autosave";
import { prepareOffline } from "./storage/offline";

if (!isEmbedded) {
  listenToShortcuts();
  listenToDotPastes();
  listenToClipboard();
  startAutosave();
  watchForChangedFiles();
  if (import.meta.env.PROD) void prepareOffline();
}
followAddress();

// At once, so that there is no moment after loading in which a drop would miss the page.
const root = document.getElementById("root");
if (root) flushSync(() => createRoot(root).render(<App />));
