import type { NodeId, Query } from "../plan/query";
import type { Chart } from "./chart";
import { type Drafts, draftsAfter } from "./drafts";
import { readersOf } from "./graph";

export const DOCUMENT_VERSION = 1;
export const DOCUMENT_EXTENSION = ".floe.json";
export const DEFAULT_TITLE = "Untitled query";

export interface Position {
  x: number;
  y: number;
}

/** The part of a query that is edited and undone. It names its files and holds none of their data. */
export interface FloeDocument {
  version: typeof DOCUMENT_VERSION;
  title: string;
  query: Query;
  /** Nodes that were moved by hand. The others are laid out automatically. */
  positions: Record<NodeId, Position>;
  /** Charts that were changed by hand. The others follow from their node's columns. */
  charts?: Record<NodeId, Chart>;
  drafts?: Drafts;
}

export function newDocument(query: Query = { nodes: [], output: null }, title = DEFAULT_TITLE): FloeDocument {
  return { version: DOCUMENT_VERSION, title, query, positions: {} };
}

/** The document with another query, keeping the positions and charts of the nodes that remain, and the drafts that still hold. */
export function withQuery(document: FloeDocument, query: Query): FloeDocument {
  if (query === document.query) return document;
  const ids = new Set(query.nodes.map(({ id }) => id));
  const kept = <Entry>(record: Record<NodeId, Entry>): Record<NodeId, Entry> =>
    Object.fromEntries(Object.entries(record).filter(([id]) => ids.has(id)));
  const { positions, charts, drafts } = document;
  return {
    ...document,
    query,
    positions: kept(positions),
    ...(charts && { charts: kept(charts) }),
    ...(drafts && { drafts: draftsAfter(drafts, document.query, query) }),
  };
}

const ROOM_FOR_A_NODE = 120;

/** Lifts the hand-placed nodes that read a new node, however indirectly, so that it fits under them. */
export function withRoomFor(document: FloeDocument, id: NodeId): FloeDocument {
  const above = new Set([id]);
  for (const next of above) for (const reader of readersOf(document.query, next)) above.add(reader.id);
  const lifted = Object.entries(document.positions).map(([other, { x, y }]): [NodeId, Position] => [
    other,
    { x, y: above.has(other) ? y - ROOM_FOR_A_NODE : y },
  ]);
  return { ...document, positions: Object.fromEntries(lifted) };
}

export function serializeDocument(document: FloeDocument): string {
  return `${JSON.stringify(document, null, 2)}\n`;
}
