import { createContext, use, useLayoutEffect } from "react";

/** Marks the results as busy, and returns a function that undoes that. */
export const HoldBusy = createContext<(() => () => void) | null>(null);

/** Whether the latest edit's final rows have reached the screen. Until they do, older ones may still stand there. */
export const AreRowsDrawn = createContext(true);

/** Keeps the results busy while final rows are still on their way to the screen. */
export function useBusyWhile(waiting: boolean): void {
  const hold = use(HoldBusy);
  useLayoutEffect(() => (waiting ? hold?.() : undefined), [waiting, hold]);
}
