import { availableParallelism, totalmem } from "node:os";
import { Worker } from "node:worker_threads";
import { contentOf } from "../document/embedded";
import { isUrl } from "../document/saved";
import type { Problem } from "../plan/problem";
import { Engine } from "../runtime/engine";
import type { IncomingFile } from "../runtime/files/registry";
import type { WorkerHandle } from "../runtime/pool/pool";
import type { ScanReport } from "../runtime/protocol";
import { DEFAULT_CACHE_BYTES } from "../runtime/settings";
import { withChoices, wordsToChoose } from "./choose";
import { endpointOf } from "./endpoint";
import { Failure, tell } from "./failure";
import { findFiles } from "./find-files";
import type { LoadedQuery } from "./load-query";
import { waysOn } from "./ways-on";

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

export function refuseUrls({ query }: LoadedQuery): void {
  const url = query.nodes.flatMap(({ step }) => (step.kind === "scan" ? step.sources : [])).find(isUrl);
  if (url === undefined) return;
  throw new Failure(`${url} is a web address, and floe fetches nothing. Download the file and name that instead.`);
}

/** The files on disk that the query's scans name or, if any are not there, those that it carries. */
function filesFor({ query, data }: LoadedQuery): { files: IncomingFile[]; isOnDisk: boolean } {
  const sources = query.nodes.flatMap(({ step }) => (step.kind === "scan" ? step.sources : []));
  const found = sources.map(findFiles);
  const absent = sources.find((_, index) => found[index].length === 0);
  if (absent === undefined || !data?.length) {
    return { files: [...new Map(found.flat().map((file) => [file.path, file])).values()], isOnDisk: true };
  }
  const sample = data.some(({ isSample }) => isSample) ? " It is only a sample: the first rows of the files." : "";
  tell("notice", `No file here matches ${absent}, so the data saved in the query is used.${sample}`);
  return { files: data.map((file) => ({ path: file.path, blob: contentOf(file) })), isOnDisk: false };
}

/** Gives `work` an engine that has the query's files, and says whether those are only a sample. */
export async function withEngine<Result>(
  loaded: LoadedQuery,
  work: (engine: Engine, isSample: boolean) => Promise<Result>,
): Promise<Result> {
  const { files, isOnDisk } = filesFor(loaded);
  const workers = Math.min(16, availableParallelism());
  const engine = new Engine({
    spawn,
    workers,
    hasRealPaths: isOnDisk,
    previews: false,
    cacheBytes: DEFAULT_CACHE_BYTES,
    memoryBytes: totalmem() / 6,
  });
  try {
    engine.expect(loaded.query);
    const { groups } = await engine.addFiles(files);
    // A scan reads one format. Groups come in the order of the formats, so CSV wins if there is any.
    if (loaded.queryFor && groups.length > 0) loaded.query = loaded.queryFor(groups[0].format);
    loaded.query = await withChoices(engine, loaded.query, loaded.choices ?? []);
    return await work(engine, !isOnDisk && loaded.data?.some(({ isSample }) => isSample) === true);
  } finally {
    engine.close();
  }
}

export function tellNotices(reports: ScanReport[]): void {
  const notices = reports.flatMap((report) => report.notices);
  const offered = notices.flatMap(({ remedies }) => remedies);
  const lines = notices.map(
    ({ id, message, remedies }) => message + waysOn(remedies, (remedy) => wordsToChoose(remedy, id, offered)),
  );
  for (const line of new Set(lines)) tell("notice", line);
}

/** A file's fault names its own place; any other gets its step's. */
export function describeProblem({ kind, message, node, path, remedies }: Problem, loaded: LoadedQuery): string {
  if (kind === "file") return message + waysOn(remedies);
  const place = node === undefined ? "" : loaded.placeOf(node);
  const file = path === undefined || message.includes(path) ? "" : path;
  return [file, place, message].filter(Boolean).join(": ");
}
