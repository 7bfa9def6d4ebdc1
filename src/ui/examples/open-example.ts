import { wrap } from "comlink";
import { create } from "zustand";
import { newDocument } from "../../document/document";
import type { DroppedFile } from "../../runtime/protocol";
import { toast } from "../common/toasts";
import { replaceDocument } from "../shell/open";
import { engine } from "../state/engine";
import type { DATA_SETS, DataSet } from "./data-sets";
import type { Example } from "./examples";

/** The example whose files are being made. */
export const useOpeningExample = create<Example | null>(() => null);

async function makeFiles(data: DataSet): Promise<DroppedFile[]> {
  const worker = new Worker(new URL("./data.worker.ts", import.meta.url), { type: "module" });
  const failure = new Promise<never>((_, reject) => {
    worker.addEventListener("error", () => reject(new Error("its data could not be made")));
  });
  try {
    return await Promise.race([wrap<typeof DATA_SETS>(worker)[data](), failure]);
  } finally {
    worker.terminate();
  }
}

export async function openExample(example: Example): Promise<void> {
  useOpeningExample.setState(example, true);
  const isLatest = (): boolean => useOpeningExample.getState() === example;
  try {
    const [files, { parseProgram }] = await Promise.all([makeFiles(example.data), import("../../code/parse")]);
    const parsed = parseProgram(`import glob\nimport polars as pl\n${example.code}`);
    if (!parsed.ok) throw new Error(parsed.error.message);
    if (isLatest()) await engine.addFiles(files, () => replaceDocument(newDocument(parsed.query, example.title)));
  } catch (error) {
    toast(`The example did not open: ${error instanceof Error ? error.message : String(error)}`, { tone: "error" });
  } finally {
    if (isLatest()) useOpeningExample.setState(null, true);
  }
}
