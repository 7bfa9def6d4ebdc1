import { proxy, type Remote, wrap } from "comlink";
import { formatByExtension, type OutputFormat } from "../formats/options";
import type { NodeId, Query } from "../plan/query";
import { scanOfDrop } from "../plan/scan-step";
import type { Value } from "../table/types";
import { decodeDeltas } from "./deltas";
import { filesToPreview, likelyFirstFile } from "./files/leading";
import { startCoordinator } from "./pool/web-workers";
import type {
  AddedFiles,
  Analysis,
  Answer,
  DownloadRequest,
  DroppedFile,
  EngineApi,
  EngineEvent,
  FileInfo,
  FileProgress,
  Inspection,
  RunState,
  ShowOptions,
  FullAnalysis,
  WindowRange,
} from "./protocol";
import { tileRange } from "./protocol";
import { isSameData, keepUnchanged } from "./same-data";
import { yieldIfBusy } from "./yield";

export interface EngineState {
  files: FileInfo[];
  /** Dropped files are still being opened. */
  adding: boolean;
  /** How far that is, for a drop of many. */
  opening: { done: number; total: number } | null;
  /** Counts calls to `show`. An analysis or run with a lower revision is stale. */
  revision: number;
  analysis: Analysis;
  run: RunState;
  progress: ReadonlyMap<string, FileProgress>;
  /** Set if the engine's own worker is lost; only a reload helps. */
  crash: string | null;
}

const FILES_A_MESSAGE = 32;
const FILES_A_REPORT = 8 * FILES_A_MESSAGE;
/** A smaller drop has its final rows about as soon as it would have a preview. */
const LARGE_DROP = { files: 16, bytes: 4 * 1024 * 1024 };

/**
 * The page waits for the disk when a file's size is first needed, as it is to hand the file to a worker. Asking ahead
 * spreads thousands of such waits over short tasks.
 */
async function measured(files: DroppedFile[]): Promise<DroppedFile[]> {
  for (const { blob } of files) {
    // oxlint-disable-next-line typescript/no-meaningless-void-operator -- the browser remembers the answer
    void blob.size;
    await yieldIfBusy();
  }
  return files;
}

const IDLE: EngineState = {
  files: [],
  adding: false,
  opening: null,
  revision: 0,
  analysis: { revision: 0, nodes: {}, scans: {} },
  run: {
    revision: 0,
    target: null,
    state: "idle",
    perFile: false,
    tables: [],
    problem: null,
    rowCounts: {},
    seconds: 0,
    workers: 0,
  },
  progress: new Map(),
  crash: null,
};

/** The page's handle on the engine: a store of its latest state, and calls that go to the coordinator worker. */
export class EngineClient {
  private readonly engine: Remote<EngineApi>;
  private readonly listeners = new Set<() => void>();
  private state = IDLE;
  private shown: { query: Query; target: NodeId | null; options: ShowOptions } | null = null;
  private analysedFiles = IDLE.files;
  private progressRevision = 0;
  private drops = 0;
  private lastAdding: Promise<unknown> = Promise.resolve();
  private tickets = 0;
  private lastRun = IDLE.run;
  private firstTile: { table: number; range: WindowRange; rows: Promise<Value[][] | null> } | null = null;
  private previewing: Promise<void> | null = null;

  constructor() {
    const worker = startCoordinator(
      (name) => new Worker(new URL("./engine.worker.ts", import.meta.url), { type: "module", name }),
    );
    worker.addEventListener("error", (event) => this.update({ crash: event.message || "The engine did not start." }));
    this.engine = wrap<EngineApi>(worker);
    void this.engine.sendDeltas(proxy(decodeDeltas((event) => this.receive(event))));
  }

  readonly getState = (): EngineState => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /**
   * A large drop takes a while to add. If `run` has no tables, this fills it with a preview from a few of the files,
   * which lasts until the next run or `endDropPreview`. It ends once the preview has come, or none will.
   */
  previewDrop(files: DroppedFile[]): Promise<void> {
    const isLarge = (): boolean =>
      files.length > LARGE_DROP.files || files.reduce((sum, { blob }) => sum + blob.size, 0) > LARGE_DROP.bytes;
    if (this.previewing || this.state.run.tables.length > 0 || !isLarge()) return this.previewing ?? Promise.resolve();
    const { revision } = this.state;
    return (this.previewing = this.requestPreview(files)
      // Whatever is wrong with the files is reported when they are added.
      .catch(() => null)
      .then((run) => {
        const isWanted = this.previewing !== null && this.state.revision === revision;
        this.previewing = null;
        if (run && isWanted) this.update({ run: { ...run, revision, isDropPreview: true } });
      }));
  }

  /** For a drop that has ended without starting a run. */
  endDropPreview(): void {
    this.previewing = null;
    if (this.state.run.isDropPreview && this.lastRun.revision === this.state.revision)
      this.update({ run: this.lastRun });
  }

  /**
   * Calls take effect in order. One stops early if `areWanted` turns false. `onAdded` may change the query and
   * `show` it; if it does not, the last query runs again on the new files.
   */
  async addFiles(files: DroppedFile[], onAdded: (added: AddedFiles) => void, areWanted: () => boolean): Promise<void> {
    this.update({ adding: ++this.drops > 0 });
    try {
      const adding = this.lastAdding.then(() => this.handOver(files, areWanted));
      this.lastAdding = adding.catch(() => undefined);
      const added = await adding;
      await yieldIfBusy();
      const revision = this.state.revision;
      onAdded(added);
      if (this.state.revision === revision) this.showAgain();
    } finally {
      this.update({ adding: --this.drops > 0, opening: null });
    }
  }

