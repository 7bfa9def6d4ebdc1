import "@xyflow/react/base.css";
import "./canvas.css";
import { Background, type OnNodesChange, ReactFlow, ReactFlowProvider, useReactFlow } from "@xyflow/react";
import { Minus, Plus } from "lucide-react";
import {
  type KeyboardEvent,
  memo,
  type ReactElement,
  startTransition,
  useDeferredValue,
  useMemo,
  useState,
} from "react";
import type { Position } from "../../../document/document";
import type { NodeId } from "../../../plan/query";
import { STEPS } from "../../../plan/steps";
import { type Box, directionOf, neighbourOf } from "../../controls/arrow-keys";
import { IconButton } from "../../controls/Button";
import { focusNode } from "../../controls/node-focus";
import { useWorkspace } from "../../state/hooks";
import { type PageState, usePage } from "../../state/page";
import { focusForm } from "../../state/view";
import { targetOf } from "../../state/workspace";
import { CommandButton } from "../../widgets/CommandButton";
import { COMMANDS } from "../../widgets/commands";
import { layOut, NODE_WIDTH } from "./layout";
import { type StepFlowNode, StepNode } from "./StepNode";
import { SMALLEST_ZOOM, useAutoFit } from "./use-auto-fit";
import { WireEdge } from "./WireEdge";
import { dropWire, edgesOf, isValidWire, wiringOf } from "./wiring";

const NODE_TYPES = {
  step: memo(
    StepNode,
    (a, b) => a.data.node === b.data.node && a.data.isResult === b.data.isResult && a.selected === b.selected,
  ),
};
const EDGE_TYPES = { wire: WireEdge };
const NONE: never[] = [];
const UNMEASURED_HEIGHT = 60;
const NUDGE = 16;

export function Canvas(): ReactElement {
  return (
    <ReactFlowProvider>
      <Flow />
    </ReactFlowProvider>
  );
}

