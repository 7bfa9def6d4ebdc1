import { parseProgram } from "../../code/parse";
import { printProgram } from "../../code/print";
import { reconcile } from "../../code/reconcile";
import { type FloeDocument, withQuery } from "../../document/document";
import type { Query } from "../../plan/query";
import { currentQuery, setGraph } from "../state/actions";
import { useWorkspace } from "../state/store";
import { useView } from "../state/view";

const PAUSE_MILLISECONDS = 350;

/**
 * The document as it was when typing began. Each new text is matched against it, not against the text before, so a
 * step that is cut out and put back keeps its place.
 */
let start: FloeDocument | null = null;
let timer: ReturnType<typeof setTimeout> | undefined;

// An edit needs these before the engine can start, and the view needs them again while it runs.

const prints = new WeakMap<Query, string>();
let lastParse: { text: string; parsed: ReturnType<typeof parseProgram> } | null = null;

export function printOnce(query: Query): string {
  const printed = prints.get(query) ?? printProgram(query);
  prints.set(query, printed);
  return printed;
}

export function parseOnce(text: string): ReturnType<typeof parseProgram> {
  if (lastParse?.text !== text) lastParse = { text, parsed: parseProgram(text) };
  return lastParse.parsed;
}

/** Takes the editor's text. The graph follows after a pause, or at once and as its own step of undo for a paste. */
export function typeCode(text: string, isWhole: boolean): void {
  if (isWhole) applyTyped();
  const { document } = useWorkspace.getState();
  if (useView.getState().draft?.query !== document.query) start = null;
  start ??= document;
  useView.setState({ draft: { text, query: document.query } });
  clearTimeout(timer);
  timer = isWhole ? undefined : setTimeout(applyTyped, PAUSE_MILLISECONDS);
  if (isWhole) apply(undefined);
}

/** Ends the pause early. */
export function applyTyped(): void {
  if (timer === undefined) return;
  clearTimeout(timer);
  timer = undefined;
  apply("code");
}

/** The graph may be moved about before the next visit, so that visit starts from the document as it is then. */
export function leaveCode(): void {
  applyTyped();
  start = null;
}

function apply(coalesce: string | undefined): void {
  const { draft } = useView.getState();
  if (start === null || draft?.query !== currentQuery()) return;
  const parsed = parseOnce(draft.text);
  if (!parsed.ok) return;
  const printed = printOnce(parsed.query);
  if (printed === printOnce(draft.query)) return;
  const { query, positions } =
    printed === printOnce(start.query) ? start : withQuery(start, reconcile(start.query, parsed.query).query);
  setGraph(query, positions, { coalesce, select: [] });
  useView.setState({ draft: { text: draft.text, query: currentQuery() } });
}
