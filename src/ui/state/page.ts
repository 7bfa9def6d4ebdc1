import { createContext, use } from "react";
import type { DroppedFile } from "../../runtime/protocol";
import type { Notify } from "../controls/toasts";
import type { Activity } from "./activity";
import type { Engine } from "./engine";
import type { DropQueue } from "./files/drop-queue";
import type { SessionFiles } from "./files/session-files";
import type { RuleSwitches } from "./rules";
import type { View } from "./view";
import type { Workspace } from "./workspace";

/** What the state needs from the browser and from the layers above it. A test gives its own. */
export interface Host {
  /** In an iframe, only the graph and the result show, and nothing is stored. */
  isEmbedded: boolean;
  toast: Notify;
  /** The text field that has the focus, if any. It is only compared with the one before. */
  focusedField: () => object | null;
  /** Points the tab's address at a link or, if `hash` is empty, at the stored query with this key. */
  setAddress: (hash: string, key: string) => void;
  /** Fetches the code that draws rows. */
  loadGrid: () => Promise<unknown>;
  /** Starts to fetch the code of the other panels. */
  preloadPanels: () => void;
  /** Handles any Polars plans among dropped files, and returns the other files. */
  takePlanFiles: (files: DroppedFile[]) => Promise<DroppedFile[]>;
}

/** All the state of one page. `createPageState` makes it. */
export interface PageState {
  engine: Engine;
  host: Host;
  workspace: Workspace;
  view: View;
  rules: RuleSwitches;
  files: SessionFiles;
  drops: DropQueue;
  activity: Activity;
}

export const PageContext = createContext<PageState | null>(null);

/** For state that belongs to code loaded on demand. Returns a getter that calls `create` once for each page. */
export function perPage<Value extends object>(create: (page: PageState) => Value): (page: PageState) => Value {
  const values = new WeakMap<PageState, Value>();
  return (page) => {
    const value = values.get(page) ?? create(page);
    values.set(page, value);
    return value;
  };
}

export function usePage(): PageState {
  const page = use(PageContext);
  if (!page) throw new Error("This component must be inside a PageContext.");
  return page;
}
