import type { NodeId } from "../../plan/query";

/** A step's element on the canvas, if the canvas is in view. */
export function nodeElement(id: NodeId | null): HTMLElement | null {
  return document.querySelector(`.react-flow__node[data-id="${CSS.escape(id ?? "")}"]`);
}

export function focusNode(id: NodeId | null): void {
  nodeElement(id)?.focus({ preventScroll: true });
}
