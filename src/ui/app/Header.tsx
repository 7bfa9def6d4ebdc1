import { ChevronDown, Ellipsis } from "lucide-react";
import { cloneElement, type ReactElement, useEffect, useState } from "react";
import { useStore } from "zustand";
import { DEFAULT_TITLE } from "../../document/document";
import { Button, IconButton } from "../controls/Button";
import { toast } from "../controls/toasts";
import { useView, useWorkspace } from "../state/hooks";
import { usePage } from "../state/page";
import { CommandButton } from "../widgets/CommandButton";
import { COMMANDS, runCommand } from "../widgets/commands";
import type { HeaderMenuProps } from "./HeaderMenu";
import { Logo } from "./Logo";
import { HeaderMenu } from "./on-demand";
import { THEME_CHOICES } from "./theme-choices";

/** A plain button until it is first pressed, which keeps the code of menus out of the empty page. */
function LateMenu(props: HeaderMenuProps): ReactElement {
  const [isWanted, setWanted] = useState(false);
  if (isWanted) return <HeaderMenu {...props} />;
  const open = async (): Promise<void> => {
    if (await HeaderMenu.preload()) setWanted(true);
    else toast("This menu could not be loaded. Check the connection, and reload the page.", { tone: "error" });
  };
  return cloneElement(props.trigger, {
    "aria-haspopup": "menu",
    "aria-expanded": false,
    onClick: () => void open(),
    onKeyDown: ({ key }) => key === "ArrowDown" && void open(),
  });
}

/** Undo and redo watch the history, so that the header need not. */
function History(): ReactElement {
  const { workspace } = usePage();
  const canUndo = useStore(workspace.history, ({ pastStates }) => pastStates.length > 0);
  const canRedo = useStore(workspace.history, ({ futureStates }) => futureStates.length > 0);
  return (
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
        <LateMenu name="examples" trigger={menuButton("Examples")} />
        <LateMenu name="export" trigger={menuButton("Export")} />
        <ShareButton />
        <div className="header-group wide-only">
          <CommandButton command={COMMANDS.palette} />
          <LateMenu name="theme" trigger={<IconButton icon={THEME_CHOICES[theme].icon} label="Theme" />} />
        </div>
        <LateMenu name="more" trigger={<IconButton icon={Ellipsis} label="More" />} />
      </div>
    </header>
  );
}

function menuButton(text: string): HeaderMenuProps["trigger"] {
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
