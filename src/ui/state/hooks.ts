import { useSyncExternalStore } from "react";
import { useStore } from "zustand";
import { findNode } from "../../document/graph";
import type { NodeId, QueryNode } from "../../plan/query";
import type { EngineState } from "../../runtime/client";
import type { NodeReport } from "../../runtime/protocol";
import type { Schema } from "../../table/types";
import { usePage } from "./page";
import { usePaced } from "./use-paced";
import type { ViewState } from "./view";
import { targetOf, type WorkspaceState } from "./workspace";

// A selector must return a part of the state or a primitive. Wrap any other in zustand's `useShallow`.

export function useWorkspace<Selected>(selector: (state: WorkspaceState) => Selected): Selected {
  return useStore(usePage().workspace, selector);
}

export function useView<Selected>(selector: (state: ViewState) => Selected): Selected {
  return useStore(usePage().view, selector);
}

/** Renders on every change. Prefer `usePaced`, unless a late value would mislead. */
export function useEngine<Selected>(selector: (state: EngineState) => Selected): Selected {
  const { engine } = usePage();
  return useSyncExternalStore(engine.subscribe, () => selector(engine.getState()));
}

export function useTargetNode(): QueryNode | undefined {
  return useWorkspace((state) => findNode(state.document.query, targetOf(state)));
}

export function useReport(id: NodeId | null | undefined): NodeReport | undefined {
  return usePaced(({ analysis }) => (id ? analysis.nodes[id] : undefined));
}

const NO_COLUMNS: Schema = [];

/** A node's columns, or none while they are not known. */
export function useSchema(id: NodeId | null | undefined): Schema {
  const report = useReport(id);
  return report?.state === "ready" ? report.schema : NO_COLUMNS;
}
