import { problemOf } from "../plan/problem";
import type { NodeId, Query } from "../plan/query";
import { columnUnits } from "../plan/units";
import { PREVIEWED_FILES } from "./files/leading";
import type { EngineEvent, Inspection, ResultTable, RunState } from "./protocol";
import { ProgressTracker } from "./query/progress";
import { ResultCache } from "./query/result-cache";
import { type Part, QueryRun, type RunResult, type RunSetting } from "./query/run";
import { analysisOf, type Snapshot } from "./query/snapshot";
import type { ResultStore } from "./results";
import type { Rows } from "./rows";

/** Each update costs the page a frame, on cores that the workers need. */
const UPDATE_MS = 150;
/** How long a run may take before it gets a preview. After an edit the answer is usually near, and one would flicker. */
const PREVIEW_MS = { firstRead: 100, again: 500 };
/** From this size on, a scan that has not been read gets its preview at once. */
const SLOW_SCAN_BYTES = 16 * 1024 * 1024;

/** Runs one query for the page and reports how it goes, until the next query cancels it. */
export class QuerySession {
  /** Filled once the run is done. */
  readonly resultCache = new ResultCache();
  /** By table, the rows that show until it is final. */
  readonly previews: Map<string, Rows>;
  snapshot: Snapshot | null = null;
  private readonly controller = new AbortController();
  private readonly progress = new ProgressTracker(() => this.schedule());
  private readonly startedAt = performance.now();
  private readonly store: ResultStore;
  private readonly emit: (event: EngineEvent) => void;
  private readonly run: QueryRun;
  private wantsPreviews: boolean;
  private state: RunState;
  private parts: Part[] = [];
  private haveTablesChanged = false;
  private updateTimer?: ReturnType<typeof setTimeout>;
  private previewTimer?: ReturnType<typeof setTimeout>;

  constructor(
    request: { revision: number; query: Query; target: NodeId | null; previews: Map<string, Rows> },
    setting: Omit<RunSetting, "signal" | "resultCache">,
    store: ResultStore,
    emit: (event: EngineEvent) => void,
  ) {
    const { revision, query, target } = request;
    this.previews = request.previews;
    this.store = store;
    this.emit = (event) => !this.controller.signal.aborted && emit(event);
    this.wantsPreviews = setting.settings.previews;
    this.state = {
      revision,
      target,
      state: "running",
      perFile: false,
      tables: [],
      problem: null,
      rowCounts: {},
      seconds: 0,
      workers: 0,
    };
    this.run = new QueryRun(
      query,
      { ...setting, signal: this.controller.signal, resultCache: new ResultCache() },
      {
        progress: this.progress,
        onSnapshot: (snapshot) => {
          this.snapshot = snapshot;
          this.emit({ kind: "analysis", analysis: analysisOf(snapshot, revision) });
        },
        onParts: (parts, perFile) => this.takeParts(parts, perFile),
      },
    );
  }

  async start(): Promise<void> {
    const { target } = this.state;
    try {
      if (target !== null) this.finish(await this.run.to(target));
      // Pivots after the target need their columns too, so that their forms can show them.
      await this.run.analyse(false);
      if (target === null) this.settle({ state: "idle" });
    } catch (error) {
      if (this.state.state === "running") this.settle({ state: "failed", problem: problemOf(error) });
    }
  }

  /** Gives the previews and runs nothing else. */
  async startPreviewOnly(target: NodeId): Promise<void> {
    const outcome = await this.run.plan(target);
    if (outcome.state === "failed") return;
    this.parts = outcome.parts;
    this.state = { ...this.state, perFile: outcome.perFile };
    await this.preview(outcome.snapshot);
  }

  inspect(parts?: string[]): Inspection | null {
    const { revision, target } = this.state;
    const inspection = target === null ? null : this.run.inspect(target, parts);
    return inspection && { ...inspection, revision };
  }

  cancel(): void {
    this.controller.abort();
    clearTimeout(this.updateTimer);
    clearTimeout(this.previewTimer);
  }

  private takeParts(parts: Part[], perFile: boolean): void {
    this.parts = parts;
    this.state = { ...this.state, perFile };
    this.haveTablesChanged = true;
    this.schedule();
    const { snapshot } = this;
    if (!this.wantsPreviews || !snapshot) return;
    const tables = [...snapshot.scans.values()].flatMap(({ configs }) => configs);
    const unread = tables.filter(({ files }) => files.some(({ inspected }) => !inspected.hasBeenRead));
    const start = (): void => void this.preview(snapshot).catch(() => undefined);
    this.wantsPreviews = false;
    if (unread.some(({ scanBytes }) => scanBytes > SLOW_SCAN_BYTES)) start();
    else this.previewTimer = setTimeout(start, unread.length > 0 ? PREVIEW_MS.firstRead : PREVIEW_MS.again);
  }

