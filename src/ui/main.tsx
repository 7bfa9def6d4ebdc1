import "./theme.css";
import "./common/common.css";
import "./shell/shell.css";
import { createRoot } from "react-dom/client";
import { openAddress } from "./shell/address";
import { App } from "./shell/App";
import { listenToClipboard } from "./shell/clipboard";
import { listenToShortcuts } from "./shell/shortcuts";

listenToShortcuts();
listenToClipboard();
window.addEventListener("hashchange", () => void openAddress());

// The address opens first, so that files dropped at once meet the query that names them.
void openAddress().finally(() => {
  const root = document.getElementById("root");
  if (root) createRoot(root).render(<App />);
});
