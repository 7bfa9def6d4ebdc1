import type { ReactElement } from "react";
import { Dialog } from "../controls/Dialog";
import { Keys } from "../controls/Keys";
import { usePage } from "../state/page";
import { ALL_COMMANDS } from "../widgets/commands";

const CANVAS_KEYS = [
  { title: "Go to the next step", shortcut: "↑+↓+←+→" },
  { title: "Move the step", shortcut: "Shift+↑+↓+←+→" },
  { title: "Edit the step in its form", shortcut: "Enter" },
  { title: "Back from the form to the graph", shortcut: "Esc" },
  { title: "Select all steps", shortcut: "Mod+A" },
  { title: "Select several steps", shortcut: "Shift+Drag" },
  { title: "Copy steps", shortcut: "Mod+C" },
  { title: "Paste steps after the selected one", shortcut: "Mod+V" },
];

export function ShortcutsDialog(): ReactElement {
  const { view } = usePage();
  return (
    <Dialog title="Keyboard shortcuts" size="wide" onClose={() => view.setState({ dialog: null })}>
      <dl className="shortcuts">
        {[...CANVAS_KEYS, ...ALL_COMMANDS].map(
          ({ title, shortcut }) =>
            shortcut && (
              <div key={title}>
                <dt>{title}</dt>
                <dd>
                  <span className="visually-hidden">{shortcut.replace("Mod", "Control or Command")}</span>
                  <Keys shortcut={shortcut} />
                </dd>
              </div>
            ),
        )}
      </dl>
    </Dialog>
  );
}
