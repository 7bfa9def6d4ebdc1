import { Dialog } from "radix-ui";
import { type ReactElement, useRef } from "react";
import { Keys } from "../controls/Keys";
import { type PickerItem, SearchList } from "../controls/Picker";
import { stepItems } from "../panels/canvas/step-items";
import { EXAMPLES } from "../state/examples/examples";
import { openExample } from "../state/examples/open-example";
import { useWorkspace } from "../state/hooks";
import { usePage } from "../state/page";
import { placementAt, setTheme, THEMES } from "../state/view";
import { targetOf } from "../state/workspace";
import { ALL_COMMANDS, COMMANDS, isEnabled, runCommand } from "../widgets/commands";
import { THEME_CHOICES } from "./theme-choices";

export function Palette(): ReactElement {
  const page = usePage();
  const workspace = useWorkspace((state) => state);
  const picked = useRef<(() => void) | null>(null);
  const items: PickerItem[] = [
    ...ALL_COMMANDS.filter((command) => command !== COMMANDS.palette && isEnabled(command, workspace)).map(
      (command) => ({
        group: "Commands",
        label: command.title,
        icon: command.icon,
        aside: command.shortcut && <Keys shortcut={command.shortcut} />,
        onPick: () => runCommand(page, command),
      }),
    ),
    ...stepItems(page, placementAt(targetOf(workspace))).map((item) => ({ ...item, group: "Add a step" })),
    ...EXAMPLES.map((example) => ({
      group: "Examples",
      label: example.title,
      keywords: "example",
      icon: example.icon,
      onPick: () => void openExample(page, example),
    })),
    ...THEMES.map((theme) => ({
      group: "Theme",
      label: THEME_CHOICES[theme].title,
      icon: THEME_CHOICES[theme].icon,
      onPick: () => setTheme(page.view, theme),
    })),
  ];
  // A command runs once the palette has let go of the focus, so that it can take the focus elsewhere.
  const deferred = items.map((item) => ({ ...item, onPick: () => void (picked.current = item.onPick) }));
  return (
    <Dialog.Root open onOpenChange={() => page.view.setState({ dialog: null })}>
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
            onPicked={() => page.view.setState({ dialog: null })}
          />
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
