import { isSettled } from "../../runtime/client";
import type { Engine } from "./engine";
import type { DropQueue } from "./files/drop-queue";

const POLL_MILLISECONDS = 50;

/** Whether a drop or a run is under way. Work that can wait asks, so as to leave the cores to the workers. */
export class Activity {
  private lastActive = performance.now();

  constructor(
    private readonly engine: Engine,
    private readonly drops: DropQueue,
  ) {
    engine.subscribe(() => void (this.lastActive = performance.now()));
  }

  readonly isIdle = (): boolean => isSettled(this.engine.getState()) && !this.drops.isPending();

  /** True during a drop, or a run that has gone on for more than a moment. A quick run is neither this nor idle. */
  readonly isUnderLoad = (): boolean => this.engine.getState().run.state === "running" || this.drops.isPending();

  /** Calls `listener` whenever either may have changed, until the function returned is called. */
  readonly subscribe = (listener: () => void): (() => void) => {
    const stops = [this.engine.subscribe(listener), this.drops.count.subscribe(listener)];
    return () => stops.forEach((stop) => stop());
  };

  /** Waits until the page has been idle for this long, and the browser has nothing else to do. */
  async idleFor(milliseconds: number): Promise<void> {
    for (;;) {
      if (!this.isIdle()) this.lastActive = performance.now();
      const left = this.lastActive + milliseconds - performance.now();
      if (left <= 0) break;
      await new Promise((resolve) => setTimeout(resolve, Math.max(left, POLL_MILLISECONDS)));
    }
    if ("requestIdleCallback" in globalThis) await new Promise((done) => requestIdleCallback(done, { timeout: 200 }));
  }
}
