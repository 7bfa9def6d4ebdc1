import { createStore } from "zustand";

/** Keeps drops in the order that they were made, and behind any query that is being opened. */
export class DropQueue {
  /** Counts drops from their first moment, before the engine hears of them, until their files have a scan. */
  readonly count = createStore<number>(() => 0);
  /** How many files have been found so far in dropped folders that are still being listed. */
  readonly found = createStore<number>(() => 0);
  private lastOpening: Promise<void> = Promise.resolve();
  private lastDrop: Promise<void> = Promise.resolve();

  readonly isPending = (): boolean => this.count.getState() > 0;

  /** Shows the page as busy while `work` runs. */
  async track(work: () => Promise<void>): Promise<void> {
    this.count.setState((count) => count + 1);
    try {
      await work();
    } finally {
      this.count.setState((count) => count - 1);
    }
  }

  /** Opens a query after those that are being opened. Later drops wait for it. `open` must not fail. */
  queueOpening(open: () => Promise<void>): Promise<void> {
    return this.track(() => (this.lastOpening = this.lastOpening.then(open)));
  }

  /** Starts `add` at once. It must wait for `turn` before it changes anything, and must not fail. */
  queueDrop(add: (turn: Promise<unknown>) => Promise<void>): Promise<void> {
    const turn = Promise.all([this.lastOpening, this.lastDrop]);
    return (this.lastDrop = this.track(() => add(turn)));
  }
}
