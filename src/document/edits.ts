import type { NodeId, Query, QueryNode } from "../plan/query";
import type { Step } from "../plan/step";
import { findNode, freshIds, inputCount, readersOf, upstreamOf } from "./graph";

// Each edit gives a new query and leaves the old one as it was.

/** One input of one node. */
export interface Socket {
  node: NodeId;
  index: number;
}

export interface Added {
  query: Query;
  id: NodeId;
}

export function changeNode(query: Query, id: NodeId, change: (node: QueryNode) => QueryNode): Query {
  return { ...query, nodes: query.nodes.map((node) => (node.id === id ? change(node) : node)) };
}

/** Adds a step that reads `input` and that nothing reads. It becomes the result if its input was, or nothing was. */
export function addNode(query: Query, step: Step, input: NodeId | null = null): Added {
  const id = freshIds(query)();
  const inputs = Array.from({ length: inputCount(step.kind) }, (_, index) => (index === 0 ? input : null));
  const output = query.output === null || query.output === input ? id : query.output;
  return { query: { nodes: [...query.nodes, { id, step, inputs }], output }, id };
}

/** Puts a step between a node and all of its readers. */
export function insertAfter(query: Query, after: NodeId, step: Step): Added {
  const { query: grown, id } = addNode(query, step, after);
  const nodes = grown.nodes.map((node) =>
    node.id === id || !node.inputs.includes(after)
      ? node
      : { ...node, inputs: node.inputs.map((input) => (input === after ? id : input)) },
  );
  return { query: { ...grown, nodes }, id };
}

/** Puts a step on the wire into one socket. */
export function insertOnWire(query: Query, socket: Socket, step: Step): Added {
  const { query: grown, id } = addNode(query, step, findNode(query, socket.node)?.inputs[socket.index] ?? null);
  return { query: connect({ ...grown, output: query.output }, id, socket), id };
}

/** Why a wire from `source` cannot go into `socket`, or null if it can. */
export function wireRefusal(query: Query, source: NodeId, socket: Socket): string | null {
  const target = findNode(query, socket.node);
  if (!target || inputCount(target.step.kind) === 0) return "This step is a source of rows, so it takes no input.";
  if (source === socket.node) return "A step cannot read its own rows.";
  if (upstreamOf(query, source).has(socket.node)) return "That wire would make a loop: rows only flow upwards.";
  return null;
}

/** Wires a socket, or with null clears it. A concat's sockets come and go with its wires. */
export function connect(query: Query, source: NodeId | null, socket: Socket): Query {
  const wired = changeNode(query, socket.node, (node) => {
    const inputs = [...node.inputs];
    inputs[socket.index] = source;
    return withInputs(node, inputs);
  });
  return source !== null && source === query.output ? { ...wired, output: topAbove(wired, socket.node) } : wired;
}

function withInputs(node: QueryNode, inputs: (NodeId | null)[]): QueryNode {
  if (node.step.kind !== "concat") return { ...node, inputs };
  const wired = inputs.filter((input) => input !== null);
  return { ...node, inputs: wired.length > 0 ? wired : [null] };
}

function topAbove(query: Query, id: NodeId): NodeId {
  const [reader] = readersOf(query, id);
  return reader ? topAbove(query, reader.id) : id;
}

/** Deletes nodes, and joins the readers of each to its first input. */
export function removeNodes(query: Query, ids: NodeId[]): Query {
  const heirs = new Map(query.nodes.filter(({ id }) => ids.includes(id)).map(({ id, inputs }) => [id, inputs[0]]));
  const heirOf = (id: NodeId | null): NodeId | null =>
    id !== null && heirs.has(id) ? heirOf(heirs.get(id) ?? null) : id;
  const nodes = query.nodes.filter(({ id }) => !heirs.has(id)).map((node) => withInputs(node, node.inputs.map(heirOf)));
  const last = nodes.at(-1);
  return { nodes, output: heirOf(query.output) ?? (last ? topAbove({ nodes, output: null }, last.id) : null) };
}

/** The nodes `ids` as a query of their own: wires from other nodes are cut. */
export function extract(query: Query, ids: NodeId[]): Query {
  const nodes = query.nodes
    .filter(({ id }) => ids.includes(id))
    .map((node) => ({ ...node, inputs: node.inputs.map((id) => (id !== null && ids.includes(id) ? id : null)) }));
  const last = nodes.at(-1);
  return { nodes, output: last ? topAbove({ nodes, output: null }, last.id) : null };
}

/** Adds a copy of `piece`. Its steps that lack a first input read `onto`, as a new branch. */
export function graft(query: Query, piece: Query, onto: NodeId | null): { query: Query; ids: NodeId[] } {
  const nextId = freshIds(query);
  const renamed = new Map<NodeId | null, NodeId>(piece.nodes.map(({ id }) => [id, nextId()]));
  const copies = piece.nodes.map((node) => ({
    ...node,
    id: renamed.get(node.id) ?? node.id,
    inputs: node.inputs.map((input, index) => renamed.get(input) ?? (index === 0 ? onto : null)),
  }));
  const top = renamed.get(piece.output) ?? null;
  const extendsResult = query.output === null || copies.some(({ inputs }) => inputs.includes(query.output));
  const ids = copies.map(({ id }) => id).toSorted((a, b) => Number(a === top) - Number(b === top));
  return { query: { nodes: [...query.nodes, ...copies], output: extendsResult ? top : query.output }, ids };
}
