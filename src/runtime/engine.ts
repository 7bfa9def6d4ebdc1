import { DEFAULT_FORMAT, type OutputFormat } from "../formats/options";
import { FORMATS } from "../formats/registry";
import type { NodeId, Query } from "../plan/query";
import { rowsOf } from "../table/batch";
import type { Value } from "../table/types";
import { encodeDeltas } from "./deltas";
import { Catalog } from "./files/catalog";
import { comparePaths } from "./files/glob";
import { groupFiles } from "./files/grouping";
import { onLeadingFiles } from "./files/leading";
import { type IncomingFile, infoOf, FileRegistry, type StoredFile } from "./files/registry";
import { Pool } from "./pool/pool";
import type {
  AddedFiles,
  Analysis,
  Answer,
  DownloadRequest,
  EngineApi,
  EngineEvent,
  Inspection,
  Delta,
  RunState,
  ShowOptions,
  FullAnalysis,
  WindowRange,
} from "./protocol";
import { ResultCache } from "./query/result-cache";
import { type Part, QueryRun, type RunResult, type RunSetting } from "./query/run";
import { analysisOf, soundPlans } from "./query/snapshot";
import { SpillSpace } from "./query/spill";
import { ResultStore } from "./results";
import type { Rows } from "./rows";
import { QuerySession } from "./session";
import type { EngineSettings } from "./settings";
import { warmUp } from "./warm-up";

export async function answerOf({ name, result }: Pick<Part, "name" | "result">, maxRows: number): Promise<Answer> {
  if (!result?.ok) return { name, schema: [], rows: [], rowCount: 0, problem: result?.problem ?? null };
  const { schema, count } = result.value;
  return {
    name,
    schema,
    rows: (await result.value.slice(0, maxRows)).flatMap(rowsOf),
    rowCount: count,
    problem: null,
  };
}

/** The coordinator: it knows the files, plans each run for the pool, and holds the results. */
export class Engine implements EngineApi {
  private readonly setting: Omit<RunSetting, "signal" | "resultCache" | "options">;
  private readonly registry: FileRegistry;
  private readonly store = new ResultStore();
  private readonly asks = new Map<number, AbortController>();
  private readonly staged = new Map<number, Promise<StoredFile[]>[]>();
  private readonly warming = new AbortController();
  private listener: ((event: EngineEvent) => void) | null = null;
  private session: QuerySession | null = null;
  /** The last drop's preview, which the next session takes over if it has the same query and target. */
  private dropPreview: { key: string; rows: Map<string, Rows> } | null = null;

  constructor(settings: EngineSettings) {
    const spawn = (): ReturnType<EngineSettings["spawn"]> => settings.spawn();
    const readers = new Pool({ spawn, size: settings.workers, cacheBytes: settings.cacheBytes, killsOnCancel: false });
    const blockingWorkers = new Pool({ spawn, size: settings.workers, cacheBytes: 0, killsOnCancel: true });
    this.registry = new FileRegistry(readers, settings.locations ?? null);
    this.setting = {
      settings,
      readers,
      blockingWorkers,
      spillSpace: new SpillSpace(settings.spill),
      catalog: new Catalog(this.registry, { hasNotices: true }),
    };
  }

  listen(listener: (event: EngineEvent) => void): void {
    this.listener = listener;
  }

  sendDeltas(send: (delta: Delta) => void): void {
    this.listen(encodeDeltas(send));
  }

  /** Starts the workers and warms them up, until the first files come. */
  warmUp(): Promise<void> {
    this.setting.readers.warm();
    return warmUp({ ...this.setting, signal: this.warming.signal });
  }

  async previewDrop(files: IncomingFile[], query: Query, target: NodeId): Promise<RunState | null> {
    this.warming.abort();
    const registry = await this.registry.with(files);
    const leading = onLeadingFiles(query, (source) => registry.match(source));
    const runs: RunState[] = [];
    const session = new QuerySession(
      { revision: 0, query: leading, target, previews: new Map() },
      { ...this.setting, catalog: new Catalog(registry, { hasNotices: false }), options: {} },
      this.store,
      (event) => event.kind === "run" && runs.push(event.run),
    );
    await session.startPreviewOnly(target);
    this.dropPreview = { key: JSON.stringify([query, target]), rows: session.previews };
    return (
      runs.map((run) => ({ ...run, tables: run.tables.filter(({ state }) => state === "partial") })).at(-1) ?? null
    );
  }

  /** Says which query the next files are for. */
  expect(query: Query): void {
    this.registry.query = query;
  }

  checkFileLimit(paths: string[]): void {
    this.registry.checkFileLimit(paths);
  }

  async stageFiles(ticket: number, files: IncomingFile[]): Promise<void> {
    this.getReadyForFiles();
    const batches = this.staged.get(ticket) ?? [];
    this.staged.set(ticket, [...batches, this.registry.open(files)]);
    // One batch for each worker, plus one, keeps them busy without making a query's tasks wait long.
    await batches.at(-this.setting.readers.size);
  }

  async addFiles(files: IncomingFile[], ticket = 0): Promise<AddedFiles> {
    const staged = this.staged.get(ticket) ?? [];
    this.staged.delete(ticket);
    this.getReadyForFiles();
    const added = await this.registry.add(files, staged);
    this.announceFiles();
    return {
      files: added.map(infoOf),
      groups: groupFiles(added, this.registry, this.session?.snapshot?.scans ?? []),
    };
  }

