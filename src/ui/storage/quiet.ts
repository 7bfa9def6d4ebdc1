import { engine } from "../state/engine";
import { isAtRest } from "../state/pace";

let lastActivity = performance.now();
engine.subscribe(() => void (lastActivity = performance.now()));

const POLL_MILLISECONDS = 50;

/** Waits until no drop or run has been under way for so long, and the page has nothing else to do. */
export async function whenQuiet(milliseconds: number): Promise<void> {
  for (;;) {
    if (!isAtRest()) lastActivity = performance.now();
    const left = lastActivity + milliseconds - performance.now();
    if (left <= 0) break;
    await new Promise((resolve) => setTimeout(resolve, Math.max(left, POLL_MILLISECONDS)));
  }
  if ("requestIdleCallback" in window) await new Promise((resolve) => requestIdleCallback(resolve, { timeout: 200 }));
}
