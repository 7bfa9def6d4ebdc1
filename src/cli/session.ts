import { availableParallelism, totalmem } from "node:os";
import { Worker } from "node:worker_threads";
import type { Problem } from "../plan/problem";
import type { Query } from "../plan/query";
import { Engine } from "../runtime/engine";
import type { WorkerHandle } from "../runtime/pool/pool";
import type { ScanReport } from "../runtime/protocol";
import { DEFAULT_CACHE_BYTES } from "../runtime/settings";
import { endpointOf } from "./endpoint";
import { tell } from "./failure";
import { findFiles } from "./find-files";
import type { LoadedQuery } from "./load-query";

const WORKER_SCRIPT = "worker.js";

function spawn(): WorkerHandle {
  const worker = new Worker(new URL(WORKER_SCRIPT, import.meta.url));
  return {
    endpoint: endpointOf(worker),
    terminate: () => void worker.terminate(),
    onDeath: (listener) => {
      worker.on("error", (error) => listener(error.message));
      worker.on("exit", (code) => listener(`it exited with ${code}`));
    },
  };
}

/** Gives `work` an engine that has the files on disk that the query's scans name. */
export async function withEngine<Result>(query: Query, work: (engine: Engine) => Promise<Result>): Promise<Result> {
  const workers = Math.min(16, availableParallelism());
  const engine = new Engine({
    spawn,
    workers,
    hasRealPaths: true,
    previews: false,
    cacheBytes: DEFAULT_CACHE_BYTES,
    memoryBytes: totalmem() / 6,
  });
  try {
    const sources = query.nodes.flatMap(({ step }) => (step.kind === "scan" ? step.sources : []));
    const files = new Map(sources.flatMap(findFiles).map((file) => [file.path, file]));
    await engine.addFiles([...files.values()]);
    return await work(engine);
  } finally {
    engine.close();
  }
}

export function tellNotices(reports: ScanReport[]): void {
  for (const message of new Set(reports.flatMap(({ notices }) => notices.map((notice) => notice.message))))
    tell("notice", message);
}

/** A file's fault names its own place; any other gets its step's. */
export function describeProblem({ kind, message, node, path }: Problem, loaded: LoadedQuery): string {
  if (kind === "file") return message;
  const place = node === undefined ? "" : loaded.placeOf(node);
  const file = path === undefined || message.includes(path) ? "" : path;
  return [file, place, message].filter(Boolean).join(": ");
}
