import { expose } from "comlink";
import type { ScanOptions } from "../../src/formats/options";
import { openBlob } from "../../src/io/blob";
import type { Query } from "../../src/plan/query";
import { answerOf, Engine } from "../../src/runtime/engine";
import { analysisOf } from "../../src/runtime/query/snapshot";
import type { EngineSettings } from "../../src/runtime/settings";
import { PoolWorker } from "../../src/runtime/worker/pool-worker";

export type Files = Record<string, string | Uint8Array>;

/** A pool worker on this thread, behind a real message channel, so that data is copied and transferred as it would be. */
export function spawnInProcess(worker = new PoolWorker(openBlob)) {
  const { port1, port2 } = new MessageChannel();
  expose(worker, port2);
  return { endpoint: port1, terminate: () => port1.close(), onDeath: () => {} };
}

export async function startEngine(files: Files, settings: Partial<EngineSettings> = {}) {
  const defaults = {
    spawn: () => spawnInProcess(),
    workers: 2,
    previews: false,
    cacheBytes: 1 << 28,
    memoryBytes: 1 << 30,
  };
  const engine = new Engine({ ...defaults, ...settings });
  const added = await engine.addFiles(
    Object.entries(files).map(([path, content]) => ({ path, blob: new Blob([content]) })),
  );
  return { engine, added };
}

/** Runs the query's output node. With `infersFully`, the analysis covers every cell, as it does for an export. */
export async function runQuery(
  query: Query,
  files: Files,
  settings: Partial<EngineSettings> & { infersFully?: boolean } = {},
) {
  const { engine } = await startEngine(files, settings);
  try {
    const outcome = await engine.run(query);
    const analysis = settings.infersFully ? await engine.analyseFully(query) : analysisOf(outcome.snapshot, 0);
    if (outcome.state === "failed") return { tables: [], problem: outcome.problem, analysis };
    const tables = await Promise.all(outcome.parts.map((part) => answerOf(part, Infinity)));
    const problem = outcome.perFile ? null : tables[0].problem;
    return { tables: problem ? [] : tables, problem, analysis };
  } finally {
    engine.close();
  }
}

export function scanQuery(
  options: ScanOptions = {},
  mode: "oneTable" | "perFile" = "oneTable",
  sources = ["**/*"],
): Query {
  const step = { kind: "scan", sources, mode, options: { parseDates: true, ...options } } as const;
  return { nodes: [{ id: "scan", step, inputs: [] }], output: "scan" };
}