  removeFiles(paths: string[]): void {
    void this.engine.removeFiles(paths);
    this.showAgain();
  }

  changedFiles(): Promise<string[]> {
    return this.engine.changedFiles();
  }

  show(query: Query, target: NodeId | null, options: ShowOptions = {}): void {
    this.shown = { query, target, options };
    this.update({ revision: this.state.revision + 1 });
    void this.engine.show(this.state.revision, query, target, options);
  }

  inspect(parts?: string[]): Promise<Inspection | null> {
    return this.engine.inspect(parts);
  }

  readonly window = (table: number, range: WindowRange): Promise<Value[][] | null> =>
    this.firstTile?.table === table && isSameData(this.firstTile.range, range)
      ? this.firstTile.rows
      : this.engine.window(table, range);

  /** The first `maxRows` rows of the query's output: one answer, or one a file. Null if aborted. */
  ask(query: Query, maxRows: number, signal?: AbortSignal): Promise<Answer[] | null> {
    const ticket = ++this.tickets;
    signal?.addEventListener("abort", () => void this.engine.cancelAsk(ticket));
    return this.engine.ask(ticket, query, maxRows);
  }

  /** The tables as a file. Null if aborted. */
  download(request: DownloadRequest, onProgress: (share: number) => void, signal: AbortSignal): Promise<Blob | null> {
    const ticket = ++this.tickets;
    signal.addEventListener("abort", () => void this.engine.cancelAsk(ticket));
    return this.engine.download(ticket, request, proxy(onProgress));
  }

  writeResult(query: Query, format: OutputFormat): Promise<Blob> {
    return this.engine.writeResult(query, format);
  }

  analyseFully(query: Query): Promise<FullAnalysis> {
    return this.engine.analyseFully(query);
  }

  rawLines(path: string, encoding: string, count: number, width?: number): Promise<string[]> {
    return this.engine.rawLines(path, encoding, count, width);
  }

  /** With no query, it previews the file that the drop's largest scan is likely to start with. */
  private async requestPreview(files: DroppedFile[]): Promise<RunState | null> {
    if (this.shown?.target) {
      const { query, target } = this.shown;
      const leading = filesToPreview(query, files);
      return leading.length > 0 ? this.engine.previewDrop(leading, query, target) : null;
    }
    const first = likelyFirstFile(files);
    if (!first) return null;
    const node = { id: "scan", step: scanOfDrop([first.path], formatByExtension(first.path)), inputs: [] };
    const run = await this.engine.previewDrop([first], { nodes: [node], output: node.id }, node.id);
    return run && { ...run, target: null };
  }

  private async handOver(files: DroppedFile[], areWanted: () => boolean): Promise<AddedFiles> {
    const ticket = ++this.tickets;
    if (files.length <= FILES_A_MESSAGE) return this.engine.addFiles(files, ticket);
    await this.engine.checkFileLimit(files.map(({ path }) => path));
    let sent = 0;
    for (; files.length - sent > FILES_A_MESSAGE && areWanted(); sent += FILES_A_MESSAGE) {
      if (sent % FILES_A_REPORT === 0) this.update({ opening: { done: sent, total: files.length } });
      await this.engine.stageFiles(ticket, await measured(files.slice(sent, sent + FILES_A_MESSAGE)));
    }
    return this.engine.addFiles(await measured(files.slice(sent, sent + FILES_A_MESSAGE)), ticket);
  }

  private showAgain(): void {
    if (this.shown) this.show(this.shown.query, this.shown.target, this.shown.options);
  }

  private receive(event: EngineEvent): void {
    switch (event.kind) {
      case "files":
        return this.update({ files: event.files });
      case "analysis":
        return this.takeAnalysis(event.analysis);
      case "run":
        return this.update({ run: (this.lastRun = event.run) });
      case "progress": {
        const before = event.revision === this.progressRevision ? this.state.progress : [];
        this.progressRevision = event.revision;
        return this.update({ progress: new Map([...before, ...event.changed]) });
      }
    }
  }

  private takeAnalysis(analysis: Analysis): void {
    // A report names files by path alone. If a file was replaced, an equal report must still count as changed.
    const isOfSameFiles = this.analysedFiles === this.state.files;
    this.analysedFiles = this.state.files;
    this.update({ analysis: isOfSameFiles ? keepUnchanged(this.state.analysis, analysis) : analysis });
  }

  /** A new table's first rows are asked for before the page is drawn, which would otherwise hold up the request. */
  private fetchFirstTile({ tables }: RunState): void {
    const table = tables.at(0);
    if (!table || table.rowCount === 0 || table.isOnDemand || table.id === this.firstTile?.table) return;
    const range = tileRange(table, 0, 0);
    this.firstTile = { table: table.id, range, rows: this.engine.window(table.id, range) };
    // The grid that takes these rows reports a fault.
    this.firstTile.rows.catch(() => undefined);
  }

  private update(change: Partial<EngineState>): void {
    if (change.run) this.fetchFirstTile(change.run);
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener();
  }
}

export function hasRows({ tables }: RunState): boolean {
  return tables.some(({ state }) => state === "partial" || state === "final");
}

/** Whether the rows in `run` are the final answer to the latest `show`. */
export function isSettled({ adding, revision, run }: EngineState): boolean {
  return !adding && run.revision === revision && run.state !== "running";
}
