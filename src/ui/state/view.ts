import { createStore, type StoreApi } from "zustand";
import type { Socket } from "../../document/edits";
import type { NodeId, Query } from "../../plan/query";
import { readPreference, writePreference } from "./preferences";

export const TAB_NAMES = ["build", "plan", "code"] as const;
export type Tab = (typeof TAB_NAMES)[number];

export const THEMES = ["system", "light", "dark"] as const;
export type Theme = (typeof THEMES)[number];

/** Where a new step goes. */
export type Placement =
  | { kind: "after" | "branch"; node: NodeId }
  | { kind: "wire"; socket: Socket }
  | { kind: "alone" };

/** A step with no node to follow stands alone. */
export function placementAt(node: NodeId | null, kind: "after" | "branch" = "after"): Placement {
  return node === null ? { kind: "alone" } : { kind, node };
}

/** A message that stays until it is dismissed or no longer true. Each topic has at most one. */
interface Banner {
  topic: "opening" | "storage" | "files";
  tone: "warning" | "error";
  message: string;
}

/** What is open on the page. None of it is undone, and only `tab` and `results` are saved with the query. */
export interface ViewState {
  tab: Tab;
  results: "table" | "chart";
  theme: Theme;
  banners: Banner[];
  dialog: "palette" | "script" | "duckdb" | "spark" | "shortcuts" | "share" | "queries" | "url" | null;
  stepMenu: { placement: Placement; anchor: DOMRect } | null;
  /** Code that has just been typed, and joins the document after a pause if the query is then still `query`. */
  typedCode: { text: string; query: Query } | null;
  /** The node whose form takes the focus as soon as it is drawn. */
  formToFocus: NodeId | null;
  /** Counts requests to bring the whole graph into view. */
  fits: number;
}

export type View = StoreApi<ViewState>;

export function createView(): View {
  return createStore<ViewState>(() => ({
    tab: "build",
    results: "table",
    theme: THEMES.find((theme) => theme === readPreference("theme")) ?? "system",
    banners: [],
    dialog: null,
    stepMenu: null,
    typedCode: null,
    formToFocus: null,
    fits: 0,
  }));
}

export function setTheme(view: View, theme: Theme): void {
  view.setState({ theme });
  writePreference("theme", theme);
}

export function clearBanner(view: View, topic: Banner["topic"]): void {
  const { banners } = view.getState();
  const others = banners.filter((banner) => banner.topic !== topic);
  if (others.length < banners.length) view.setState({ banners: others });
}

export function showBanner(view: View, banner: Banner): void {
  view.setState(({ banners }) => ({ banners: [...banners.filter(({ topic }) => topic !== banner.topic), banner] }));
}

export function openStepMenu(view: View, placement: Placement, anchor: Element): void {
  view.setState({ stepMenu: { placement, anchor: anchor.getBoundingClientRect() } });
}

export function focusForm(view: View, node: NodeId): void {
  // The Plan view hides the form.
  view.setState(({ tab }) => ({ formToFocus: node, tab: tab === "plan" ? "build" : tab }));
}

export function fitGraph(view: View): void {
  view.setState(({ fits }) => ({ fits: fits + 1 }));
}
