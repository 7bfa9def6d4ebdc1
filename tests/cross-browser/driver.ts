/** What the checks need of a browser. Playwright drives only its own builds of these two, which not every machine can get. */
export interface Tab {
  goto(address: string): Promise<unknown>;
  reload(): Promise<unknown>;
  /** Runs an expression in the page, and waits for its result. */
  evaluate(source: string): Promise<unknown>;
  click(x: number, y: number): Promise<unknown>;
  /** A line feed is Enter. */
  type(text: string): Promise<unknown>;
  upload(selector: string, paths: string[]): Promise<void>;
  /** Gives a way to look for the next file that the page saves. */
  watchDownloads(): Promise<() => Promise<{ name: string; bytes: Buffer } | undefined>>;
  close(): Promise<void>;
}

export interface Driver {
  /** A tab with storage of its own. */
  open(): Promise<Tab>;
  close(): Promise<void>;
}

/** Waits for `look` to give something other than null, undefined or false. */
export async function until<Found>(what: string, look: () => Promise<Found>): Promise<NonNullable<Found>> {
  const end = Date.now() + 60_000;
  for (;;) {
    const found = await look();
    if (found !== null && found !== undefined && found !== false) return found;
    if (Date.now() > end) throw new Error(`Waited in vain for ${what}.`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}
