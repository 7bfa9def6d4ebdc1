import type { ReactElement } from "react";
import { MenuItem } from "../controls/Menu";
import { useWorkspace } from "../state/hooks";
import { usePage } from "../state/page";
import { type Command, isEnabled, runCommand } from "./commands";

export function CommandItem({ command, detail }: { command: Command; detail?: string }): ReactElement {
  const page = usePage();
  const enabled = useWorkspace((workspace) => isEnabled(command, workspace));
  // The command runs after the menu has closed and restored the focus, so that it can move the focus elsewhere.
  const runLater = (): void => void setTimeout(() => setTimeout(() => runCommand(page, command)));
  return (
    <MenuItem icon={command.icon} shortcut={command.shortcut} detail={detail} disabled={!enabled} onSelect={runLater}>
      {command.title}
    </MenuItem>
  );
}
