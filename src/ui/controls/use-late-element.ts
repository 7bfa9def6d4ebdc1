import { startTransition, useCallback, useState } from "react";

/** An element and its `ref`. It comes a task after it is added, so that measuring it does not make that task longer. */
export function useLateElement(): [HTMLElement | null, (element: HTMLElement | null) => void] {
  const [element, setElement] = useState<HTMLElement | null>(null);
  return [element, useCallback((added: HTMLElement | null) => startTransition(() => setElement(added)), [])];
}
