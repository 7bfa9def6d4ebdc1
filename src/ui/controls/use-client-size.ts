import { useLayoutEffect, useState } from "react";

export interface Size {
  width: number;
  height: number;
}

/** An element's size within its borders and scrollbars; `expected`, or else zero, until it is mounted. */
export function useClientSize(element: HTMLElement | null, expected?: Size): Size {
  const [width, setWidth] = useState(expected?.width ?? 0);
  const [height, setHeight] = useState(expected?.height ?? 0);
  useLayoutEffect(() => {
    if (!element) return undefined;
    const measure = (): void => {
      setWidth(element.clientWidth);
      setHeight(element.clientHeight);
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return { width, height };
}
