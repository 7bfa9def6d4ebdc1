import { temporal } from "zundo";
import { createStore } from "zustand";
import type { Chart } from "../../document/chart";
import { type FloeDocument, newDocument, type Position, withQuery, withRoomFor } from "../../document/document";
import { type Drafts, NO_DRAFTS, withFormDraft } from "../../document/drafts";
import * as edits from "../../document/edits";
import { findNode } from "../../document/graph";
import { MAX_NODES, type NodeId, type Query } from "../../plan/query";
import type { Step } from "../../plan/step";
import type { Notify } from "../controls/toasts";
import { type FileEdit, newSession, type Session } from "./session";
import { watch } from "./watch";

export interface WorkspaceState {
  document: FloeDocument;
  /** The last of these is the one whose form and rows show. */
  selection: NodeId[];
  session: Session;
  /** The session's changes of files so far. `SessionFiles` follows it when undo or redo moves along it. */
  fileEdits: FileEdit[];
}

/** The node whose form and rows show: the selected one, or else the query's result. */
export function targetOf({ document, selection }: WorkspaceState): NodeId | null {
  return selection.at(-1) ?? document.query.output;
}

interface EditOptions {
  /** Edits with the same key in quick succession, such as keystrokes in one field, are undone together. */
  coalesce?: unknown[];
  select?: NodeId[];
  /** A change of files that has just been made, and is undone with this edit. */
  files?: FileEdit;
  /** The edit is saved, but is no step of undo. */
  skipsHistory?: boolean;
}

const UNDO_LIMIT = 200;
const COALESCE_MILLISECONDS = 1200;

/** The open document, the selection and the undo history. Each edit is one step of undo, unless it says otherwise. */
export class Workspace {
  private readonly store = createStore<WorkspaceState>()(
    temporal((): WorkspaceState => ({ document: newDocument(), selection: [], session: newSession(), fileEdits: [] }), {
      limit: UNDO_LIMIT,
      equality: (before, after) => before.document === after.document && before.fileEdits === after.fileEdits,
    }),
  );
  readonly getState = this.store.getState;
  readonly getInitialState = this.store.getInitialState;
  readonly subscribe = this.store.subscribe;
  readonly history = this.store.temporal;
  private lastEdit: { key: unknown[]; time: number } | null = null;

  constructor(
    private readonly toast: Notify,
    private readonly focusedField: () => object | null,
  ) {}

  get document(): FloeDocument {
    return this.getState().document;
  }

  get query(): Query {
    return this.document.query;
  }

  get drafts(): Drafts {
    return this.document.drafts ?? NO_DRAFTS;
  }

  get session(): Session {
    return this.getState().session;
  }

  onQueryChange(listener: (now: Query, before: Query) => void): () => void {
    return watch(this, "document", (now, before) => now.query !== before.query && listener(now.query, before.query));
  }

  /** Listens for whatever changes the rows to show: an edit to the query, or another target. */
  onTargetChange(listener: () => void): void {
    this.subscribe((now, before) => {
      if (now.document.query !== before.document.query || targetOf(now) !== targetOf(before)) listener();
    });
  }

  open(document: FloeDocument, session: Session, selection: NodeId[] = []): void {
    this.lastEdit = null;
    this.store.setState({ document, session, selection, fileEdits: [] });
  }

  select(ids: NodeId | NodeId[] | null): void {
    this.store.setState({ selection: ids === null ? [] : [ids].flat() });
  }

  setQuery(query: Query, options?: EditOptions): void {
    this.commit(query === this.query && options?.files ? this.document : withQuery(this.document, query), options);
  }

  /** Takes the text of the Code view, with the graph that it describes if that is a new one. */
  setCode(code: string | undefined, graph?: Pick<FloeDocument, "query" | "positions">, options?: EditOptions): void {
    if (!graph && code === this.drafts.code) return;
    const document = graph ? { ...withQuery(this.document, graph.query), positions: graph.positions } : this.document;
    const { forms } = document.drafts ?? NO_DRAFTS;
    this.commit({ ...document, drafts: { forms, code, setAsideCode: this.drafts.setAsideCode } }, options);
  }

  /** Keeps text that cannot be read. The graph stays as it is. */
  setFaultyCode(code: string, options?: EditOptions): void {
    if (code !== this.drafts.code)
      this.commit({ ...this.document, drafts: { ...this.drafts, code, isCodeFaulty: true } }, options);
  }

  /** Puts the code that was set aside back in the Code view, or drops it. */
  takeSetAsideCode(isWanted: boolean): void {
    const { setAsideCode, ...drafts } = this.drafts;
    this.commit({
      ...this.document,
      drafts: isWanted ? { ...drafts, code: setAsideCode, isCodeFaulty: true } : drafts,
    });
  }

  setTitle(title: string): void {
    this.commit({ ...this.document, title }, { coalesce: ["title"] });
  }

