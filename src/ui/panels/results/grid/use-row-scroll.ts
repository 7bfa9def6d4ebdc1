import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from "react";
import { type Size, useClientSize } from "../../../controls/use-client-size";

export const ROW_HEIGHT = 26;
/** Browsers cap an element's height, and lose whole pixels well before the cap. */
const MAX_CONTENT_HEIGHT = 4_000_000;

export interface RowScroll {
  /** The height that gives the scrollbar its length. */
  contentHeight: number;
  viewHeight: number;
  firstRow: number;
  endRow: number;
  /** How much of the first row is hidden under the header. */
  shift: number;
  pageRows: number;
  scrollToRow: (row: number, align: "nearest" | "start") => void;
}

/**
 * Keeps its own offset into the rows. Past the height that a browser allows, the scrollbar is scaled to that offset,
 * while the wheel and keys still move it by true pixels.
 */
export function useRowScroll(
  scroller: HTMLElement | null,
  initialSize: Size,
  rowCount: number,
  headerHeight: number,
): RowScroll {
  const viewHeight = useClientSize(scroller, initialSize).height;
  const [offset, setOffset] = useState(0);
  const latest = useRef({ offset: 0, scrollTop: 0 });

  const fullHeight = headerHeight + rowCount * ROW_HEIGHT;
  const contentHeight = Math.min(fullHeight, MAX_CONTENT_HEIGHT);
  const maxOffset = Math.max(0, fullHeight - viewHeight);
  const maxScrollTop = Math.max(0, contentHeight - viewHeight);
  const isScaled = fullHeight > contentHeight;
  const bodyHeight = Math.max(0, viewHeight - headerHeight);

  function moveTo(wanted: number): void {
    if (!scroller) return;
    const next = Math.max(0, Math.min(wanted, maxOffset));
    let top = next;
    if (isScaled && next > 0) {
      // The bar touches an end only when the rows do, so that dragging it there always moves them.
      const scaled = (next / maxOffset) * maxScrollTop;
      top = next === maxOffset ? maxScrollTop : Math.max(2, Math.min(scaled, maxScrollTop - 3));
    }
    scroller.scrollTo({ top });
    latest.current = { offset: next, scrollTop: scroller.scrollTop };
    setOffset(next);
  }

  const onScroll = useEffectEvent((scrollTop: number) => {
    if (scrollTop === latest.current.scrollTop) return;
    const atEnd = scrollTop >= maxScrollTop - 1;
    const next = atEnd ? maxOffset : Math.max(0, Math.round((scrollTop / maxScrollTop) * maxOffset));
    latest.current = { offset: next, scrollTop };
    setOffset(next);
  });

  const onWheel = useEffectEvent((event: WheelEvent) => {
    if (event.ctrlKey || event.shiftKey) return;
    event.preventDefault();
    const unit = [1, ROW_HEIGHT, bodyHeight][event.deltaMode];
    scroller?.scrollBy({ left: event.deltaX * unit });
    moveTo(latest.current.offset + event.deltaY * unit);
  });

  useEffect(() => {
    if (!scroller) return undefined;
    const listening = new AbortController();
    const { signal } = listening;
    scroller.addEventListener("scroll", () => onScroll(scroller.scrollTop), { signal, passive: true });
    if (isScaled) scroller.addEventListener("wheel", (event) => onWheel(event), { signal, passive: false });
    return () => listening.abort();
  }, [scroller, isScaled]);

  // More rows change the scale: the rows in view stay, and the bar moves.
  const rescale = useEffectEvent(() => latest.current.offset > 0 && moveTo(latest.current.offset));
  useLayoutEffect(() => void rescale(), [maxOffset]);

  const top = Math.min(offset, maxOffset);
  return {
    contentHeight,
    viewHeight,
    firstRow: Math.floor(top / ROW_HEIGHT),
    endRow: Math.min(rowCount, Math.ceil((top + bodyHeight) / ROW_HEIGHT)),
    shift: top % ROW_HEIGHT,
    pageRows: Math.max(1, Math.floor(bodyHeight / ROW_HEIGHT)),
    scrollToRow(row, align) {
      const rowTop = row * ROW_HEIGHT;
      const nearest = Math.min(rowTop, Math.max(latest.current.offset, rowTop + ROW_HEIGHT - bodyHeight));
      moveTo(align === "start" ? rowTop : nearest);
    },
  };
}
