import {
  type PointerEvent,
  type ReactElement,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { Callout } from "../../controls/Callout";
import { Drawing, type DrawingProps } from "./Drawing";
import { ExportMenu, type Texts } from "./ExportMenu";
import type { Layout } from "./layout";
import { PlanText } from "./PlanText";

interface PaneProps extends Omit<DrawingProps, "ref" | "layout"> {
  subtitle?: string;
  layout: Layout | null;
  /** Shown in place of the drawing. */
  text?: string;
  /** The text of the plan beside it, for marking differences. */
  otherText?: string;
  texts: Texts;
  onZoom: (factor: number) => void;
  /** More buttons for its heading. */
  children: ReactNode;
}

const CLICK_SLACK = 4;

function reveal(scroller: HTMLElement, selector: string): void {
  const box = scroller.querySelector(selector)?.getBoundingClientRect();
  if (!box) return;
  const view = scroller.getBoundingClientRect();
  const shift = (before: number, past: number): number => (before < 0 ? before - 16 : past > 0 ? past + 16 : 0);
  scroller.scrollBy(
    shift(box.left - view.left, box.right - view.right),
    shift(box.top - view.top, box.bottom - view.bottom),
  );
}

/** One plan, which scrolls and can be dragged about. */
export function Pane(props: PaneProps): ReactElement {
  const { title, subtitle, layout, text, otherText, texts, zoom, highlight, onSelect, onZoom, children } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const [drawing, setDrawing] = useState<SVGSVGElement | null>(null);
  const dragged = useRef<number | null>(null);
  const lastZoom = useRef(zoom);
  const linked = [...highlight.linked].join();

  useLayoutEffect(() => {
    const view = scroller.current;
    if (!view) return;
    // The middle of the top edge stays where it is.
    const growth = zoom / lastZoom.current;
    lastZoom.current = zoom;
    view.scrollTo((view.scrollLeft + view.clientWidth / 2) * growth - view.clientWidth / 2, view.scrollTop * growth);
  }, [zoom]);
  useEffect(() => {
    if (!scroller.current) return;
    reveal(scroller.current, ".plan-node");
    reveal(scroller.current, "[data-change]");
  }, [title, layout?.width, layout?.height]);
  useEffect(() => {
    if (scroller.current) reveal(scroller.current, "[data-linked], [aria-pressed=true]");
  }, [linked, highlight.selected]);

  const onWheel = useEffectEvent((event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    onZoom(Math.exp(-Math.max(-25, Math.min(25, event.deltaY)) / 150));
  });
  useEffect(() => {
    // React's own wheel listener is passive, and could not keep the browser from zooming the page.
    const listening = new AbortController();
    scroller.current?.addEventListener("wheel", (event) => onWheel(event), {
      passive: false,
      signal: listening.signal,
    });
    return () => listening.abort();
  }, []);

  function onPointerDown(event: PointerEvent<HTMLDivElement>): void {
    const { target, currentTarget, nativeEvent, button } = event;
    const isOnScrollbar =
      target === currentTarget &&
      (nativeEvent.offsetX >= currentTarget.clientWidth || nativeEvent.offsetY >= currentTarget.clientHeight);
    if (button !== 0 || isOnScrollbar || !(target instanceof Element) || target.closest(".plan-node, pre")) return;
    dragged.current = 0;
    currentTarget.setPointerCapture(event.pointerId);
  }

  function onPointerMove({ currentTarget, movementX, movementY, pointerType }: PointerEvent<HTMLDivElement>): void {
    if (dragged.current === null || pointerType === "touch") return;
    dragged.current += Math.abs(movementX) + Math.abs(movementY);
    currentTarget.scrollBy(-movementX, -movementY);
  }

  return (
    <section className="vstack plan-pane" aria-label={title}>
      <div className="hstack plan-pane-head">
        <h2 className="truncate">{title}</h2>
        <span className="muted truncate figures">{subtitle}</span>
        {children}
        <ExportMenu title={title} drawing={drawing} texts={texts} />
      </div>
      <div
        ref={scroller}
        className="fill plan-scroller"
        tabIndex={text === undefined ? undefined : 0}
        onPointerDown={onPointerDown}
        onPointerMove={onPointerMove}
        onPointerUp={() => dragged.current !== null && dragged.current < CLICK_SLACK && onSelect(null)}
        onLostPointerCapture={() => (dragged.current = null)}
      >
        {text !== undefined ? (
          <PlanText text={text} other={otherText ?? text} />
        ) : layout ? (
          <Drawing {...props} ref={setDrawing} layout={layout} />
        ) : (
          <Callout tone="warning">
            This plan has too many nodes and edges to draw. It can still be exported as DOT.
          </Callout>
        )}
      </div>
    </section>
  );
}
