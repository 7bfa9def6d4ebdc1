import { useVirtualizer } from "@tanstack/react-virtual";
import { type ReactElement, type ReactNode, useState } from "react";

interface VirtualListProps<Item> {
  /** Its accessible name. */
  label: string;
  items: Item[];
  /** The usual height of an item. Each is measured once drawn. */
  itemHeight: number;
  className: string;
  children: (item: Item, index: number) => ReactNode;
}

/** A scrolling list that draws only the items in view. */
export function VirtualList<Item>(props: VirtualListProps<Item>): ReactElement {
  const { label, items, itemHeight, className, children } = props;
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const virtualizer = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller,
    estimateSize: () => itemHeight,
    overscan: 4,
    useFlushSync: false,
  });
  const drawn = virtualizer.getVirtualItems();
  return (
    <div
      ref={setScroller}
      role="group"
      aria-label={label}
      tabIndex={0}
      className={className}
      style={{ overflow: "auto" }}
    >
      <div role="list" style={{ height: virtualizer.getTotalSize(), paddingTop: drawn[0]?.start }}>
        {drawn.map(({ index }) => (
          <div
            key={index}
            ref={virtualizer.measureElement}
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
