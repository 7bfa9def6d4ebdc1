import type { PageState } from "../state/page";
import { ALL_COMMANDS, type Command, runCommand } from "../widgets/commands";

const SYNONYMS = new Map([
  ["Backspace", "Delete"],
  ["Mod+Y", "Mod+Shift+Z"],
]);

/** Whether the graph is in view and nothing else has the focus. */
export function isOnCanvas({ view }: PageState): boolean {
  const focused = document.activeElement ?? document.body;
  return view.getState().tab === "build" && (focused === document.body || focused.closest(".canvas") !== null);
}

function shortcutOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const isLetter = /^[a-z]$/i.test(key);
  const parts = [(ctrlKey || metaKey) && "Mod", shiftKey && isLetter && "Shift", isLetter ? key.toUpperCase() : key];
  const shortcut = parts.filter(Boolean).join("+");
  return SYNONYMS.get(shortcut) ?? shortcut;
}

function reaches(page: PageState, { reach }: Command): boolean {
  const focused = document.activeElement;
  if (focused?.closest("[role=dialog], [role=menu]")) return false;
  if (reach === "canvas") return isOnCanvas(page);
  return reach === "fields" || !focused?.closest("input, select, textarea, [contenteditable], [role=combobox]");
}

export function listenToShortcuts(page: PageState): void {
  window.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.altKey || event.isComposing) return;
    const command = ALL_COMMANDS.find(({ shortcut }) => shortcut === shortcutOf(event));
    if (!command || !reaches(page, command)) return;
    event.preventDefault();
    runCommand(page, command);
  });
}
