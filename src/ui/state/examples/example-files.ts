import { wrap } from "comlink";
import type { SessionFile } from "../session";
import type { DATA_SETS } from "./data-sets";
import { findExample } from "./examples";

/** An example's files, made in a worker. None for a name that this release does not know. */
export async function exampleFiles(name: string): Promise<SessionFile[]> {
  const example = findExample(name);
  if (!example) return [];
  const worker = new Worker(new URL("./data.worker.ts", import.meta.url), { type: "module" });
  const failure = new Promise<never>((_, reject) => {
    worker.addEventListener("error", () => reject(new Error("The example's data could not be made.")));
  });
  try {
    const files = await Promise.race([wrap<typeof DATA_SETS>(worker)[example.data](), failure]);
    return files.map((file) => ({ ...file, example: name }));
  } finally {
    worker.terminate();
  }
}
