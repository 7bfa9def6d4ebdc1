import type { NodeId, Query } from "../plan/query";

export const DOCUMENT_VERSION = 1;
export const DOCUMENT_EXTENSION = ".floe.json";
export const DEFAULT_TITLE = "Untitled query";

export interface Position {
  x: number;
  y: number;
}

/** A saved graph. It names its files and holds none of their data. */
export interface FloeDocument {
  version: typeof DOCUMENT_VERSION;
  title: string;
  query: Query;
  /** Nodes that were moved by hand. The others are laid out automatically. */
  positions: Record<NodeId, Position>;
}

export function newDocument(query: Query = { nodes: [], output: null }, title = DEFAULT_TITLE): FloeDocument {
  return { version: DOCUMENT_VERSION, title, query, positions: {} };
}

/** The document with another query, keeping the positions of the nodes that remain. */
export function withQuery(document: FloeDocument, query: Query): FloeDocument {
  if (query === document.query) return document;
  const ids = new Set(query.nodes.map(({ id }) => id));
  const kept = Object.entries(document.positions).filter(([id]) => ids.has(id));
  return { ...document, query, positions: Object.fromEntries(kept) };
}

export function serializeDocument(document: FloeDocument): string {
  return `${JSON.stringify(document, null, 2)}\n`;
}
