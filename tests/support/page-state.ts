import { expose } from "comlink";
import { expect, onTestFinished, vi } from "vitest";
import { EngineClient } from "../../src/runtime/client";
import { createPageState } from "../../src/ui/state/create-page";
import { addFiles } from "../../src/ui/state/files/add-files";
import type { Host } from "../../src/ui/state/page";
import { startEngine } from "./engine";

/** The page's client, with the real engine behind a message channel in place of its worker. */
async function startClient() {
  const { engine } = await startEngine({});
  const { port1, port2 } = new MessageChannel();
  expose(engine, port2);
  vi.stubGlobal("navigator", {});
  vi.stubGlobal("Worker", function () {
    return port1;
  });
  const client = new EngineClient();
  vi.unstubAllGlobals();
  onTestFinished(() => {
    engine.close();
    port1.close();
  });
  return client;
}

export function filesOf(contents: Record<string, string>) {
  return Object.entries(contents).map(([path, text]) => ({ path, blob: new Blob([text]) }));
}

/** A page's state with no browser, and ways to drive it and look at it. */
export async function startPage(host: Partial<Host> = {}) {
  const toasts: { message: string; run?: () => void }[] = [];
  const addresses: string[] = [];
  const page = createPageState(await startClient(), {
    isEmbedded: false,
    toast: (message, options) => toasts.push({ message, run: options?.action?.run }),
    focusedField: () => null,
    setAddress: (hash, key) => addresses.push(hash || key),
    loadGrid: async () => {},
    preloadPanels: () => {},
    takePlanFiles: async (files) => files,
    ...host,
  });
  const idle = () => expect.poll(page.activity.isIdle, { timeout: 30_000, interval: 5 }).toBe(true);
  return {
    ...page,
    page,
    toasts,
    addresses,
    drop: (contents: Record<string, string>) => addFiles(page, filesOf(contents)),
    kinds: () => page.workspace.query.nodes.map(({ step }) => step.kind),
    /** The final rows, each as its cells joined by commas. */
    rows: async () => {
      await idle();
      const [table] = page.engine.getState().run.tables;
      if (!table) return null;
      const range = { rowStart: 0, rowEnd: table.rowCount, columnStart: 0, columnEnd: table.schema.length };
      return (await page.engine.window(table.id, range))?.map((row) => row.join());
    },
  };
}
