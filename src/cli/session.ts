import { availableParallelism, totalmem } from "node:os";
import { Worker } from "node:worker_threads";
import { contentOf } from "../document/embedded";
import { isUrl } from "../document/saved";
import type { Problem } from "../plan/problem";
import type { NodeId } from "../plan/query";
import { Engine } from "../runtime/engine";
import type { Located } from "../runtime/files/sources";
import type { WorkerHandle } from "../runtime/pool/pool";
import type { ScanReport } from "../runtime/protocol";
import { DEFAULT_CACHE_BYTES } from "../runtime/settings";
import { withChoices, wordsToChoose } from "./choose";
import { endpointOf } from "./endpoint";
import { Failure, tell } from "./failure";
import { findFiles, type Found } from "./find-files";
import type { LoadedQuery } from "./load-query";
import { openSpillFile } from "./spill";
import { waysOn } from "./ways-on";

const WORKER_SCRIPT = "worker.js";
/** About what a worker takes before it holds any rows. */
const BYTES_PER_WORKER = 64 * 2 ** 20;
const OVER_BUDGET =
  "This step needs some rows in memory together, such as all those of one key, and they take more than --memory.";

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

/** The sources of each scan. */
export function sourcesOf({ query }: LoadedQuery): string[][] {
  return query.nodes.flatMap(({ step }) => (step.kind === "scan" ? [step.sources] : []));
}

export function refuseUrls(loaded: LoadedQuery): void {
  const url = sourcesOf(loaded).flat().find(isUrl);
  if (url === undefined) return;
  throw new Failure(`${url} is a web address, and floe fetches nothing. Download the file and name that instead.`);
}

/** The files on disk that the query's scans name or, if any are not there, those that it carries. */
async function filesFor(loaded: LoadedQuery): Promise<Pick<Found, "files"> & Partial<Found>> {
  const { data, output } = loaded;
  const found = await findFiles(sourcesOf(loaded), output);
  const readable = new Set(found.files.flatMap(({ path, refusal }) => (refusal ? [] : path)));
  const isAbsent = ({ paths, archives }: Located): boolean =>
    ![...paths, ...archives].some((path) => readable.has(path));
  const absent = [...found.located].find(([, located]) => isAbsent(located))?.[0];
  if (absent === undefined || !data?.length) return found;
  const sample = data.some(({ isSample }) => isSample) ? " It is only a sample: the first rows of the files." : "";
  tell("notice", `No file here matches ${absent}, so the data saved in the query is used.${sample}`);
  return { files: data.map((file) => ({ path: file.path, blob: contentOf(file) })) };
}

/** Gives `work` an engine that has the query's files, and says whether those are only a sample. */
export async function withEngine<Result>(
  loaded: LoadedQuery,
  work: (engine: Engine, hasDoubtfulInput: boolean) => Promise<Result>,
): Promise<Result> {
  const { files, located, readsOutput = false } = await filesFor(loaded);
  const limitBytes = totalmem() / 6;
  const { memoryBytes = limitBytes } = loaded;
  const overBudget = new Set<NodeId>();
  const workers = Math.min(16, availableParallelism(), Math.ceil(memoryBytes / BYTES_PER_WORKER));
  const engine = new Engine({
    spawn,
    workers,
    locations: located,
    previews: false,
    cacheBytes: Math.min(DEFAULT_CACHE_BYTES, memoryBytes / 4),
    memoryBytes,
    limitBytes,
    onOverBudget: (node) => {
      if (loaded.memoryBytes === undefined || overBudget.has(node)) return;
      overBudget.add(node);
      tell("notice", [loaded.placeOf(node), OVER_BUDGET].filter(Boolean).join(": "));
    },
    spill: openSpillFile,
  });
  try {
    engine.expect(loaded.query);
    const { groups } = await engine.addFiles(files);
    // A scan reads one format. Groups come in the order of the formats, so CSV wins if there is any.
    if (loaded.queryFor && groups.length > 0) loaded.query = loaded.queryFor(groups[0].format);
    loaded.query = await withChoices(engine, loaded.query, loaded.choices ?? []);
    const isSample = !located && loaded.data?.some((file) => file.isSample) === true;
    return await work(engine, isSample || readsOutput);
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