  private async preview(snapshot: Snapshot): Promise<void> {
    const before = this.previews.size;
    const previewing = this.parts.slice(0, PREVIEWED_FILES).map(async ({ name, plan, result }) => {
      const rows =
        plan.ok && result === null && !this.previews.has(name) ? await this.run.preview(plan.value, snapshot) : null;
      if (rows && rows.count > 0) this.previews.set(name, rows);
    });
    await Promise.all(previewing);
    if (this.previews.size === before || this.state.state !== "running") return;
    this.haveTablesChanged = true;
    this.update();
  }

  private tableOf({ name, plan, result }: Part): ResultTable {
    const isSettled = this.state.state !== "running";
    const units = plan.ok ? columnUnits(plan.value) : undefined;
    // Until the run ends, a wider type may still mend a fault or change a single table.
    if (result?.ok && (isSettled || this.state.perFile))
      return { name, state: "final", problem: null, units, ...this.store.publish(result.value) };
    const none = {
      name,
      id: 0,
      schema: plan.ok ? plan.value.schema : [],
      units,
      rowCount: 0,
      nullCounts: [],
      isOnDemand: false,
      problem: null,
    };
    if (result?.ok === false && isSettled) return { ...none, state: "failed", problem: result.problem };
    const preview = this.previews.get(name);
    return preview ? { ...none, state: "partial", ...this.store.publish(preview) } : { ...none, state: "waiting" };
  }

  private schedule(): void {
    // Each update carries every table, so a run over thousands of files sends fewer.
    this.updateTimer ??= setTimeout(() => this.update(), UPDATE_MS + this.parts.length / 10);
  }

  private update(): void {
    clearTimeout(this.updateTimer);
    this.updateTimer = undefined;
    if (this.controller.signal.aborted) return;
    const changed = this.progress.takeChanges();
    if (changed.length > 0) this.emit({ kind: "progress", revision: this.state.revision, changed });
    if (!this.haveTablesChanged) return;
    this.haveTablesChanged = false;
    const tables = this.parts.map((part) => this.tableOf(part));
    const seconds = (performance.now() - this.startedAt) / 1000;
    const { workers } = this.run.profile;
    this.emit({
      kind: "run",
      run: { ...this.state, tables, seconds, workers: Math.max(1, workers) },
    });
    if (tables.some(({ id }) => id !== 0)) this.store.keepOnly(new Set(tables.map(({ id }) => id)));
  }

  private finish(outcome: RunResult): void {
    this.parts = outcome.state === "ran" ? outcome.parts : [];
    if (outcome.state === "failed") return this.settle({ state: "failed", problem: outcome.problem });
    const { parts, perFile, snapshot } = outcome;
    const only = perFile ? null : parts[0].result;
    if (only?.ok === false) {
      this.parts = [];
      return this.settle({ state: "failed", perFile, problem: only.problem });
    }
    let rows = 0;
    for (const { plan, result } of parts) {
      if (plan.ok && result?.ok && !result.value.isOnDemand) this.resultCache.hold(plan.value, result.value.batches);
      rows += result?.ok ? result.value.count : 0;
    }
    const counts = [...scanRowCounts(snapshot), [this.state.target ?? "", rows] as const];
    this.settle({ state: "done", perFile, rowCounts: Object.fromEntries(counts) });
  }

  private settle(change: Partial<RunState>): void {
    clearTimeout(this.previewTimer);
    this.state = { ...this.state, ...change };
    this.haveTablesChanged = true;
    this.update();
  }
}

/** The row count of each scan whose files all have a known count. */
function scanRowCounts({ scans }: Snapshot): [NodeId, number][] {
  return [...scans].flatMap(([id, { configs }]): [NodeId, number][] => {
    const counts = configs.map(({ files, options }) =>
      Math.min(
        options.rowLimit ?? Infinity,
        files.reduce((sum, { metadata }) => sum + (metadata.rowCount ?? NaN), 0),
      ),
    );
    const total = counts.reduce((sum, count) => sum + count, 0);
    return counts.length === 0 || Number.isNaN(total) ? [] : [[id, total]];
  });
}
