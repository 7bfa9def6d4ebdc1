import { useVirtualizer } from "@tanstack/react-virtual";
import type { ReactElement, ReactNode } from "react";
import { useLateElement } from "./use-late-element";

interface VirtualListProps<Item> {
  /** Its accessible name. */
  label: string;
  items: Item[];
  /** The usual height of an item. Each is measured once drawn. */
  itemHeight: number;
  className: string;
  children: (item: Item, index: number) => ReactNode;
}

/** A list this short is drawn whole, which is cheaper than measuring it. */
const MOST_DRAWN_WHOLE = 24;

/** A scrolling list that draws only the items in view. */
export function VirtualList<Item>(props: VirtualListProps<Item>): ReactElement {
  const { label, items, itemHeight, className, children } = props;
  const [scroller, attach] = useLateElement();
  const isLong = items.length > MOST_DRAWN_WHOLE;
  const virtualizer = useVirtualizer({
    enabled: isLong,
    count: items.length,
    getScrollElement: () => scroller,
    estimateSize: () => itemHeight,
    initialRect: { width: 0, height: MOST_DRAWN_WHOLE * itemHeight },
    overscan: 4,
    useFlushSync: false,
  });
  const inView = virtualizer.getVirtualItems();
  const drawn = isLong ? inView.map(({ index }) => index) : [...items.keys()];
  return (
    <div
      ref={isLong ? attach : undefined}
      role="group"
      aria-label={label}
      tabIndex={0}
      className={className}
      style={{ overflow: "auto" }}
    >
      <div
        role="list"
        style={isLong ? { height: virtualizer.getTotalSize(), paddingTop: inView[0]?.start } : undefined}
      >
        {drawn.map((index) => (
          <div
            key={index}
            ref={isLong && scroller ? virtualizer.measureElement : undefined}
            role="listitem"
            aria-setsize={items.length}
            aria-posinset={index + 1}
            data-index={index}
          >
            {children(items[index], index)}
          </div>
        ))}
      </div>
    </div>
  );
}
