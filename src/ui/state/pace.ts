import { startTransition } from "react";
import type { RunState } from "../../runtime/protocol";
import type { Activity } from "./activity";
import type { Engine } from "./engine";
import type { DropQueue } from "./files/drop-queue";
import { watch } from "./watch";

const TICK_MILLISECONDS = 300;
/** The first tick of a drop comes this late, unless its first rows come sooner. */
const AFTER_DROP_MILLISECONDS = 500;
/** The last tick of a run comes this long after its final rows. */
const AFTER_RUN_MILLISECONDS = 40;
const STAGGER_MILLISECONDS = 80;

/**
 * The parts of the page, in the order in which a tick reaches them. Laid out together they would make one long task.
 */
const REGIONS = ["progress", "main", "form"] as const;
export type Region = (typeof REGIONS)[number];

export function hasRows({ tables }: RunState): boolean {
  return tables.some(({ state }) => state === "partial" || state === "final");
}

/**
 * Throttles rendering during a run, since every frame takes time from the workers. Whatever only reports on the run is
 * rendered on a shared tick, after the rows, in transitions that React cuts into short tasks.
 */
export class Pacer {
  readonly readers: Record<Region | "firstRows", Set<() => void>> = {
    progress: new Set(),
    main: new Set(),
    form: new Set(),
    firstRows: new Set(),
  };
  ticks = 0;
  private next: { at: number; timer: ReturnType<typeof setTimeout> } | null = null;

  constructor(
    engine: Engine,
    drops: DropQueue,
    private readonly activity: Activity,
  ) {
    let hadRows = false;
    watch(engine, "run", (run, before) => {
      hadRows &&= run.revision === before.revision || before.isDropPreview === true;
      if (!hadRows && run.state === "running" && hasRows(run)) this.drawFirstRows();
      hadRows ||= hasRows(run);
    });
    engine.subscribe(() => this.requestTick());
    drops.count.subscribe((now, before) =>
      now > 0 && before === 0 ? this.tickIn(AFTER_DROP_MILLISECONDS) : this.requestTick(),
    );
  }

  /** Calls `listener` on the next tick and every later one, until the function returned is called. */
  onEveryTick(listener: () => void): () => void {
    this.readers.progress.add(listener);
    this.requestTick();
    return () => this.readers.progress.delete(listener);
  }

  requestTick(): void {
    if (!this.activity.isIdle()) this.keepTicking();
    else if (!this.next || this.next.at > performance.now() + AFTER_RUN_MILLISECONDS)
      this.tickIn(AFTER_RUN_MILLISECONDS);
  }

  keepTicking(): void {
    if (!this.next) this.tickIn(TICK_MILLISECONDS);
  }

  private tickIn(milliseconds: number): void {
    clearTimeout(this.next?.timer);
    this.next = { at: performance.now() + milliseconds, timer: setTimeout(() => this.tick(), milliseconds) };
  }

  private tick(): void {
    this.next = null;
    this.ticks++;
    for (const [place, region] of REGIONS.entries()) {
      if (place === 0 || this.activity.isIdle()) this.notify(region);
      else setTimeout(() => this.notify(region), place * STAGGER_MILLISECONDS);
    }
  }

  private drawFirstRows(): void {
    this.notify("firstRows");
    this.tickIn(TICK_MILLISECONDS / 2);
  }

  private notify(group: Region | "firstRows"): void {
    startTransition(() => this.readers[group].forEach((check) => check()));
  }
}
