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
import { openFilePicker } from "../files/add-files";
import { redo, removeSteps, setOutput, tidyLayout, toggleSteps, undo } from "../state/actions";
import { targetOf, useWorkspace, type Workspace } from "../state/store";
import { fitGraph, focusNode, nodeElement, openStepMenu, showDialog, showResultsAs, showTab } from "../state/view";
import { duplicateSelection } from "./clipboard";
import { chooseDocumentFile, saveDocumentFile } from "./document-file";
import { startAfresh } from "./open";

/** Something the user can do, from a menu, the palette or the keyboard. */
export interface Command {
  title: string;
  icon: LucideIcon;
  shortcut?: string;
  /** Where the shortcut works: also in text fields, or only on the graph. Otherwise anywhere outside a field. */
  reach?: "fields" | "canvas";
  isEnabled?: (workspace: Workspace) => boolean;
  run: (workspace: Workspace) => void;
}

const hasSteps = ({ document }: Workspace): boolean => document.query.nodes.length > 0;
const hasSelection = ({ selection }: Workspace): boolean => selection.length > 0;

function askForStep(kind: "after" | "branch", workspace: Workspace): void {
  const node = targetOf(workspace);
  const anchor = nodeElement(node) ?? document.querySelector(".stage-bar") ?? document.body;
  openStepMenu(node === null ? { kind: "alone" } : { kind, node }, anchor);
}

export const COMMANDS = {
  addStep: {
    title: "Add step",
    icon: Plus,
    shortcut: "A",
    isEnabled: hasSteps,
    run: (workspace) => askForStep("after", workspace),
  },
  addBranch: {
    title: "Start a branch here",
    icon: GitBranch,
    shortcut: "B",
    isEnabled: hasSteps,
    run: (workspace) => askForStep("branch", workspace),
  },
  toggle: {
    title: "Switch step off or on",
    icon: Power,
    shortcut: "D",
    reach: "canvas",
    isEnabled: ({ document, selection }) => selection.some((id) => findNode(document.query, id)?.inputs.length),
    run: ({ selection }) => toggleSteps(selection),
  },
  duplicate: {
    title: "Duplicate step",
    icon: CopyPlus,
    shortcut: "Mod+D",
    reach: "canvas",
    isEnabled: hasSelection,
    run: () => duplicateSelection(),
  },
  makeResult: {
    title: "Make this step the result",
    icon: Flag,
    isEnabled: (workspace) => targetOf(workspace) !== workspace.document.query.output,
    run: ({ selection }) => setOutput(selection[selection.length - 1]),
  },
  remove: {
    title: "Delete step",
    icon: Trash2,
    shortcut: "Delete",
    reach: "canvas",
    isEnabled: hasSelection,
    run: ({ selection }) => {
      removeSteps(selection);
      focusNode(targetOf(useWorkspace.getState()));
    },
  },
  undo: { title: "Undo", icon: Undo2, shortcut: "Mod+Z", reach: "fields", run: () => undo() },
  redo: { title: "Redo", icon: Redo2, shortcut: "Mod+Shift+Z", reach: "fields", run: () => redo() },
  tidy: {
    title: "Tidy layout",
    icon: Network,
    shortcut: "T",
    isEnabled: hasSteps,
    run: () => {
      tidyLayout();
      fitGraph();
    },
  },
  fit: { title: "Fit graph to view", icon: Maximize, shortcut: "F", isEnabled: hasSteps, run: () => fitGraph() },
  showBuild: { title: "Show the graph", icon: Workflow, shortcut: "G", run: () => showTab("build") },
  showPlan: { title: "Show the plan", icon: Route, shortcut: "P", run: () => showTab("plan") },
  showCode: { title: "Show the code", icon: Code, shortcut: "C", run: () => showTab("code") },
  showTable: {
    title: "Show the rows as a table",
    icon: Table2,
    isEnabled: hasSteps,
    run: () => showResultsAs("table"),
  },
  showChart: {
    title: "Show the rows as a chart",
    icon: ChartColumn,
    isEnabled: hasSteps,
    run: () => showResultsAs("chart"),
  },
  addFiles: { title: "Choose files to add…", icon: FilePlus, shortcut: "O", run: () => openFilePicker() },
  script: { title: "Polars script…", icon: FileCode, isEnabled: hasSteps, run: () => showDialog("script") },
  duckdb: { title: "DuckDB SQL…", icon: Database, isEnabled: hasSteps, run: () => showDialog("duckdb") },
  spark: { title: "Spark job…", icon: Server, isEnabled: hasSteps, run: () => showDialog("spark") },
  save: {
    title: "Save query as a file",
    icon: Save,
    shortcut: "Mod+S",
    reach: "fields",
    isEnabled: hasSteps,
    run: () => saveDocumentFile(),
  },
  open: {
    title: "Open a saved query…",
    icon: FolderOpen,
    shortcut: "Mod+O",
    reach: "fields",
    run: () => chooseDocumentFile(),
  },
  share: { title: "Share…", icon: Link, isEnabled: hasSteps, run: () => showDialog("share") },
  queries: { title: "Your queries", icon: Library, shortcut: "Q", run: () => showDialog("queries") },
  addUrl: { title: "Read a file from the web…", icon: Globe, run: () => showDialog("url") },
  startAfresh: { title: "New query", icon: SquarePen, isEnabled: hasSteps, run: () => startAfresh() },
  palette: {
    title: "Search commands",
    icon: Search,
    shortcut: "Mod+K",
    reach: "fields",
    run: () => showDialog("palette"),
  },
  shortcuts: { title: "Keyboard shortcuts", icon: Keyboard, shortcut: "?", run: () => showDialog("shortcuts") },
} satisfies Record<string, Command>;

export const ALL_COMMANDS: Command[] = Object.values(COMMANDS);

export function isEnabled(command: Command, workspace = useWorkspace.getState()): boolean {
  return command.isEnabled?.(workspace) ?? true;
}

export function runCommand(command: Command): void {
  if (isEnabled(command)) command.run(useWorkspace.getState());
}
