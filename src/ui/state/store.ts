import { temporal } from "zundo";
import { create } from "zustand";
import { type FloeDocument, newDocument } from "../../document/document";
import { findNode } from "../../document/graph";
import type { NodeId, QueryNode } from "../../plan/query";
import { newSlot, type Slot } from "./slot";

export interface Workspace {
  document: FloeDocument;
  /** The last of these is the one whose form and rows show. */
  selection: NodeId[];
  slot: Slot;
}

const UNDO_LIMIT = 200;

/** Read it anywhere; change it through `actions.ts`. */
export const useWorkspace = create<Workspace>()(
  temporal((): Workspace => ({ document: newDocument(), selection: [], slot: newSlot() }), {
    limit: UNDO_LIMIT,
    equality: (before, after) => before.document === after.document,
  }),
);

/** The node whose form and rows show: the selected one, or else the query's result. */
export function targetOf({ document, selection }: Workspace): NodeId | null {
  return selection.at(-1) ?? document.query.output;
}

export function useTargetNode(): QueryNode | undefined {
  return useWorkspace((state) => findNode(state.document.query, targetOf(state)));
}