function Flow(): ReactElement {
  const page = usePage();
  const query = useWorkspace(({ document }) => document.query);
  const positions = useWorkspace(({ document }) => document.positions);
  const selection = useWorkspace((workspace) => workspace.selection);
  const target = useWorkspace(targetOf);
  // An edit in a form leaves the wiring, and so the layout and the edges, as they were.
  const [wired, setWired] = useState(query);
  if (wiringOf(wired) !== wiringOf(query)) setWired(query);
  const [heights, setHeights] = useState<ReadonlyMap<NodeId, number>>(new Map());
  const [dragged, setDragged] = useState<Record<NodeId, Position>>({});
  const { zoomIn, zoomOut } = useReactFlow();
  // React Flow sets itself up and renders its nodes in effects. During a run, deferring the nodes splits that into two
  // tasks.
  const isFilled = useDeferredValue(true, !page.activity.isUnderLoad());

  const boxes = useMemo(
    () => layOut(wired.nodes, positions, (id) => heights.get(id) ?? UNMEASURED_HEIGHT),
    [wired, positions, heights],
  );
  const stopAutoFit = useAutoFit(boxes, target);
  const edges = useMemo(() => edgesOf(wired), [wired]);
  const nodes = useMemo(() => {
    const hasSeveralEnds = query.nodes.length - new Set(edges.map(({ source }) => source)).size > 1;
    return query.nodes.map((node): StepFlowNode => {
      const { x, y } = dragged[node.id] ?? boxes.get(node.id) ?? { x: 0, y: 0 };
      return {
        id: node.id,
        type: "step",
        data: { node, isResult: hasSeveralEnds && node.id === query.output },
        position: { x, y },
        measured: heights.has(node.id) ? { width: NODE_WIDTH, height: heights.get(node.id) } : undefined,
        style: heights.has(node.id) ? { width: NODE_WIDTH } : { width: NODE_WIDTH, opacity: 0 },
        selected: selection.includes(node.id),
        className: node.id === target ? "shown" : undefined,
        ariaLabel: STEPS[node.step.kind].title,
        ariaRole: "group",
        domAttributes: { "aria-current": node.id === target, tabIndex: node.id === target ? 0 : -1 },
      };
    });
  }, [query, edges, boxes, dragged, heights, selection, target]);

  const onNodesChange: OnNodesChange<StepFlowNode> = (changes) => {
    for (const change of changes) {
      if (change.type === "dimensions" && change.dimensions) {
        const { height } = change.dimensions;
        const take = (): void =>
          setHeights((known) => (known.get(change.id) === height ? known : new Map(known).set(change.id, height)));
        // Sizes arrive during a frame. During a run, laying out the graph in that frame would make it too long.
        if (page.activity.isUnderLoad()) startTransition(take);
        else take();
      } else if (change.type === "position" && change.position && change.dragging) {
        const { position } = change;
        setDragged((moving) => ({ ...moving, [change.id]: position }));
      }
    }
    const picks = changes.getByType("select");
    if (picks.length === 0) return;
    const kept = page.workspace.getState().selection.filter((id) => picks.every((pick) => pick.id !== id));
    page.workspace.select([...kept, ...picks.filter(({ selected }) => selected).map(({ id }) => id)]);
  };

  /** Pins the other nodes where they are, or the automatic layout would make them follow the moved ones. */
  const move = (moved: [NodeId, Position][]): void => {
    stopAutoFit();
    const all = [...boxes, ...moved].map(([id, { x, y }]): [NodeId, Position] => [
      id,
      { x: Math.round(x), y: Math.round(y) },
    ]);
    page.workspace.moveNodes(Object.fromEntries(all));
  };

  return (
    <div className="canvas">
      <ReactFlow
        aria-label="Query graph"
        nodes={isFilled ? nodes : NONE}
        edges={isFilled ? edges : NONE}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onNodesChange={onNodesChange}
        onNodeDragStop={(_event, _node, moved) => {
          move(moved.map(({ id, position }) => [id, position]));
          setDragged({});
        }}
        onNodeDoubleClick={(_event, { id }) => focusForm(page.view, id)}
        onKeyDown={(event) => handleNodeKey(page, event, boxes, move)}
        onMove={(event) => event && stopAutoFit()}
        onConnectEnd={(event, connection) => dropWire(page, event, connection)}
        isValidConnection={(wire) => isValidWire(page, wire)}
        connectOnClick={false}
        connectionRadius={28}
        nodeDragThreshold={4}
        deleteKeyCode={null}
        panActivationKeyCode={null}
        edgesFocusable={false}
        disableKeyboardA11y
        zoomOnDoubleClick={false}
        panOnScroll
        minZoom={SMALLEST_ZOOM}
        maxZoom={1.6}
        attributionPosition="bottom-right"
      >
        <Background gap={18} size={1.2} />
      </ReactFlow>
      <div className="vstack canvas-tools" onClickCapture={stopAutoFit}>
        <IconButton icon={Minus} label="Zoom out" onClick={() => void zoomOut()} />
        <IconButton icon={Plus} label="Zoom in" onClick={() => void zoomIn()} />
        <CommandButton command={COMMANDS.fit} />
        <CommandButton command={COMMANDS.tidy} />
      </div>
    </div>
  );
}

/** The keys of a focused node: arrows go to its neighbours or, with Shift, move it; Enter goes to its form. */
function handleNodeKey(
  { workspace, view }: PageState,
  event: KeyboardEvent,
  boxes: Map<NodeId, Box>,
  move: (moved: [NodeId, Position][]) => void,
): void {
  const id =
    event.target instanceof HTMLElement && event.target.matches(".react-flow__node") && event.target.dataset.id;
  if (!id) return;
  const { selection } = workspace.getState();
  const way = directionOf(event.key);
  if (way && event.shiftKey) {
    const moving = [...boxes].filter(([other]) => other === id || selection.includes(other));
    move(moving.map(([other, { x, y }]) => [other, { x: x + way.x * NUDGE, y: y + way.y * NUDGE }]));
  } else if (way) {
    const next = neighbourOf(boxes, id, way) ?? id;
    workspace.select(next);
    focusNode(next);
  } else if (event.key === "Enter" || event.key === " ") {
    workspace.select(id);
    if (event.key === "Enter") focusForm(view, id);
  } else if (event.key === "a" && (event.ctrlKey || event.metaKey)) {
    workspace.select([...[...boxes.keys()].filter((other) => other !== id), id]);
  } else if (event.key === "Escape") {
    workspace.select(null);
  } else {
    return;
  }
  event.preventDefault();
}
