import { startTransition, useCallback, useState } from "react";

/**
 * An element and its `ref` callback. The element is set in a later task, so that measuring it does not lengthen the
 * render that added it.
 */
export function useLateElement(): [HTMLElement | null, (element: HTMLElement | null) => void] {
  const [element, setElement] = useState<HTMLElement | null>(null);
  return [element, useCallback((added: HTMLElement | null) => startTransition(() => setElement(added)), [])];
}
