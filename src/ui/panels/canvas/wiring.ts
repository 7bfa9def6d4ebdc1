import type { Connection, Edge, FinalConnectionState } from "@xyflow/react";
import { type Socket, wireRefusal } from "../../../document/edits";
import { findNode } from "../../../document/graph";
import type { NodeId, Query } from "../../../plan/query";
import { toast } from "../../controls/toasts";
import type { PageState } from "../../state/page";

/** Equal for queries that have the same nodes and wires. */
export function wiringOf({ nodes }: Query): string {
  return JSON.stringify(nodes.map(({ id, inputs }) => [id, inputs]));
}

export function edgesOf({ nodes }: Query): Edge[] {
  return nodes.flatMap(({ id, inputs }) =>
    inputs.flatMap((source, index) =>
      source === null ? [] : [{ id: `${id}/${index}`, type: "wire", source, target: id, targetHandle: String(index) }],
    ),
  );
}

export function isValidWire({ workspace }: PageState, { source, target, targetHandle }: Connection | Edge): boolean {
  return wireRefusal(workspace.query, source, { node: target, index: Number(targetHandle) }) === null;
}

/** The socket that a wire dropped on a node's body goes into: a free one if there is any, or else the last. */
function likelySocket({ workspace }: PageState, id: NodeId): Socket {
  const node = findNode(workspace.query, id);
  const inputs = node?.inputs ?? [];
  const last = node?.step.kind === "concat" ? inputs.length : inputs.length - 1;
  return { node: id, index: inputs.includes(null) ? inputs.indexOf(null) : last };
}

/** A wire was let go: on a handle, on a node's body, or on the open canvas, where it starts a branch. */
export function dropWire(
  page: PageState,
  event: MouseEvent | TouchEvent,
  { fromHandle, toHandle }: FinalConnectionState,
): void {
  if (!fromHandle) return;
  const { clientX, clientY } = "changedTouches" in event ? event.changedTouches[0] : event;
  const under = document.elementFromPoint(clientX, clientY);
  const other = toHandle?.nodeId ?? under?.closest<HTMLElement>(".react-flow__node")?.dataset.id;
  const from = fromHandle.nodeId;
  if (other === from && toHandle?.type === fromHandle.type) return;
  if (other === undefined) {
    if (fromHandle.type !== "source" || !under?.closest(".canvas")) return;
    const anchor = new DOMRect(clientX, clientY);
    // The menu opens after the click that ends the drag, which would otherwise close it.
    setTimeout(() => page.view.setState({ stepMenu: { placement: { kind: "branch", node: from }, anchor } }));
  } else if (fromHandle.type === "source") {
    page.workspace.wire(
      from,
      toHandle?.type === "target" ? { node: other, index: Number(toHandle.id) } : likelySocket(page, other),
    );
  } else if (toHandle?.type === "target") {
    toast("Both ends are inputs. A wire runs from the top of one step to the bottom of another.", { tone: "error" });
  } else {
    page.workspace.wire(other, { node: from, index: Number(fromHandle.id) });
  }
}
