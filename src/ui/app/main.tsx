import "../controls/theme.css";
import "../controls/controls.css";
import "./app.css";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { EngineClient } from "../../runtime/client";
import { toast } from "../controls/toasts";
import { listenToDotPastes, takeDotFiles } from "../panels/plan/open-dot";
import { createPageState } from "../state/create-page";
import { watchForChangedFiles } from "../state/files/watch-changes";
import { EMBED_PREFIX } from "../state/open/address";
import { PageContext, type PageState } from "../state/page";
import { startAutosave } from "../state/storage/autosave";
import { followAddress, setAddress } from "./address";
import { App } from "./App";
import { listenToClipboard } from "./clipboard";
import { loadGrid, preloadWorkbench } from "./layouts";
import { prepareOffline } from "./offline";
import { listenToShortcuts } from "./shortcuts";

const TEXT_FIELDS = "input:not([type=checkbox], [cmdk-input]), textarea, [contenteditable=true]";

const page: PageState = createPageState(new EngineClient(), {
  isEmbedded: location.hash.startsWith(EMBED_PREFIX),
  toast,
  focusedField: () => (document.activeElement?.matches(TEXT_FIELDS) ? document.activeElement : null),
  setAddress,
  loadGrid,
  preloadPanels: preloadWorkbench,
  takePlanFiles: (files) => takeDotFiles(page, files),
});

if (!page.host.isEmbedded) {
  listenToShortcuts(page);
  listenToDotPastes(page);
  listenToClipboard(page);
  startAutosave(page);
  watchForChangedFiles(page);
  if (import.meta.env.PROD) void prepareOffline(page);
}
followAddress(page);

// Rendering synchronously leaves no moment after loading in which a drop would miss the page.
const root = document.getElementById("root");
const app = (
  <PageContext value={page}>
    <App />
  </PageContext>
);
if (root) flushSync(() => createRoot(root).render(app));
