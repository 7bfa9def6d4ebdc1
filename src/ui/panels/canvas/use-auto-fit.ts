import { getViewportForBounds, useReactFlow, useViewportStore, type Viewport } from "@xyflow/react";
import { useEffect, useRef } from "react";
import type { NodeId } from "../../../plan/query";
import type { Box } from "../../controls/arrow-keys";
import { useView } from "../../state/hooks";
import { usePage } from "../../state/page";
export const SMALLEST_ZOOM = 0.15;
const READABLE_ZOOM = 0.72;
/** The zoom may go down to this if the whole graph then fits. */
const WHOLE_GRAPH_ZOOM = 0.55;
const MARGIN = 20;
const ANIMATION_MILLISECONDS = 160;

function boundsOf(boxes: Box[]): Box {
  const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
  const right = Math.max(...boxes.map((box) => box.x + box.width));
  const bottom = Math.max(...boxes.map((box) => box.y + box.height));
  return { x, y, width: right - x, height: bottom - y };
}

/** The viewport, moved no further than it takes to show the box. */
function revealing({ x, y, zoom }: Viewport, box: Box, width: number, height: number): Viewport {
  const shift = (start: number, length: number, space: number): number =>
    Math.max(MARGIN - start, Math.min(0, space - MARGIN - start - length));
  return {
    x: x + shift(box.x * zoom + x, box.width * zoom, width),
    y: y + shift(box.y * zoom + y, box.height * zoom, height),
    zoom,
  };
}

/**
 * Keeps the graph in view as it changes, until the user takes over by calling the function returned; from then on only
 * a newly selected node is brought into view. Asking for a fit hands control back.
 */
export function useAutoFit(boxes: Map<NodeId, Box>, target: NodeId | null): () => void {
  const { activity } = usePage();
  const { getViewport, setViewport, viewportInitialized } = useReactFlow();
  const width = useViewportStore((state) => state.width);
  const height = useViewportStore((state) => state.height);
  const fits = useView((view) => view.fits);
  const seen = useRef({ isManual: false, fits, target, frame: "", since: 0 });

  useEffect(() => {
    if (!viewportInitialized || width === 0 || boxes.size === 0) return;
    const before = seen.current;
    const bounds = boundsOf([...boxes.values()]);
    const frame = JSON.stringify([bounds, width, height]);
    const isAsked = fits !== before.fits;
    const isManual = before.isManual && !isAsked;
    seen.current = { isManual, fits, target, frame, since: before.since || performance.now() };
    const refits = isAsked || (!isManual && frame !== before.frame);
    if (!refits && target === before.target) return;
    const fitted = (least: number): Viewport => getViewportForBounds(bounds, width, height, least, 1, `${MARGIN}px`);
    const whole = fitted(SMALLEST_ZOOM);
    const framed = isAsked || whole.zoom >= WHOLE_GRAPH_ZOOM ? whole : fitted(READABLE_ZOOM);
    const base = refits ? framed : getViewport();
    const box = boxes.get(target ?? "");
    const isOpening = performance.now() - seen.current.since < 500;
    // Each frame of the animation repaints the whole canvas, which takes time from a long run.
    const isAnimated = !isOpening && !activity.isUnderLoad() && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    void setViewport(box ? revealing(base, box, width, height) : base, {
      duration: isAnimated ? ANIMATION_MILLISECONDS : 0,
      interpolate: "linear",
    });
  }, [activity, boxes, target, fits, width, height, viewportInitialized, getViewport, setViewport]);

  return () => {
    seen.current.isManual = true;
  };
}