  /** Takes a query that has gained a step, and selects the step. */
  commitAdded({ query, id }: edits.Added): NodeId {
    this.commit(withRoomFor(withQuery(this.document, query), id), { select: [id] });
    return id;
  }

  /** Adds a step that reads nothing, such as a scan, and selects it. */
  addSource(step: Step): NodeId {
    return this.commitAdded(edits.addNode(this.query, step));
  }

  /** Puts a step between a node and its readers, and selects it. */
  insertStepAfter(after: NodeId, step: Step): NodeId {
    return this.commitAdded(edits.insertAfter(this.query, after, step));
  }

  /** Keystrokes in one text field are undone together. `draft` is all that the step's form holds, finished or not. */
  updateStep(id: NodeId, step: Step, draft?: object): void {
    const field = this.focusedField();
    const isSame = draft !== undefined && findNode(this.query, id)?.step === step;
    const query = isSame ? this.query : edits.changeNode(this.query, id, (node) => ({ ...node, step }));
    const document = withQuery(this.document, query);
    this.commit(draft ? { ...document, drafts: withFormDraft(document.drafts ?? NO_DRAFTS, id, draft) } : document, {
      coalesce: field ? [id, field] : undefined,
    });
  }

  /** Holds text that a field will apply later. Only applying it is a step of undo. */
  holdDraft(id: NodeId, draft: object): void {
    this.commit({ ...this.document, drafts: withFormDraft(this.drafts, id, draft) }, { skipsHistory: true });
  }

  removeSteps(ids: NodeId[], files?: FileEdit): void {
    if (ids.length === 0) return;
    const below = findNode(this.query, ids[0])?.inputs[0];
    this.setQuery(edits.removeNodes(this.query, ids), { select: below ? [below] : [], files });
  }

  /** Switches steps off, or on again if all are off. A source has no input to pass through, so it stays on. */
  toggleSteps(ids: NodeId[]): void {
    const chosen = this.query.nodes.filter(({ id, inputs }) => ids.includes(id) && inputs.length > 0);
    if (chosen.length === 0) return;
    const off = chosen.some(({ disabled }) => !disabled);
    const nodes = this.query.nodes.map((node) => {
      const { id, step, inputs } = node;
      return chosen.includes(node) ? { id, step, inputs, ...(off && { disabled: true }) } : node;
    });
    this.setQuery({ ...this.query, nodes });
  }

  /** Adds a copy of some steps on top of a node, and selects the copy. */
  pasteSteps(piece: Query, onto: NodeId | null): void {
    const { query, ids } = edits.graft(this.query, piece, onto);
    this.setQuery(query, { select: ids });
  }

  /** Copies steps into a branch beside them. */
  duplicateSteps(ids: NodeId[]): void {
    const inputs = this.query.nodes.filter(({ id }) => ids.includes(id)).map((node) => node.inputs.at(0) ?? null);
    this.pasteSteps(edits.extract(this.query, ids), inputs.find((id) => id !== null && !ids.includes(id)) ?? null);
  }

  /** Wires a socket, or with null clears it. A wrong wire is refused with the reason. */
  wire(source: NodeId | null, socket: edits.Socket): void {
    const refusal = source === null ? null : edits.wireRefusal(this.query, source, socket);
    if (refusal) this.toast(refusal, { tone: "error" });
    else this.setQuery(edits.connect(this.query, source, socket), { select: [socket.node] });
  }

  moveNodes(moved: Record<NodeId, Position>): void {
    const { document, selection } = this.getState();
    this.commit(
      { ...document, positions: { ...document.positions, ...moved } },
      { coalesce: ["move", selection.join()] },
    );
  }

  setChart(id: NodeId, chart: Chart): void {
    this.commit({ ...this.document, charts: { ...this.document.charts, [id]: chart } });
  }

  tidyLayout(): void {
    if (Object.keys(this.document.positions).length > 0) this.commit({ ...this.document, positions: {} });
  }

  undo(): void {
    this.lastEdit = null;
    this.history.getState().undo();
  }

  redo(): void {
    this.lastEdit = null;
    this.history.getState().redo();
  }

  private commit(document: FloeDocument, { coalesce: key, select, files, skipsHistory }: EditOptions = {}): void {
    if (document.query.nodes.length > MAX_NODES) {
      return this.toast(`A query can have at most ${MAX_NODES} steps.`, { tone: "error" });
    }
    const [last, time] = [this.lastEdit, performance.now()];
    const continues =
      last && time - last.time < COALESCE_MILLISECONDS && key?.every((part, at) => part === last.key[at]);
    this.lastEdit = key ? { key, time } : null;
    const selection = (select ?? this.getState().selection).filter((id) => findNode(document.query, id));
    if (continues || skipsHistory) this.history.getState().pause();
    const { fileEdits } = this.getState();
    this.store.setState({ document, selection, fileEdits: files ? [...fileEdits, files] : fileEdits });
    this.history.getState().resume();
  }
}
