import { Dialog } from "radix-ui";
import { type ReactElement, useRef } from "react";
import { stepItems } from "../build/step-items";
import { Keys } from "../common/Keys";
import { type PickerItem, SearchList } from "../common/Picker";
import { EXAMPLES } from "../examples/examples";
import { openExample } from "../examples/open-example";
import { targetOf, useWorkspace } from "../state/store";
import { setTheme, THEMES } from "../state/theme";
import { showDialog } from "../state/view";
import { ALL_COMMANDS, COMMANDS, isEnabled, runCommand } from "./commands";
import { THEME_CHOICES } from "./Header";

export function Palette(): ReactElement {
  const target = useWorkspace(targetOf);
  const picked = useRef<(() => void) | null>(null);
  const items: PickerItem[] = [
    ...ALL_COMMANDS.filter((command) => command !== COMMANDS.palette && isEnabled(command)).map((command) => ({
      group: "Commands",
      label: command.title,
      icon: command.icon,
      aside: command.shortcut && <Keys shortcut={command.shortcut} />,
      onPick: () => runCommand(command),
    })),
    ...stepItems(target === null ? { kind: "alone" } : { kind: "after", node: target }).map((item) => ({
      ...item,
      group: "Add a step",
    })),
    ...EXAMPLES.map((example) => ({
      group: "Examples",
      label: example.title,
      keywords: "example",
      icon: example.icon,
      onPick: () => void openExample(example),
    })),
    ...THEMES.map((theme) => ({
      group: "Theme",
      label: THEME_CHOICES[theme].title,
      icon: THEME_CHOICES[theme].icon,
      onPick: () => setTheme(theme),
    })),
  ];
  // A command runs once the palette has let go of the focus, so that it can take the focus elsewhere.
  const deferred = items.map((item) => ({ ...item, onPick: () => void (picked.current = item.onPick) }));
  return (
    <Dialog.Root open onOpenChange={() => showDialog(null)}>
      <Dialog.Portal>
        <Dialog.Overlay className="overlay" />
        <Dialog.Content
          className="floating palette"
          aria-describedby={undefined}
          onCloseAutoFocus={() => picked.current?.()}
        >
          <Dialog.Title className="visually-hidden">Commands</Dialog.Title>
          <SearchList
            label="Search commands"
            placeholder="Search commands, steps and examples…"
            items={deferred}
            onPicked={() => showDialog(null)}
          />
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
