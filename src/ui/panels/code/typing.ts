import { parseProgram } from "../../../code/parse";
import { printProgram } from "../../../code/print";
import { reconcile } from "../../../code/reconcile";
import { type FloeDocument, withQuery } from "../../../document/document";
import type { Query } from "../../../plan/query";
import { perPage } from "../../state/page";
import type { View } from "../../state/view";
import type { Workspace } from "../../state/workspace";
const PAUSE_MILLISECONDS = 350;

/** Keeps the graph in step with the text that is typed in the Code view. */
class CodeSync {
  /**
   * The document as it was when typing began. Each new text is matched against it, not against the text before, so a
   * step that is cut out and put back keeps its place.
   */
  private start: FloeDocument | null = null;
  /** The query as typing last left it. Any other has been edited elsewhere. */
  private latest: Query | null = null;
  private timer: ReturnType<typeof setTimeout> | undefined;
  // Printing and parsing are cached because an edit needs them to start the run, and the view again during it.
  private readonly prints = new WeakMap<Query, string>();
  private lastParse: { text: string; parsed: ReturnType<typeof parseProgram> } | null = null;

  constructor(
    private readonly workspace: Workspace,
    private readonly view: View,
  ) {}

  print(query: Query): string {
    const printed = this.prints.get(query) ?? printProgram(query);
    this.prints.set(query, printed);
    return printed;
  }

  parse(text: string): ReturnType<typeof parseProgram> {
    if (this.lastParse?.text !== text) this.lastParse = { text, parsed: parseProgram(text) };
    return this.lastParse.parsed;
  }

  /** Takes the editor's text. The graph follows after a pause, or at once and as its own step of undo for a paste. */
  type(text: string, isWhole: boolean): void {
    if (isWhole) this.flush();
    const { document } = this.workspace;
    if (this.start === null || this.latest !== document.query) this.start = document;
    this.latest = document.query;
    this.view.setState({ typedCode: { text, query: document.query } });
    clearTimeout(this.timer);
    this.timer = isWhole ? undefined : setTimeout(() => this.flush(), PAUSE_MILLISECONDS);
    if (isWhole) this.apply(undefined);
  }

  /** Applies what has been typed without waiting for the pause. */
  flush(): void {
    if (this.timer === undefined) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.apply(["code"]);
  }

  /** Nodes may be moved before the Code view is next opened, so typing then starts from the document as it is. */
  leave(): void {
    this.flush();
    this.start = null;
  }

  private apply(coalesce: string[] | undefined): void {
    const { start, workspace, view } = this;
    const { typedCode } = view.getState();
    if (start !== null && typedCode?.query === workspace.query) {
      const { text } = typedCode;
      const graph = this.graphOf(text, start);
      const code = text === this.print(graph?.query ?? workspace.query) ? undefined : text;
      if (code !== undefined && !this.parse(text).ok) workspace.setFaultyCode(code, { coalesce });
      else workspace.setCode(code, graph, { coalesce, select: graph && [] });
      this.latest = workspace.query;
    }
    view.setState({ typedCode: null });
  }

  /** Undefined if the text has an error, or describes the graph as it is. */
  private graphOf(text: string, start: FloeDocument): FloeDocument | undefined {
    const parsed = this.parse(text);
    if (!parsed.ok) return undefined;
    const printed = this.print(parsed.query);
    if (printed === this.print(this.workspace.query)) return undefined;
    return printed === this.print(start.query) ? start : withQuery(start, reconcile(start.query, parsed.query).query);
  }
}

export const codeSyncOf = perPage(({ workspace, view }) => new CodeSync(workspace, view));
