import {
  ChartColumn,
  Code,
  CopyPlus,
  Database,
  FileCode,
  FilePlus,
  Flag,
  FolderOpen,
  GitBranch,
  Globe,
  Keyboard,
  Library,
  Link,
  type LucideIcon,
  Maximize,
  Network,
  Plus,
  Power,
  Redo2,
  Route,
  Save,
  Search,
  Server,
  SquarePen,
  Table2,
  Trash2,
  Undo2,
  Workflow,
} from "lucide-react";
import { findNode } from "../../document/graph";
import { focusNode, nodeElement } from "../controls/node-focus";
import { startAfresh } from "../state/open/open";
import type { PageState } from "../state/page";
import { fitGraph, openStepMenu, placementAt, type ViewState } from "../state/view";
import { targetOf, type WorkspaceState } from "../state/workspace";
import { chooseDocumentFile, openFilePicker, saveDocumentFile } from "./file-dialogs";

/** Something the user can do, from a menu, the palette or the keyboard. */
export interface Command {
  title: string;
  icon: LucideIcon;
  shortcut?: string;
  /** Where the shortcut works: also in text fields, or only on the graph. Otherwise anywhere outside a field. */
  reach?: "fields" | "canvas";
  isEnabled?: (workspace: WorkspaceState) => boolean;
  run: (page: PageState, workspace: WorkspaceState) => void;
}

const hasSteps = ({ document }: WorkspaceState): boolean => document.query.nodes.length > 0;
const hasSelection = ({ selection }: WorkspaceState): boolean => selection.length > 0;

function show(change: Partial<ViewState>): Command["run"] {
  return ({ view }) => view.setState(change);
}

function askForStep({ view }: PageState, kind: "after" | "branch", workspace: WorkspaceState): void {
  const node = targetOf(workspace);
  const anchor = nodeElement(node) ?? document.querySelector(".main-bar") ?? document.body;
  openStepMenu(view, placementAt(node, kind), anchor);
}

export const COMMANDS = {
  addStep: {
    title: "Add step",
    icon: Plus,
    shortcut: "A",
    isEnabled: hasSteps,
    run: (page, workspace) => askForStep(page, "after", workspace),
  },
  addBranch: {
    title: "Start a branch here",
    icon: GitBranch,
    shortcut: "B",
    isEnabled: hasSteps,
    run: (page, workspace) => askForStep(page, "branch", workspace),
  },
  toggle: {
    title: "Switch step off or on",
    icon: Power,
    shortcut: "D",
    reach: "canvas",
    isEnabled: ({ document, selection }) => selection.some((id) => findNode(document.query, id)?.inputs.length),
    run: ({ workspace }, { selection }) => workspace.toggleSteps(selection),
  },
  duplicate: {
    title: "Duplicate step",
    icon: CopyPlus,
    shortcut: "Mod+D",
    reach: "canvas",
    isEnabled: hasSelection,
    run: ({ workspace }, { selection }) => workspace.duplicateSteps(selection),
  },
  makeResult: {
    title: "Make this step the result",
    icon: Flag,
    isEnabled: (workspace) => targetOf(workspace) !== workspace.document.query.output,
    run: ({ workspace }, { selection }) =>
      workspace.setQuery({ ...workspace.query, output: selection[selection.length - 1] }),
  },
  remove: {
    title: "Delete step",
    icon: Trash2,
    shortcut: "Delete",
    reach: "canvas",
    isEnabled: hasSelection,
    run: ({ workspace }, { selection }) => {
      workspace.removeSteps(selection);
      focusNode(targetOf(workspace.getState()));
    },
  },
  undo: { title: "Undo", icon: Undo2, shortcut: "Mod+Z", reach: "fields", run: ({ workspace }) => workspace.undo() },
  redo: {
    title: "Redo",
    icon: Redo2,
    shortcut: "Mod+Shift+Z",
    reach: "fields",
    run: ({ workspace }) => workspace.redo(),
  },
  tidy: {
    title: "Tidy layout",
    icon: Network,
    shortcut: "T",
    isEnabled: hasSteps,
    run: ({ workspace, view }) => {
      workspace.tidyLayout();
      fitGraph(view);
    },
  },
  fit: {
    title: "Fit graph to view",
    icon: Maximize,
    shortcut: "F",
    isEnabled: hasSteps,
    run: ({ view }) => fitGraph(view),
  },
  showBuild: { title: "Show the graph", icon: Workflow, shortcut: "G", run: show({ tab: "build" }) },
  showPlan: { title: "Show the plan", icon: Route, shortcut: "P", run: show({ tab: "plan" }) },
  showCode: { title: "Show the code", icon: Code, shortcut: "C", run: show({ tab: "code" }) },
  showTable: { title: "Show the rows as a table", icon: Table2, isEnabled: hasSteps, run: show({ results: "table" }) },
  showChart: {
    title: "Show the rows as a chart",
    icon: ChartColumn,
    isEnabled: hasSteps,
    run: show({ results: "chart" }),
  },
  addFiles: { title: "Choose files to add…", icon: FilePlus, shortcut: "O", run: openFilePicker },
  script: { title: "Polars script…", icon: FileCode, isEnabled: hasSteps, run: show({ dialog: "script" }) },
  duckdb: { title: "DuckDB SQL…", icon: Database, isEnabled: hasSteps, run: show({ dialog: "duckdb" }) },
  spark: { title: "Spark job…", icon: Server, isEnabled: hasSteps, run: show({ dialog: "spark" }) },
  save: {
    title: "Save query as a file",
    icon: Save,
    shortcut: "Mod+S",
    reach: "fields",
    isEnabled: hasSteps,
    run: saveDocumentFile,
  },
  open: { title: "Open a saved query…", icon: FolderOpen, shortcut: "Mod+O", reach: "fields", run: chooseDocumentFile },
  share: { title: "Share…", icon: Link, isEnabled: hasSteps, run: show({ dialog: "share" }) },
  queries: { title: "Your queries", icon: Library, shortcut: "Q", run: show({ dialog: "queries" }) },
  addUrl: { title: "Read a file from the web…", icon: Globe, run: show({ dialog: "url" }) },
  startAfresh: { title: "New query", icon: SquarePen, isEnabled: hasSteps, run: startAfresh },
  palette: {
    title: "Search commands",
    icon: Search,
    shortcut: "Mod+K",
    reach: "fields",
    run: show({ dialog: "palette" }),
  },
  shortcuts: { title: "Keyboard shortcuts", icon: Keyboard, shortcut: "?", run: show({ dialog: "shortcuts" }) },
} satisfies Record<string, Command>;

export const ALL_COMMANDS: Command[] = Object.values(COMMANDS);

export function isEnabled(command: Command, workspace: WorkspaceState): boolean {
  return command.isEnabled?.(workspace) ?? true;
}

export function runCommand(page: PageState, command: Command): void {
  const workspace = page.workspace.getState();
  if (isEnabled(command, workspace)) command.run(page, workspace);
}
