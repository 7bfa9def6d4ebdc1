import { createStore } from "zustand";
import { toast } from "../../controls/toasts";
import { type PageState, perPage } from "../../state/page";
import type { SessionFile } from "../../state/session";
import { watch } from "../../state/watch";
import { type DownloadFault, downloadFile } from "./fetch-file";

const AT_ONCE = 4;

interface Downloads {
  /** Stops the downloads that are under way. */
  running: AbortController | null;
  /** By source. */
  faults: ReadonlyMap<string, DownloadFault>;
}

export const downloadsOf = perPage(({ workspace }) => {
  const store = createStore<Downloads>(() => ({ running: null, faults: new Map() }));
  watch(workspace, "session", () => {
    store.getState().running?.abort();
    store.setState({ faults: new Map() });
  });
  return store;
});

/** Downloads for the open query. The user must have agreed to each origin, and to following redirects. */
export async function downloadSources(page: PageState, sources: string[], followsRedirects = false): Promise<void> {
  const downloads = downloadsOf(page);
  if (downloads.getState().running) return;
  const { session } = page.workspace;
  const running = new AbortController();
  const faults = new Map([...downloads.getState().faults].filter(([source]) => !sources.includes(source)));
  const files: SessionFile[] = [];
  const waiting = sources.values();
  const work = async (): Promise<void> => {
    for (const path of waiting) {
      const url = new URL(path);
      const outcome = await downloadFile(url, followsRedirects, running.signal);
      if ("message" in outcome) faults.set(path, outcome);
      else {
        files.push({ path, blob: outcome.blob });
        if (outcome.host !== url.host) toast(`The file from ${url.host} came from ${outcome.host}.`);
      }
    }
  };
  downloads.setState({ running, faults: new Map(faults) });
  await page.drops.track(async () => {
    try {
      await Promise.all(Array.from({ length: AT_ONCE }, work));
      if (page.workspace.session === session && files.length > 0) await page.files.add(files);
      // If the engine refuses a file it stays missing. Marking it as failed keeps it from being downloaded over and
      // over.
      for (const { path } of files) faults.set(path, { message: "This file is not loaded." });
    } catch (error) {
      for (const path of sources) faults.set(path, { message: String(error) });
    } finally {
      downloads.setState({ running: null, ...(page.workspace.session === session && { faults }) });
    }
  });
}
