import { ChevronDown, Ellipsis, type LucideIcon, Monitor, Moon, Sun } from "lucide-react";
import { type ReactElement, useEffect } from "react";
import { useStore } from "zustand";
import { DEFAULT_TITLE } from "../../document/document";
import { Button, IconButton } from "../controls/Button";
import { Menu, MenuItem, MenuSeparator } from "../controls/Menu";
import { EXAMPLES } from "../state/examples/examples";
import { openExample } from "../state/examples/open-example";
import { useView, useWorkspace } from "../state/hooks";
import { usePage } from "../state/page";
import { setTheme, type Theme, THEMES } from "../state/view";
import { CommandButton, CommandItem } from "../widgets/CommandControls";
import { COMMANDS, runCommand } from "../widgets/commands";
import { Logo } from "./Logo";

export const THEME_CHOICES: Record<Theme, { title: string; icon: LucideIcon }> = {
  system: { title: "System theme", icon: Monitor },
  light: { title: "Light theme", icon: Sun },
  dark: { title: "Dark theme", icon: Moon },
};

/** Undo and redo, as buttons or as items of a menu. They watch the history, so that the header need not. */
function History({ isInMenu }: { isInMenu?: boolean }): ReactElement {
  const { workspace } = usePage();
  const canUndo = useStore(workspace.history, ({ pastStates }) => pastStates.length > 0);
  const canRedo = useStore(workspace.history, ({ futureStates }) => futureStates.length > 0);
  return isInMenu ? (
    <>
      {canUndo && <CommandItem command={COMMANDS.undo} />}
      {canRedo && <CommandItem command={COMMANDS.redo} />}
    </>
  ) : (
    <>
      <CommandButton command={COMMANDS.undo} disabled={!canUndo} />
      <CommandButton command={COMMANDS.redo} disabled={!canRedo} />
    </>
  );
}

function ShareButton(): ReactElement {
  const page = usePage();
  const hasSteps = useWorkspace(({ document }) => document.query.nodes.length > 0);
  return (
    <Button className="share-button" disabled={!hasSteps} onClick={() => runCommand(page, COMMANDS.share)}>
      Share
    </Button>
  );
}

export function Header(): ReactElement {
  const page = usePage();
  const theme = useView((view) => view.theme);
  return (
    <header className="bar header">
      <h1 className="hstack brand">
        <Logo size={20} />
        <span>Floe</span>
      </h1>
      <Title />
      <div className="header-group wide-only">
        <CommandButton command={COMMANDS.queries} />
        <History />
      </div>
      <div className="header-group header-end">
        <Menu align="end" trigger={menuButton("Examples")}>
          {EXAMPLES.map((example) => (
            <MenuItem
              key={example.title}
              icon={example.icon}
              detail={example.summary}
              onSelect={() => void openExample(page, example)}
            >
              {example.title}
            </MenuItem>
          ))}
        </Menu>
        <Menu align="end" trigger={menuButton("Export")}>
          <CommandItem command={COMMANDS.script} detail="Python that gives the same rows" />
          <CommandItem command={COMMANDS.duckdb} detail="One statement, for data past this page's memory" />
          <CommandItem command={COMMANDS.spark} detail="PySpark, for data past one machine" />
          <CommandItem command={COMMANDS.save} detail="The steps without the data, as .floe.json" />
          <MenuSeparator />
          <CommandItem command={COMMANDS.open} />
        </Menu>
        <ShareButton />
        <div className="header-group wide-only">
          <CommandButton command={COMMANDS.palette} />
          <Menu align="end" trigger={<IconButton icon={THEME_CHOICES[theme].icon} label="Theme" />}>
            {THEMES.map((choice) => (
              <MenuItem key={choice} icon={THEME_CHOICES[choice].icon} onSelect={() => setTheme(page.view, choice)}>
                {THEME_CHOICES[choice].title}
              </MenuItem>
            ))}
          </Menu>
        </div>
        <Menu align="end" trigger={<IconButton icon={Ellipsis} label="More" />}>
          <CommandItem command={COMMANDS.startAfresh} />
          <CommandItem command={COMMANDS.queries} />
          <CommandItem command={COMMANDS.addFiles} />
          <CommandItem command={COMMANDS.addUrl} />
          <History isInMenu />
          <MenuSeparator />
          <CommandItem command={COMMANDS.palette} />
          <CommandItem command={COMMANDS.shortcuts} />
        </Menu>
      </div>
    </header>
  );
}

function menuButton(text: string): ReactElement {
  return (
    <Button variant="ghost">
      {text}
      <ChevronDown className="wide-only" aria-hidden />
    </Button>
  );
}

function Title(): ReactElement {
  const { workspace } = usePage();
  const title = useWorkspace(({ document }) => document.title);
  useEffect(() => {
    document.title = title === DEFAULT_TITLE ? "Floe" : `${title} · Floe`;
  }, [title]);
  return (
    <input
      className="title-input"
      aria-label="Query title"
      spellCheck={false}
      maxLength={200}
      value={title}
      onChange={(event) => workspace.setTitle(event.target.value)}
      onFocus={(event) => title === DEFAULT_TITLE && event.target.select()}
      onBlur={() => title.trim() === "" && workspace.setTitle(DEFAULT_TITLE)}
      onKeyDown={(event) => event.key === "Enter" && event.currentTarget.blur()}
    />
  );
}