  removeFiles(paths: string[]): void {
    this.registry.remove(paths);
    this.announceFiles();
  }

  changedFiles(): Promise<string[]> {
    return this.registry.changed();
  }

  show(revision: number, query: Query, target: NodeId | null, options: ShowOptions = {}): void {
    this.session?.cancel();
    this.expect(query);
    const kept = this.dropPreview;
    const previews = kept && kept.key === JSON.stringify([query, target]) ? kept.rows : new Map<string, Rows>();
    this.dropPreview = null;
    this.session = new QuerySession(
      { revision, query, target, previews },
      { ...this.setting, options },
      this.store,
      (event) => this.listener?.(event),
    );
    void this.session.start();
  }

  inspect(parts?: string[]): Inspection | null {
    return this.session?.inspect(parts) ?? null;
  }

  window(table: number, range: WindowRange): Promise<Value[][] | null> {
    return this.store.window(table, range);
  }

  async ask(ticket: number, query: Query, maxRows: number): Promise<Answer[] | null> {
    const controller = new AbortController();
    this.asks.set(ticket, controller);
    try {
      const outcome = await this.run(query, controller.signal);
      const parts =
        outcome.state === "ran"
          ? outcome.parts
          : [{ name: "result", result: { ok: false as const, problem: outcome.problem } }];
      return await Promise.all(parts.map((part) => answerOf(part, maxRows)));
    } catch (error) {
      if (controller.signal.aborted) return null;
      throw error;
    } finally {
      controller.abort();
      this.asks.delete(ticket);
    }
  }

  async download(ticket: number, request: DownloadRequest, onProgress: (share: number) => void): Promise<Blob | null> {
    // Rows never change, so taking them before the first wait lets the download survive an edit.
    const tables = request.tables.map(({ id, name }) => {
      const table = this.store.get(id);
      if (!table) throw new Error("The rows have just changed. Try again.");
      return { name, table };
    });
    const releases = tables.map(({ table }) => table.hold());
    const controller = new AbortController();
    this.asks.set(ticket, controller);
    try {
      const { downloadOf } = await import("./output/download");
      return await downloadOf(tables, request, controller.signal, onProgress);
    } catch (error) {
      if (controller.signal.aborted) return null;
      throw error;
    } finally {
      for (const release of releases) release();
      this.asks.delete(ticket);
    }
  }

  async writeResult(query: Query, format: OutputFormat): Promise<Blob> {
    const controller = new AbortController();
    const outcome = await this.run(query, controller.signal);
    const result = outcome.state === "ran" ? outcome.parts[0].result : null;
    if (!result?.ok) throw new Error((outcome.state === "failed" ? outcome : result)?.problem.message);
    const { downloadOf } = await import("./output/download");
    return downloadOf(
      [{ name: "result", table: result.value }],
      { format, isArchive: false },
      controller.signal,
      () => undefined,
    ).finally(() => controller.abort());
  }

  cancelAsk(ticket: number): void {
    this.asks.get(ticket)?.abort();
  }

  async analyseFully(query: Query): Promise<FullAnalysis> {
    const snapshot = await this.quietRun(query).analyse(true);
    return { ...analysisOf(snapshot, 0), plans: soundPlans(snapshot, query) };
  }

  async rawLines(path: string, encoding: string, count: number, width?: number): Promise<string[]> {
    const file = this.registry.get(path);
    if (!file) return [];
    const { id, source } = file;
    const lines = await this.setting.readers.attempt({
      weight: "urgent",
      call: ({ api }) => api.rawLines({ id, path, source }, encoding, count, width),
    });
    return lines.ok ? lines.value : [];
  }

  /** The query's whole result, for a host on the same thread. Its scratch files go when `signal` aborts. */
  run(query: Query, signal?: AbortSignal): Promise<RunResult> {
    return this.quietRun(query, signal).to(query.output ?? "");
  }

  /** Every plan of the query's output. It is run only if asked, and the plans then have their costs. */
  async explain(
    query: Query,
    options: ShowOptions,
    runs = false,
  ): Promise<{ analysis: Analysis; inspection: Omit<Inspection, "revision"> | null }> {
    const run = this.quietRun(query, undefined, options);
    if (runs) await run.to(query.output ?? "");
    const analysis = analysisOf(await run.analyse(false), 0);
    const names = run.inspect(query.output ?? "", [])?.parts.map(({ name }) => name);
    return { analysis, inspection: run.inspect(query.output ?? "", names) };
  }

  close(): void {
    this.session?.cancel();
    this.setting.readers.close();
    this.setting.blockingWorkers.close();
    this.setting.spillSpace.close();
  }

  /** The code for notices is fetched while the first files are opened. */
  private getReadyForFiles(): void {
    this.warming.abort();
    // A fetch that fails here fails again where it is needed, and is reported there.
    void FORMATS[DEFAULT_FORMAT].loadNotices().catch(() => undefined);
  }

  private quietRun(query: Query, signal = new AbortController().signal, options: ShowOptions = {}): QueryRun {
    return new QueryRun(
      query,
      { ...this.setting, signal, options, resultCache: this.session?.resultCache ?? new ResultCache() },
      null,
    );
  }

  private announceFiles(): void {
    this.listener?.({
      kind: "files",
      files: this.registry.all.sort((a, b) => comparePaths(a.path, b.path)).map(infoOf),
    });
  }
}
