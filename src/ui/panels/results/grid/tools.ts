import type { ReactNode } from "react";
import type { Field, Value } from "../../../../table/types";
import type { CellRange } from "../spreadsheet-text";

/** What a menu is about, and where on the screen it opens. */
export type MenuRequest = { field: Field; anchor: DOMRect; selected: CellRange } & (
  | { kind: "header"; isPinned: boolean; canPin: boolean; togglePin: () => void }
  | { kind: "cell"; row: number; value: Value }
);

/** What a full-size grid can do beyond showing rows. A grid without them is compact. */
export interface GridTools {
  renderProfile: (field: Field) => ReactNode;
  onColumnsInView: (fields: Field[]) => void;
  onMenu: (request: MenuRequest) => void;
  onOpenValue: (field: Field, row: number, value: Value) => void;
  onCopy: (range: CellRange) => void;
  onGoToRow: () => void;
}

export interface GridHandle {
  goToRow: (row: number) => void;
  focus: () => void;
}
