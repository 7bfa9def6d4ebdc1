import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import type { Position } from "../../../document/document";
import { inFlowOrder } from "../../../document/graph";
import type { NodeId, QueryNode } from "../../../plan/query";
import type { Box } from "../../controls/arrow-keys";

export const NODE_WIDTH = 360;
const RANK_GAP = 32;
const SIDE_GAP = 32;

/** Dagre works on every node, and on every rank that a wire crosses. Past this many it would stall the page. */
const MOST_FOR_DAGRE = 600;

/** Plain rows by distance from the scans, for a graph that is too large for dagre; null for any other. */
function rowLayout(nodes: QueryNode[], heightOf: (id: NodeId) => number): Map<NodeId, Box> | null {
  const ranks = new Map<NodeId | null, number>();
  const rows: NodeId[][] = [];
  let work = nodes.length;
  for (const { id, inputs } of nodes) {
    const below = inputs.flatMap((input) => ranks.get(input) ?? []);
    const rank = Math.max(-1, ...below) + 1;
    for (const other of below) work += rank - other;
    ranks.set(id, rank);
    (rows[rank] ??= []).push(id);
  }
  if (work <= MOST_FOR_DAGRE) return null;
  const boxes = new Map<NodeId, Box>();
  let y = 0;
  for (const row of rows) {
    y -= Math.max(...row.map(heightOf)) + RANK_GAP;
    for (const [index, id] of row.entries()) {
      boxes.set(id, { x: index * (NODE_WIDTH + SIDE_GAP), y, width: NODE_WIDTH, height: heightOf(id) });
    }
  }
  return boxes;
}

/** Scans at the bottom. The first scan stays at the origin, so that a step added on top moves nothing. */
function automaticLayout(nodes: QueryNode[], heightOf: (id: NodeId) => number): Map<NodeId, Box> {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: "TB", ranksep: RANK_GAP, nodesep: SIDE_GAP });
  for (const { id } of nodes) graph.setNode(id, { width: NODE_WIDTH, height: heightOf(id) });
  for (const { id, inputs } of nodes) for (const input of inputs) if (input !== null) graph.setEdge(id, input, {});
  // The first order that dagre tries follows the wires, which keeps a join's left input on the left.
  layout(graph, { disableOptimalOrderHeuristic: true, useDynamic: false });
  const corners = nodes.map(({ id }): [NodeId, Box] => {
    const { x = 0, y = 0, width, height } = graph.node(id);
    return [id, { x, y: y - height / 2, width, height }];
  });
  const [[, origin]] = corners;
  return new Map(corners.map(([id, box]) => [id, { ...box, x: box.x - origin.x, y: box.y - origin.y }]));
}

function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/**
 * Where each node stands. One that was moved by hand stays there. Any other follows its first input, and steps aside
 * if that would cover a node.
 */
export function layOut(
  nodes: QueryNode[],
  positions: Record<NodeId, Position>,
  heightOf: (id: NodeId) => number,
): Map<NodeId, Box> {
  if (nodes.length === 0) return new Map();
  const ordered = inFlowOrder(nodes);
  const automatic = rowLayout(ordered, heightOf) ?? automaticLayout(ordered, heightOf);
  const boxes = new Map<NodeId, Box>();
  for (const [id, box] of automatic) if (Object.hasOwn(positions, id)) boxes.set(id, { ...box, ...positions[id] });
  if (boxes.size === 0) return automatic;
  const inputs = new Map(nodes.map((node) => [node.id, node.inputs[0] ?? ""]));
  for (const [id, planned] of automatic) {
    if (boxes.has(id)) continue;
    const [from, to] = [automatic, boxes].map((places) => places.get(inputs.get(id) ?? "") ?? planned);
    const box = { ...planned, x: planned.x + to.x - from.x, y: planned.y + to.y - from.y };
    while ([...boxes.values()].some((other) => overlap(box, other))) box.x += NODE_WIDTH + SIDE_GAP;
    boxes.set(id, box);
  }
  return boxes;
}
