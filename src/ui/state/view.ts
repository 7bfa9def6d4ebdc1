import { create } from "zustand";
import type { Socket } from "../../document/edits";
import type { NodeId, Query } from "../../plan/query";

export const TAB_NAMES = ["build", "plan", "code"] as const;
export type Tab = (typeof TAB_NAMES)[number];

/** Where a new step goes. */
export type Placement =
  | { kind: "after" | "branch"; node: NodeId }
  | { kind: "wire"; socket: Socket }
  | { kind: "alone" };

/** What is open on the page. None of it is undone, and only `tab` and `results` are saved. */
interface View {
  tab: Tab;
  results: "table" | "chart";
  dialog: "palette" | "script" | "duckdb" | "spark" | "shortcuts" | "share" | "queries" | "url" | null;
  stepMenu: { placement: Placement; anchor: DOMRect } | null;
  /** The code as the user typed it. It stands in for the printed code while the query is still `query`. */
  draft: { text: string; query: Query } | null;
  /** The node whose form takes the focus as soon as it is drawn. */
  formToFocus: NodeId | null;
  /** Counts requests to bring the whole graph into view. */
  fits: number;
}

export const useView = create<View>(() => ({
  tab: "build",
  results: "table",
  dialog: null,
  stepMenu: null,
  draft: null,
  formToFocus: null,
  fits: 0,
}));

export function showTab(tab: Tab): void {
  useView.setState({ tab });
}

export function showResultsAs(results: View["results"]): void {
  useView.setState({ results });
}

export function showDialog(dialog: View["dialog"]): void {
  useView.setState({ dialog });
}

export function openStepMenu(placement: Placement, anchor: Element): void {
  useView.setState({ stepMenu: { placement, anchor: anchor.getBoundingClientRect() } });
}

export function focusForm(node: NodeId): void {
  // The Plan view takes the form's room.
  useView.setState(({ tab }) => ({ formToFocus: node, tab: tab === "plan" ? "build" : tab }));
}

export function nodeElement(id: NodeId | null): HTMLElement | null {
  return document.querySelector(`.react-flow__node[data-id="${CSS.escape(id ?? "")}"]`);
}

export function focusNode(id: NodeId | null): void {
  nodeElement(id)?.focus({ preventScroll: true });
}

export function fitGraph(): void {
  useView.setState(({ fits }) => ({ fits: fits + 1 }));
}
