import { type ComponentProps, type ReactElement, useState } from "react";
import { useStore } from "zustand";
import { Menu, MenuItem, MenuSeparator } from "../controls/Menu";
import { EXAMPLES } from "../state/examples/examples";
import { openExample } from "../state/examples/open-example";
import { usePage } from "../state/page";
import { setTheme, THEMES } from "../state/view";
import { CommandItem } from "../widgets/CommandItem";
import { COMMANDS } from "../widgets/commands";
import { THEME_CHOICES } from "./theme-choices";

function ExampleItems(): ReactElement[] {
  const page = usePage();
  return EXAMPLES.map((example) => (
    <MenuItem
      key={example.title}
      icon={example.icon}
      detail={example.summary}
      onSelect={() => void openExample(page, example)}
    >
      {example.title}
    </MenuItem>
  ));
}

function ExportItems(): ReactElement {
  return (
    <>
      {" "}
      <CommandItem command={COMMANDS.script} detail="Python that gives the same rows" />
      <CommandItem command={COMMANDS.duckdb} detail="One statement, for data past this page's memory" />
      <CommandItem command={COMMANDS.spark} detail="PySpark, for data past one machine" />
      <CommandItem command={COMMANDS.save} detail="The steps without the data, as .floe.json" />
      <MenuSeparator />
      <CommandItem command={COMMANDS.open} />
    </>
  );
}

function ThemeItems(): ReactElement[] {
  const page = usePage();
  return THEMES.map((choice) => (
    <MenuItem key={choice} icon={THEME_CHOICES[choice].icon} onSelect={() => setTheme(page.view, choice)}>
      {THEME_CHOICES[choice].title}
    </MenuItem>
  ));
}

function MoreItems(): ReactElement {
  const { pastStates, futureStates } = useStore(usePage().workspace.history);
  return (
    <>
      {" "}
      <CommandItem command={COMMANDS.startAfresh} />
      <CommandItem command={COMMANDS.queries} />
      <CommandItem command={COMMANDS.addFiles} />
      <CommandItem command={COMMANDS.addUrl} />
      {pastStates.length > 0 && <CommandItem command={COMMANDS.undo} />}
      {futureStates.length > 0 && <CommandItem command={COMMANDS.redo} />}
      <MenuSeparator />
      <CommandItem command={COMMANDS.palette} />
      <CommandItem command={COMMANDS.shortcuts} />
    </>
  );
}

const ITEMS = { examples: <ExampleItems />, export: <ExportItems />, theme: <ThemeItems />, more: <MoreItems /> };

export interface HeaderMenuProps {
  name: keyof typeof ITEMS;
  trigger: ReactElement<ComponentProps<"button">>;
}

/** It starts open, since it is loaded by the first press on its button. */
export function HeaderMenu({ name, trigger }: HeaderMenuProps): ReactElement {
  const [open, setOpen] = useState(true);
  return (
    <Menu align="end" trigger={trigger} open={open} onOpenChange={setOpen}>
      {ITEMS[name]}
    </Menu>
  );
}
