import stringWidth from "string-width";
import { formatBytes, formatCount, plural } from "../../controls/format";
import { formatMs, widthInWords } from "./describe";
import type { PlanNode } from "./graph";

// The text in a plan node's box, and its size. Sizes are computed from the text, so nothing has to be measured in the
// DOM.

export const LINE_HEIGHT = 16;
export const PADDING = { x: 10, y: 7 };
const MONO_WIDTH = 7.25;
const SANS_WIDTH = 6.1;
const MAX_CELLS = 37;
const MAX_LINES = 10;
const GRAPHEMES = new Intl.Segmenter();

export interface Line {
  text: string;
  /** The whole line, of which `text` may be a piece. */
  source: string;
  kind: "label" | "note" | "problem";
}

export interface Tag {
  text: string;
  tone: "plain" | "cost" | "change";
  width: number;
}

export interface NodeText {
  lines: Line[];
  /** The ends of the last line. */
  figures: [left: string, right: string] | null;
  tags: Tag[];
  /** Beside a scan's π, to show that it opens. */
  files: string | null;
  width: number;
  height: number;
}

/**
 * Breaks after a comma, a space or a call, if it can. Characters that XML cannot hold are replaced, or no export would
 * open.
 */
function wrap(line: string): string[] {
  const text = line.slice(0, MAX_CELLS * (MAX_LINES + 1) * 2).replaceAll(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
  if (stringWidth(text) <= MAX_CELLS) return [text];
  const pieces: string[] = [];
  let [piece, cells] = ["", 0];
  for (const { segment } of GRAPHEMES.segment(text)) {
    if (cells + stringWidth(segment) > MAX_CELLS) {
      const breaks = [piece.lastIndexOf(", ") + 2, piece.lastIndexOf(" ") + 1, piece.lastIndexOf(").") + 1];
      const cut = breaks.find((at) => at > MAX_CELLS / 3) ?? piece.length;
      pieces.push(piece.slice(0, cut));
      piece = piece.slice(cut);
      cells = stringWidth(piece);
    }
    piece += segment;
    cells += stringWidth(segment);
  }
  return [...pieces, piece];
}

function linesOf(sources: string[], kind: Line["kind"], most = MAX_LINES): Line[] {
  const lines = sources.slice(0, most + 1).flatMap((source) => wrap(source).map((text) => ({ text, source, kind })));
  return lines.length > most ? [...lines.slice(0, most - 1), { ...lines[most - 1], text: "…" }] : lines;
}

function figuresOf({ cost, plan, rows }: PlanNode): NodeText["figures"] {
  if (!cost || !plan) return rows !== null ? [plural(rows, "row"), ""] : plan ? [widthInWords(plan), ""] : null;
  if (cost.isShared) return ["ran once, in another plan", ""];
  const { kind } = plan.operation;
  const flow = `${kind === "table" ? "" : `${formatCount(cost.rowsIn)} → `}${plural(cost.rowsOut, "row")}`;
  // A union only passes its inputs on, and nothing times that.
  return [flow, formatBytes(cost.bytesOut) + (kind === "union" ? "" : ` · ${formatMs(cost.ms)}`)];
}

function tagsOf({ cost, change, flag, isCostliest, folded }: PlanNode): Tag[] {
  const tags: [string | false | undefined, Tag["tone"]][] = [
    [isCostliest && (folded ? "has costliest" : "costliest"), "cost"],
    [change?.word, "change"],
    [cost && cost.files.length > 0 && cost.files.every(({ isFromCache }) => isFromCache) && "cached", "plain"],
    [cost?.isFused && "fused", "plain"],
    [flag, folded ? "plain" : "cost"],
  ];
  return tags.flatMap(([text, tone]) => (text ? { text, tone, width: Math.ceil(text.length * 5.5) + 12 } : []));
}

export function nodeTextOf(node: PlanNode): NodeText {
  const { label, notes, plan, problem } = node;
  const fileCount = plan?.operation.kind === "scan" ? plan.operation.table.paths.length : 0;
  const lines = [
    ...linesOf(label.split("\n"), "label"),
    ...linesOf(notes, "note"),
    ...linesOf(problem === undefined ? [] : [problem], "problem", 5),
  ];
  const [figures, tags] = [figuresOf(node), tagsOf(node)];
  const widest = Math.max(
    ...lines.map(({ text, kind }) => stringWidth(text) * (kind === "label" ? MONO_WIDTH : SANS_WIDTH)),
    figures ? figures.join("").length * SANS_WIDTH + 12 : 0,
    tags.reduce((sum, { width }) => sum + width + 4, 0),
    fileCount > 1 ? 170 : 64,
  );
  const height = (lines.length + (figures ? 1 : 0)) * LINE_HEIGHT + 2 * PADDING.y + (figures ? 2 : 0);
  const files = fileCount > 1 ? `${plural(fileCount, "file")} ›` : null;
  return { lines, figures, tags, files, width: Math.ceil(widest) + 2 * PADDING.x, height };
}
