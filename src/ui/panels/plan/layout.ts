import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import type { Position } from "../../../document/document";
import type { PlanNode } from "./graph";
import { type NodeText, nodeTextOf } from "./node-text";

/** `x` is its middle and `y` its top. */
export interface Placed extends NodeText {
  node: PlanNode;
  x: number;
  y: number;
}

export interface Wire {
  line: string;
  head: string;
  thickness: number;
  rows: number | null;
}

export interface Layout {
  boxes: Placed[];
  wires: Wire[];
  width: number;
  height: number;
}

const MARGIN = 16;
const LEVEL_GAP = 24;
/** More room under a node with several inputs, for their edges to bend in. */
const BEND_GAP = 16;
const THINNEST = 1.25;
const THICKEST = 11;
/** Laying out takes a step for each level that each edge crosses. Past this many, the page would freeze. */
const MAX_CROSSINGS = 2500;

/** `nodes` come readers first. */
function levelsCrossed(nodes: PlanNode[]): number {
  const levels = new Map<PlanNode, number>();
  const levelOf = (node: PlanNode): number => levels.get(node) ?? 0;
  for (const node of nodes)
    for (const input of node.inputs) levels.set(input, Math.max(levelOf(input), levelOf(node) + 1));
  const spans = nodes.flatMap((node) => node.inputs.map((input) => levelOf(input) - levelOf(node)));
  return spans.reduce((sum, span) => sum + span, 0);
}

function wireThrough(points: Position[], end: Position, rows: number | null, mostRows: number): Wire {
  const thickness = THINNEST + (THICKEST - THINNEST) * Math.sqrt((rows ?? 0) / mostRows);
  const [half, length] = [3 + thickness * 0.55, 5.5 + thickness * 0.3];
  const stops = [...points, { x: end.x, y: end.y + length }];
  const curves = stops.slice(1).map(({ x, y }, index) => {
    const middle = (stops[index].y + y) / 2;
    return `C${stops[index].x} ${middle} ${x} ${middle} ${x} ${y}`;
  });
  return {
    line: `M${stops[0].x} ${stops[0].y}${curves.join("")}v-1`,
    head: `M${end.x} ${end.y}l${half} ${length}h${-2 * half}z`,
    thickness,
    rows,
  };
}

/** Scans at the bottom, and arrows up to the result. Null if there is too much to lay out. */
export function layOut(nodes: PlanNode[]): Layout | null {
  if (nodes.length > MAX_CROSSINGS / 2 || levelsCrossed(nodes) > MAX_CROSSINGS) return null;
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: "TB", ranksep: LEVEL_GAP, nodesep: 16, marginx: MARGIN, marginy: MARGIN });
  // Numbered, since an imported node may have any name.
  const keys = new Map(nodes.map((node, index) => [node, `n${index}`]));
  const keyOf = (node: PlanNode): string => keys.get(node) ?? "";
  const faces = nodes.map(nodeTextOf);
  nodes.forEach((node, index) => {
    const { width, height } = faces[index];
    graph.setNode(keyOf(node), { width, height: height + (node.inputs.length > 1 ? BEND_GAP : 0) });
  });
  for (const node of nodes) for (const input of node.inputs) graph.setEdge(keyOf(node), keyOf(input), {});
  // The first order that dagre tries follows the edges, which keeps a join's left input on the left.
  layout(graph, { disableOptimalOrderHeuristic: true, useDynamic: false });

  // Dagre centres the boxes of a level; here they hang from its top.
  const halfHeights = new Map<number, number>();
  for (const { y = 0, height } of nodes.map((node) => graph.node(keyOf(node)))) {
    halfHeights.set(y, Math.max(halfHeights.get(y) ?? 0, height / 2));
  }
  const edgeOf = ({ x, y }: Position, side: number): Position => ({ x, y: y + side * (halfHeights.get(y) ?? 0) });
  const boxes = new Map(
    nodes.map((node, index): [PlanNode, Placed] => {
      const { x = 0, y = 0 } = graph.node(keyOf(node));
      return [node, { ...faces[index], node, x: Math.round(x), y: Math.round(edgeOf({ x, y }, -1).y) }];
    }),
  );
  const mostRows = Math.max(1, ...nodes.flatMap(({ inputs }) => inputs.map(({ rows }) => rows ?? 0)));
  const wires = [...boxes.values()].flatMap(({ node, x, y, width, height }) => {
    const routes = node.inputs.flatMap((input) => {
      const from = boxes.get(input);
      // Every other point lies level with a row of boxes, in the gap that was left there for this edge.
      const gaps = (graph.edge(keyOf(node), keyOf(input)).points ?? []).slice(1, -1).filter((_, at) => at % 2 === 1);
      const passing = gaps.toReversed().flatMap((gap) => [edgeOf(gap, 1), edgeOf(gap, -1)]);
      return from ? [{ rows: input.rows, points: [from, ...passing] }] : [];
    });
    const lastX = ({ points }: { points: Position[] }): number => points[points.length - 1].x;
    return routes
      .sort((a, b) => lastX(a) - lastX(b))
      .map(({ rows, points }, place) => {
        const end = { x: x + width * ((place + 1) / (routes.length + 1) - 0.5), y: y + height };
        return wireThrough(points, end, rows, mostRows);
      });
  });
  const { width = 0, height = 0 } = graph.graph();
  return { boxes: [...boxes.values()], wires, width: Math.ceil(width), height: Math.ceil(height) };
}
