import type { Chart } from "../../document/chart";
import { type FloeDocument, type Position, withQuery, withRoomFor } from "../../document/document";
import * as edits from "../../document/edits";
import { findNode, inputCount } from "../../document/graph";
import { MAX_NODES, type NodeId, type Query } from "../../plan/query";
import type { ScanStep, Step } from "../../plan/step";
import { toast } from "../common/toasts";
import type { Slot } from "./slot";
import { useWorkspace } from "./store";

// Every change to the workspace. Each call is one step of undo, unless it says otherwise.

const COALESCE_MILLISECONDS = 1200;
const history = useWorkspace.temporal;
let lastEdit: { key: string; time: number } | null = null;

export interface EditOptions {
  /** Edits with the same key in quick succession, such as keystrokes in one field, are undone together. */
  coalesce?: string;
  select?: NodeId[];
}

export function currentQuery(): Query {
  return useWorkspace.getState().document.query;
}

function commit(document: FloeDocument, { coalesce, select: chosen }: EditOptions = {}): void {
  if (document.query.nodes.length > MAX_NODES) {
    toast(`A query can have at most ${MAX_NODES} steps.`, { tone: "error" });
    return;
  }
  const time = performance.now();
  const continues = lastEdit !== null && lastEdit.key === coalesce && time - lastEdit.time < COALESCE_MILLISECONDS;
  lastEdit = coalesce === undefined ? null : { key: coalesce, time };
  const selection = (chosen ?? useWorkspace.getState().selection).filter((id) => findNode(document.query, id));
  if (continues) history.getState().pause();
  useWorkspace.setState({ document, selection });
  history.getState().resume();
}

export function setQuery(query: Query, options?: EditOptions): void {
  commit(withQuery(useWorkspace.getState().document, query), options);
}

export function setGraph(query: Query, positions: FloeDocument["positions"], options?: EditOptions): void {
  commit({ ...useWorkspace.getState().document, query, positions }, options);
}

export function openDocument(document: FloeDocument, slot: Slot, selection: NodeId[] = []): void {
  lastEdit = null;
  useWorkspace.setState({ document, slot, selection });
}

export function setTitle(title: string): void {
  commit({ ...useWorkspace.getState().document, title }, { coalesce: "title" });
}

export function select(ids: NodeId | NodeId[] | null): void {
  useWorkspace.setState({ selection: ids === null ? [] : [ids].flat() });
}

/** Takes a query that has gained a step, and selects the step. */
export function commitAdded({ query, id }: edits.Added): NodeId {
  commit(withRoomFor(withQuery(useWorkspace.getState().document, query), id), { select: [id] });
  return id;
}

/** Adds a scan and selects it. To add several in one step of undo, pass `addNode`'s queries to `setQuery`. */
export function addScan(step: ScanStep): NodeId {
  return commitAdded(edits.addNode(currentQuery(), step));
}

/** Adds a step that reads `input`, beside any other readers, and selects it. */
export function addBranch(input: NodeId | null, step: Step): NodeId {
  return commitAdded(edits.addNode(currentQuery(), step, inputCount(step.kind) === 0 ? null : input));
}

/** Puts a step between a node and its readers, and selects it. */
export function insertStepAfter(after: NodeId, step: Step): NodeId {
  return commitAdded(edits.insertAfter(currentQuery(), after, step));
}

/** Keystrokes in one text field are undone together. */
export function updateStep(id: NodeId, step: Step): void {
  const field = document.activeElement;
  const typing = field?.matches("input:not([type=checkbox], [cmdk-input]), textarea, [contenteditable=true]");
  const coalesce = field && typing ? `${id} ${fieldKey(field)}` : undefined;
  setQuery(
    edits.changeNode(currentQuery(), id, (node) => ({ ...node, step })),
    { coalesce },
  );
}

let lastField = { element: new WeakRef<Element>(document.documentElement), key: 0 };

function fieldKey(element: Element): number {
  if (lastField.element.deref() !== element) lastField = { element: new WeakRef(element), key: lastField.key + 1 };
  return lastField.key;
}

export function removeSteps(ids: NodeId[]): void {
  if (ids.length === 0) return;
  const below = findNode(currentQuery(), ids[0])?.inputs[0];
  setQuery(edits.removeNodes(currentQuery(), ids), { select: below ? [below] : [] });
}

/** Switches steps off, or on again if all are off. Sources have nothing to pass on, so they stay on. */
export function toggleSteps(ids: NodeId[]): void {
  const query = currentQuery();
  const chosen = query.nodes.filter(({ id, inputs }) => ids.includes(id) && inputs.length > 0);
  if (chosen.length === 0) return;
  const off = chosen.some(({ disabled }) => !disabled);
  const nodes = query.nodes.map((node) => {
    const { id, step, inputs } = node;
    return chosen.includes(node) ? { id, step, inputs, ...(off && { disabled: true }) } : node;
  });
  setQuery({ ...query, nodes });
}

/** Wires a socket, or with null clears it. A wrong wire is refused with the reason. */
export function wire(source: NodeId | null, socket: edits.Socket): void {
  const refusal = source === null ? null : edits.wireRefusal(currentQuery(), source, socket);
  if (refusal) toast(refusal, { tone: "error" });
  else setQuery(edits.connect(currentQuery(), source, socket), { select: [socket.node] });
}

export function setOutput(output: NodeId): void {
  setQuery({ ...currentQuery(), output });
}

export function moveNodes(moved: Record<NodeId, Position>): void {
  const { document, selection } = useWorkspace.getState();
  const coalesce = `move ${selection.join()}`;
  commit({ ...document, positions: { ...document.positions, ...moved } }, { coalesce });
}

export function setChart(id: NodeId, chart: Chart): void {
  const { document } = useWorkspace.getState();
  commit({ ...document, charts: { ...document.charts, [id]: chart } });
}

export function tidyLayout(): void {
  const { document } = useWorkspace.getState();
  if (Object.keys(document.positions).length > 0) commit({ ...document, positions: {} });
}

export function undo(): void {
  lastEdit = null;
  history.getState().undo();
}

export function redo(): void {
  lastEdit = null;
  history.getState().redo();
}
