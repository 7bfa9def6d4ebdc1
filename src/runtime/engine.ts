import type { NodeId, Query } from "../plan/query";
import { rowsOf } from "../table/batch";
import type { Value } from "../table/types";
import { Catalog } from "./files/catalog";
import { comparePaths, sourcesFor } from "./files/glob";
import { columnKeys, groupByColumns, haveMostlySameColumns } from "./files/grouping";
import { type IncomingFile, infoOf, Library, type StoredFile } from "./files/library";
import { glimpse } from "./glimpse";
import { sendingAsNews } from "./news";
import { Pool } from "./pool/pool";
import type {
  AddedFiles,
  Analysis,
  Answer,
  DownloadRequest,
  EngineApi,
  EngineEvent,
  Inspection,
  News,
  RunState,
  ShowOptions,
  Survey,
  WindowRange,
} from "./protocol";
import { HeldResults } from "./query/held";
import { type Part, QueryRun, type RunResult, type RunSetting } from "./query/run";
import { analysisOf, soundPlans } from "./query/snapshot";
import { ResultStore } from "./results";
import type { Rows } from "./rows";
import type { EngineSettings } from "./settings";
import { Showing } from "./showing";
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
  private readonly setting: Omit<RunSetting, "signal" | "held" | "options">;
  private readonly library: Library;
  private readonly store = new ResultStore();
  private readonly asks = new Map<number, AbortController>();
  private readonly staged = new Map<number, Promise<StoredFile[]>[]>();
  private readonly warming = new AbortController();
  private listener: ((event: EngineEvent) => void) | null = null;
  private showing: Showing | null = null;
  /** The first rows that the page already has, by table, and the query and target that gave them. */
  private glimpsed: { key: string; rows: Map<string, Rows> } | null = null;

  constructor(settings: EngineSettings) {
    const spawn = (): ReturnType<EngineSettings["spawn"]> => settings.spawn();
    const readers = new Pool({ spawn, size: settings.workers, cacheBytes: settings.cacheBytes, killsOnCancel: false });
    const computers = new Pool({ spawn, size: settings.workers, cacheBytes: 0, killsOnCancel: true });
    this.library = new Library(readers, settings.hasRealPaths);
    this.setting = { settings, readers, computers, catalog: new Catalog(this.library) };
  }

  listen(listener: (event: EngineEvent) => void): void {
    this.listener = listener;
  }

  sendNews(send: (news: News) => void): void {
    this.listen(sendingAsNews(send));
  }

  /** Starts the workers ahead of the first files, which cut it short. */
  warmUp(): void {
    this.setting.readers.warm();
    warmUp({ ...this.setting, signal: this.warming.signal }).catch(() => undefined);
  }

  async glimpse(files: IncomingFile[], query: Query, target: NodeId): Promise<RunState | null> {
    this.warming.abort();
    const setting = { ...this.setting, signal: new AbortController().signal, options: {} };
    const { run, rows } = await glimpse(query, target, await this.library.with(files), setting, this.store);
    this.glimpsed = { key: JSON.stringify([query, target]), rows };
    return run;
  }

  checkRoom(paths: string[]): void {
    this.library.checkRoom(paths);
  }

  async stageFiles(ticket: number, files: IncomingFile[]): Promise<void> {
    this.warming.abort();
    const batches = this.staged.get(ticket) ?? [];
    this.staged.set(ticket, [...batches, this.library.open(files)]);
    // A batch a worker, and one more, keeps them busy and leaves a query's tasks little to queue behind.
    await batches.at(-this.setting.readers.size);
  }

  async addFiles(files: IncomingFile[], ticket = 0): Promise<AddedFiles> {
    const staged = this.staged.get(ticket) ?? [];
    this.staged.delete(ticket);
    this.warming.abort();
    const added = await this.library.add(files, staged);
    this.announceFiles();
    return { files: added.map(infoOf), groups: this.groupsOf(added) };
  }

  removeFiles(paths: string[]): void {
    this.library.remove(paths);
    this.announceFiles();
  }

  changedFiles(): Promise<string[]> {
    return this.library.changed();
  }

  show(revision: number, query: Query, target: NodeId | null, options: ShowOptions = {}): void {
    this.showing?.cancel();
    const { glimpsed } = this;
    const previews =
      glimpsed && glimpsed.key === JSON.stringify([query, target]) ? glimpsed.rows : new Map<string, Rows>();
    this.glimpsed = null;
    this.showing = new Showing(
      { revision, query, target, previews },
      { ...this.setting, options },
      this.store,
      (event) => this.listener?.(event),
    );
    void this.showing.start();
  }

  inspect(parts?: string[]): Inspection | null {
    return this.showing?.inspect(parts) ?? null;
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
      this.asks.delete(ticket);
    }
  }

  async download(ticket: number, request: DownloadRequest, onProgress: (share: number) => void): Promise<Blob | null> {
    // Taken before any wait: rows never change, so holding them is all it takes to outlast an edit.
    const tables = request.tables.map(({ id, name }) => {
      const table = this.store.get(id);
      if (!table) throw new Error("The rows have just changed. Try again.");
      return { name, table };
    });
    const controller = new AbortController();
    this.asks.set(ticket, controller);
    try {
      const { downloadOf } = await import("./output/download");
      return await downloadOf(tables, request, controller.signal, onProgress);
    } catch (error) {
      if (controller.signal.aborted) return null;
      throw error;
    } finally {
      this.asks.delete(ticket);
    }
  }

  cancelAsk(ticket: number): void {
    this.asks.get(ticket)?.abort();
  }

  async survey(query: Query): Promise<Survey> {
    const snapshot = await this.quietRun(query).analyse(true);
    return { ...analysisOf(snapshot, 0), plans: soundPlans(snapshot, query) };
  }

  async rawLines(path: string, encoding: string, count: number, width?: number): Promise<string[]> {
    const file = this.library.get(path);
    if (!file) return [];
    const { id, source } = file;
    const lines = await this.setting.readers.attempt({
      weight: "urgent",
      call: ({ api }) => api.rawLines({ id, path, source }, encoding, count, width),
    });
    return lines.ok ? lines.value : [];
  }

  /** The query's whole result, for a host on the same thread. */
  run(query: Query, signal?: AbortSignal): Promise<RunResult> {
    return this.quietRun(query, signal).to(query.output ?? "");
  }

  /** Every plan of the query's output, without running it. */
  async explain(
    query: Query,
    options: ShowOptions,
  ): Promise<{ analysis: Analysis; inspection: Omit<Inspection, "revision"> | null }> {
    const run = this.quietRun(query, undefined, options);
    const analysis = analysisOf(await run.analyse(false), 0);
    const names = run.inspect(query.output ?? "", [])?.parts.map(({ name }) => name);
    return { analysis, inspection: run.inspect(query.output ?? "", names) };
  }

  close(): void {
    this.showing?.cancel();
    this.setting.readers.close();
    this.setting.computers.close();
  }

  private quietRun(query: Query, signal = new AbortController().signal, options: ShowOptions = {}): QueryRun {
    return new QueryRun(
      query,
      { ...this.setting, signal, options, held: this.showing?.held ?? new HeldResults() },
      null,
    );
  }

  private announceFiles(): void {
    this.listener?.({
      kind: "files",
      files: this.library.all.sort((a, b) => comparePaths(a.path, b.path)).map(infoOf),
    });
  }

  private groupsOf(added: StoredFile[]): AddedFiles["groups"] {
    const readable = added.flatMap((file) => {
      const { known } = this.library.study(file);
      const named = known?.ok ? known.value.profile.columns.filter(({ isDroppable }) => !isDroppable) : null;
      return named ? [{ path: file.path, columns: named.map(({ name }) => name) }] : [];
    });
    const scans = [...(this.showing?.snapshot?.scans ?? [])].map(([id, { report }]) => ({
      id,
      shapes: [...new Set(report.files.map(({ columns }) => columns))].map((columns) =>
        columnKeys(columns.map(({ ownName }) => ownName)),
      ),
    }));
    const known = this.library.all.filter(({ refusal }) => refusal === null).map(({ path }) => path);
    return groupByColumns(readable).map((group) => {
      const paths = group.map(({ path }) => path).sort(comparePaths);
      const own = new Set(paths);
      const keys = columnKeys(group[0].columns);
      return {
        paths,
        sources: sourcesFor(paths, paths.length > 1 ? known.filter((path) => !own.has(path)) : []),
        columns: [...new Set(group.flatMap(({ columns }) => columns))],
        fitsScan: scans.find(({ shapes }) => shapes.some((shape) => haveMostlySameColumns(shape, keys)))?.id ?? null,
      };
    });
  }
}
