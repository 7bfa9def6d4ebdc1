import type { NodeId, Query, QueryNode } from "../plan/query";
import type { StepKind } from "../plan/step";
import { STEPS } from "../plan/steps";

// Questions about a query's shape.

export function findNode(query: Query, id: NodeId | null): QueryNode | undefined {
  return query.nodes.find((node) => node.id === id);
}

export function readersOf(query: Query, id: NodeId): QueryNode[] {
  return query.nodes.filter(({ inputs }) => inputs.includes(id));
}

/** How many inputs a step has. A concat takes that many or more. */
export function inputCount(kind: StepKind): number {
  const { inputs } = STEPS[kind];
  return inputs === "many" ? 1 : inputs;
}

const MAX_WIRES = 2000;

/** Why the page could not draw so many wires, or null if it can. */
export function wireOverload({ nodes }: Query): string | null {
  const wires = nodes.reduce((sum, { inputs }) => sum + inputs.length, 0);
  return wires > MAX_WIRES ? `A query can have at most ${MAX_WIRES} wires` : null;
}

/** A node and all that it reads, however far down. */
export function upstreamOf(query: Query, id: NodeId): Set<NodeId> {
  const inputs = new Map(query.nodes.map((node) => [node.id, node.inputs]));
  const found = new Set([id]);
  for (const next of found) for (const input of inputs.get(next) ?? []) if (input !== null) found.add(input);
  return found;
}

/** Inputs before their readers. Nodes on or above a cycle are left out. */
export function inFlowOrder(nodes: QueryNode[]): QueryNode[] {
  const waiting = new Set(nodes.map(({ id }) => id));
  const ordered: QueryNode[] = [];
  for (let before = -1; before < ordered.length;) {
    before = ordered.length;
    for (const node of nodes) {
      if (!waiting.has(node.id) || node.inputs.some((input) => input !== null && waiting.has(input))) continue;
      waiting.delete(node.id);
      ordered.push(node);
    }
  }
  return ordered;
}

/** Ids that no node of the query has. */
export function freshIds(query: Query): () => NodeId {
  const taken = new Set(query.nodes.map(({ id }) => id));
  let serial = query.nodes.length;
  return () => {
    while (taken.has(`n${++serial}`));
    return `n${serial}`;
  };
}
