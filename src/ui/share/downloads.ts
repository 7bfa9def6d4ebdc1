import { create } from "zustand";
import { toast } from "../common/toasts";
import { usePendingDrops } from "../files/add-files";
import { holdFiles } from "../state/held-files";
import type { HeldFile } from "../state/slot";
import { useWorkspace } from "../state/store";
import { type DownloadFault, downloadFile } from "./download";

const AT_ONCE = 4;

interface Downloads {
  /** Stops the downloads that are under way. */
  running: AbortController | null;
  /** By source. */
  faults: ReadonlyMap<string, DownloadFault>;
}

export const useDownloads = create<Downloads>(() => ({ running: null, faults: new Map() }));

useWorkspace.subscribe((now, before) => {
  if (now.slot === before.slot) return;
  useDownloads.getState().running?.abort();
  useDownloads.setState({ faults: new Map() });
});

/** Downloads for the open query. The user must have agreed to each origin, and to following redirects. */
export async function downloadSources(sources: string[], followsRedirects = false): Promise<void> {
  if (useDownloads.getState().running) return;
  const { slot } = useWorkspace.getState();
  const running = new AbortController();
  const faults = new Map([...useDownloads.getState().faults].filter(([source]) => !sources.includes(source)));
  const files: HeldFile[] = [];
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
  useDownloads.setState({ running, faults: new Map(faults) });
  usePendingDrops.setState((count) => count + 1);
  try {
    await Promise.all(Array.from({ length: AT_ONCE }, work));
    if (useWorkspace.getState().slot === slot && files.length > 0) await holdFiles(files);
    // Should the engine not take one, it is still missing, and must not be downloaded over and over.
    for (const { path } of files) faults.set(path, { message: "This file is not loaded." });
  } catch (error) {
    for (const path of sources) faults.set(path, { message: String(error) });
  } finally {
    useDownloads.setState({ running: null, ...(useWorkspace.getState().slot === slot && { faults }) });
    usePendingDrops.setState((count) => count - 1);
  }
}
