import { isSettled } from "../../runtime/client";
import { usePendingDrops } from "../files/add-files";
import { engine } from "../state/engine";

let lastActivity = performance.now();
engine.subscribe(() => void (lastActivity = performance.now()));

const POLL_MILLISECONDS = 50;

/** Waits until no drop or run has been under way for so long, and the page has nothing else to do. */
export async function whenQuiet(milliseconds: number): Promise<void> {
  for (;;) {
    if (!isSettled(engine.getState()) || usePendingDrops.getState() > 0) lastActivity = performance.now();
    const left = lastActivity + milliseconds - performance.now();
    if (left <= 0) break;
    await new Promise((resolve) => setTimeout(resolve, Math.max(left, POLL_MILLISECONDS)));
  }
  if ("requestIdleCallback" in window) await new Promise((resolve) => requestIdleCallback(resolve, { timeout: 200 }));
}
