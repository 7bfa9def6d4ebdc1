import type { NodeId, Query, QueryNode } from "../plan/query";

/** JSON with keys in order, so that equal steps give equal text however they were built. */
function canonical(value: unknown): string {
  return JSON.stringify(value, (_key, part: unknown) =>
    typeof part === "object" && part !== null && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );
}

/** Signatures for matching nodes, from the strongest to the weakest. `same` gives the id of an already matched node. */
function signsOf(query: Query, same: (id: NodeId) => NodeId | undefined): ((node: QueryNode) => string | null)[] {
  const steps = new Map(query.nodes.map((node) => [node.id, canonical(node.step)]));
  const readers = new Map<NodeId | null, NodeId[]>();
  for (const { id, inputs } of query.nodes)
    for (const input of inputs) readers.set(input, [...(readers.get(input) ?? []), id]);
  const known = (ids: (NodeId | null)[]): string | null => {
    const shared = ids.map((id) => (id === null ? "" : same(id)));
    return shared.includes(undefined) ? null : JSON.stringify(shared);
  };
  const step = (node: QueryNode): string => steps.get(node.id) ?? "";
  const kind = (node: QueryNode): string => node.step.kind;
  const below = (node: QueryNode): string | null => known(node.inputs);
  const above = (node: QueryNode): string | null =>
    node.id === query.output ? "output" : known(readers.get(node.id)?.slice(0, 1) ?? []);
  const both = (what: typeof step, where: typeof below) => (node: QueryNode) => where(node) && what(node) + where(node);
  const wiredBelow = (node: QueryNode): string | null => (node.inputs.length > 0 ? below(node) : null);
  const counts = new Map<string, number>();
  for (const text of steps.values()) counts.set(text, (counts.get(text) ?? 0) + 1);
  const oneOfAKind = (node: QueryNode): string | null => (counts.get(step(node)) === 1 ? step(node) : null);
  return [oneOfAKind, both(step, below), both(step, above), step, both(kind, wiredBelow), both(kind, above), kind];
}

/**
 * Gives parsed nodes the ids of the nodes that they correspond to: the same step in the same place, else the same step
 * moved, else an edited step of the same kind. `renamed` maps every parsed id to its id in `query`.
 */
export function reconcile(previous: Query, parsed: Query): { query: Query; renamed: Map<NodeId, NodeId> } {
  const renamed = new Map<NodeId, NodeId>();
  const claimed = new Set<NodeId>();
  const oldSigns = signsOf(previous, (id) => (claimed.has(id) ? id : undefined));
  const newSigns = signsOf(parsed, (id) => renamed.get(id));

  const pair = (strength: number, limit: number): number => {
    const candidates = new Map<string | null, NodeId[]>();
    for (const node of previous.nodes.toReversed()) {
      const sign = claimed.has(node.id) ? null : oldSigns[strength](node);
      if (sign !== null) candidates.set(sign, [...(candidates.get(sign) ?? []), node.id]);
    }
    let count = 0;
    for (const node of parsed.nodes) {
      const id = renamed.has(node.id) || count === limit ? undefined : candidates.get(newSigns[strength](node))?.pop();
      if (id === undefined) continue;
      renamed.set(node.id, id);
      claimed.add(id);
      count++;
    }
    return count;
  };
  // Each match can settle its neighbours by a stronger sign, so a sign that ignores place makes one match at a time.
  const limits = [Infinity, Infinity, Infinity, 1, Infinity, Infinity, 1];
  while (limits.some((limit, strength) => pair(strength, limit) > 0));

  const taken = new Set(previous.nodes.map(({ id }) => id));
  let serial = previous.nodes.length;
  for (const { id } of parsed.nodes) {
    if (renamed.has(id)) continue;
    while (taken.has(`n${++serial}`));
    renamed.set(id, `n${serial}`);
  }
  const rename = (id: NodeId | null): NodeId | null => (id === null ? null : (renamed.get(id) ?? null));
  const before = new Map(previous.nodes.map((node) => [node.id, node]));
  const nodes = parsed.nodes.map((node) => {
    const fresh = { ...node, id: renamed.get(node.id) ?? node.id, inputs: node.inputs.map(rename) };
    const old = before.get(fresh.id);
    return old && canonical(old) === canonical(fresh) ? old : fresh;
  });
  return { query: { nodes, output: rename(parsed.output) }, renamed };
}
