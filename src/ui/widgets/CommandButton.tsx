import type { ReactElement } from "react";
import { IconButton } from "../controls/Button";
import { useWorkspace } from "../state/hooks";
import { usePage } from "../state/page";
import { type Command, isEnabled, runCommand } from "./commands";

export function CommandButton({ command, disabled }: { command: Command; disabled?: boolean }): ReactElement {
  const page = usePage();
  const enabled = useWorkspace((workspace) => isEnabled(command, workspace));
  return (
    <IconButton
      icon={command.icon}
      label={command.title}
      shortcut={command.shortcut}
      disabled={disabled || !enabled}
      onClick={() => runCommand(page, command)}
    />
  );
}
