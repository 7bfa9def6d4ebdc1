import type { ReactElement } from "react";

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.userAgent);
const KEY_NAMES = new Map([
  ["Mod", IS_APPLE ? "⌘" : "Ctrl"],
  ["Shift", IS_APPLE ? "⇧" : "Shift"],
  ["Delete", IS_APPLE ? "⌫" : "Del"],
]);

/** Draws a shortcut such as `Mod+Shift+Z` as this machine's keys. */
export function Keys({ shortcut }: { shortcut: string }): ReactElement {
  return (
    <span className="keys" aria-hidden>
      {shortcut.split("+").map((key) => (
        <kbd key={key}>{KEY_NAMES.get(key) ?? key}</kbd>
      ))}
    </span>
  );
}
