import {
  ArrowDownToLine,
  ArrowDownUp,
  ArrowUpToLine,
  Columns3,
  CopyMinus,
  Eraser,
  FileSpreadsheet,
  FlipVertical2,
  Funnel,
  Group,
  Layers,
  ListOrdered,
  ListTree,
  type LucideIcon,
  Merge,
  PaintBucket,
  Rows3,
  Scissors,
  Shapes,
  Sigma,
  SquareFunction,
  Table2,
  TableColumnsSplit,
  TableRowsSplit,
  TextCursorInput,
  Trophy,
} from "lucide-react";
import type { StepKind } from "../../plan/step";

interface StepMenuEntry {
  icon: LucideIcon;
  /** What it does, where its title would not tell a spreadsheet user. */
  gloss?: string;
  /** What else people call it. */
  keywords: string;
}

/** In the order of the step menu, the commonest first. */
export const STEP_MENU_ENTRIES: Record<StepKind, StepMenuEntry> = {
  filter: { icon: Funnel, gloss: "keep matching rows", keywords: "where condition search" },
  groupBy: { icon: Group, gloss: "totals and counts", keywords: "aggregate sum average mean subtotal" },
  withColumns: { icon: SquareFunction, gloss: "calculate a column", keywords: "add new formula compute if" },
  select: { icon: Columns3, gloss: "choose columns", keywords: "keep pick reorder" },
  sort: { icon: ArrowDownUp, keywords: "order ascending descending" },
  join: { icon: Merge, gloss: "look up in another table", keywords: "vlookup xlookup lookup merge match" },
  limit: { icon: ArrowUpToLine, gloss: "first rows", keywords: "top" },
  tail: { icon: ArrowDownToLine, keywords: "end bottom" },
  topK: { icon: Trophy, keywords: "largest smallest best bottom_k" },
  slice: { icon: Rows3, keywords: "skip offset" },
  unique: { icon: CopyMinus, keywords: "distinct dedupe" },
  dropNulls: { icon: Eraser, keywords: "empty blank missing null" },
  reverse: { icon: FlipVertical2, keywords: "flip" },
  drop: { icon: Scissors, keywords: "delete hide" },
  rename: { icon: TextCursorInput, keywords: "header name columns" },
  cast: { icon: Shapes, keywords: "convert number text date" },
  fillNull: { icon: PaintBucket, keywords: "empty blank missing null down" },
  rowIndex: { icon: ListOrdered, keywords: "index id" },
  summarize: { icon: Sigma, keywords: "total average mean min max count" },
  pivot: { icon: TableColumnsSplit, gloss: "values into columns", keywords: "crosstab wide table" },
  unpivot: { icon: TableRowsSplit, gloss: "columns into rows", keywords: "melt long" },
  explode: { icon: ListTree, gloss: "list items into rows", keywords: "split unnest flatten expand" },
  concat: { icon: Layers, keywords: "union append combine" },
  scan: { icon: FileSpreadsheet, keywords: "csv source open" },
  table: { icon: Table2, keywords: "DataFrame enter manual" },
};
