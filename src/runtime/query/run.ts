import { evaluateValues } from "../../exec/operators";
import type { Outcome } from "../../plan/binding";
import { fingerprint } from "../../plan/fingerprint";
import { optimize } from "../../plan/optimizer/optimize";
import type { Plan } from "../../plan/plan";
import { type Problem, problemOf } from "../../plan/problem";
import type { NodeId, Query } from "../../plan/query";
import { bytesOf, rowsOf } from "../../table/batch";
import type { Catalog } from "../files/catalog";
import type { Inspection, ShowOptions } from "../protocol";
import type { Rows } from "../rows";
import { yieldIfBusy } from "../yield";
import { releaseBuildSides, type RunContext, type WorkerPools } from "./context";
import { Executor } from "./execute";
import { inferTypesFully } from "./infer-fully";
import { type ExecutedPlan, inspectPlan, type InspectSetting } from "./inspect";
import { tooLarge } from "./memory";
import { physicalPlanOf } from "./physical";
import { Profile } from "./profile";
import type { ProgressTracker } from "./progress";
import type { ResultCache } from "./result-cache";
import { type PivotValues, plansAt, type Snapshot, takeSnapshot, upstreamOf } from "./snapshot";
import { Spiller, SpillSpace } from "./spill";

/** One table of a result: the only one, or one file's. */
export interface Part {
  name: string;
  plan: Outcome<Plan>;
  /** Null until it has run. */
  result: Outcome<Rows> | null;
}

export type RunResult =
  | { state: "ran"; perFile: boolean; parts: Part[]; snapshot: Snapshot }
  | { state: "failed"; problem: Problem; snapshot: Snapshot };

export interface RunObserver {
  progress: ProgressTracker;
  onSnapshot(snapshot: Snapshot): void;
  /** Called when the parts have been planned, and again whenever one has its rows. */
  onParts(parts: Part[], perFile: boolean): void;
}

export interface RunSetting extends WorkerPools {
  catalog: Catalog;
  resultCache: ResultCache;
  signal: AbortSignal;
  options: ShowOptions;
}

/** Enough plans at once to keep the pool full, without planning thousands before the first has run. */
const PLANS_AT_ONCE = 64;
const INSPECTED_PARTS = 3;

function mayWidenAway({ kind }: Problem): boolean {
  return kind === "type" || kind === "value";
}

/**
 * Runs a query as far as one node. Types are inferred from the first rows of each file. If later rows change a type,
 * the query is bound again and the plans that changed run again, so the answer is the one that the final types give.
 */
export class QueryRun {
  readonly profile = new Profile();
  private readonly query: Query;
  private readonly setting: RunSetting;
  private readonly observer: RunObserver | null;
  private readonly values: PivotValues = new Map();
  /** The optimized plans that ran, by the fingerprint of the plan as written. */
  private readonly executed = new Map<string, ExecutedPlan>();
  private latest: Snapshot | null = null;
  private readonly results = new Map<string, Outcome<Rows>>();

  constructor(query: Query, setting: RunSetting, observer: RunObserver | null) {
    this.query = query;
    this.setting = setting;
    this.observer = observer;
  }

  async to(target: NodeId): Promise<RunResult> {
    const upstream = upstreamOf(this.query, target);
    for (let snapshot = await this.bind(); ; snapshot = await this.bind(snapshot)) {
      const absence = this.absenceAbove(target, snapshot);
      if (absence) return { state: "failed", problem: absence, snapshot };
      if (await this.findValues(snapshot, upstream)) continue;
      const outcome = this.partsOf(snapshot, target);
      const parts = outcome.state === "ran" ? outcome.parts : [];
      const waiting = parts.filter(({ result }) => result === null);
      if (outcome.state === "ran" && waiting.length > 0) {
        this.observer?.onParts(parts, outcome.perFile);
        await this.runParts(waiting, snapshot, () => this.observer?.onParts(parts, outcome.perFile));
        continue;
      }
      const problems =
        outcome.state === "failed"
          ? [outcome.problem]
          : parts.flatMap(({ result }) => (result?.ok === false ? result.problem : []));
      if (problems.some(mayWidenAway) && (await this.inferFully(snapshot, upstream))) continue;
      if (!(await this.compareFiles(snapshot, upstream))) return outcome;
    }
  }

  /** Learns the columns of every pivot and, if asked, the final types of every scan. */
  async analyse(infersFully: boolean): Promise<Snapshot> {
    const all = new Set(this.query.nodes.map(({ id }) => id));
    let snapshot = await this.bind();
    while (
      (infersFully && (await this.inferFully(snapshot, all))) ||
      (await this.findValues(snapshot, all)) ||
      (await this.compareFiles(snapshot, all))
    )
      snapshot = await this.bind(snapshot);
    return snapshot;
  }

  /** The target's tables, none of them run. */
  async plan(target: NodeId): Promise<RunResult> {
    return this.partsOf(await this.bind(), target);
  }

  /** The plan on the first rows of its files, or null if those give a fault. */
  async preview(plan: Plan, snapshot: Snapshot): Promise<Rows | null> {
    const context = { ...this.contextFor(snapshot), isPreview: true, progress: null, profile: new Profile() };
    // A preview is not worth the disk.
    context.spiller = new Spiller(new SpillSpace(undefined));
    const result = await this.runPlan(plan, new Executor(context), context, true).finally(() =>
      releaseBuildSides(context),
    );
    return result.ok ? result.value : null;
  }

  /** The target's plans as they now stand, with what they cost if they have run. */
  inspect(target: NodeId, names?: string[]): Omit<Inspection, "revision"> | null {
    const outcome = this.latest && this.partsOf(this.latest, target);
    if (outcome?.state !== "ran") return null;
    const context = this.contextFor(outcome.snapshot);
    const setting: InspectSetting = {
      disabled: new Set(this.setting.options.disabledRules),
      profile: this.profile,
      resources: context.settings,
      lower: (optimized) => physicalPlanOf(optimized, context, outcome.parts.length > 1),
    };
    const planned = outcome.parts.flatMap(({ name, plan }) => (plan.ok ? [{ name, plan: plan.value }] : []));
    const wanted = new Set(names ?? planned.slice(0, INSPECTED_PARTS).map(({ name }) => name));
    return {
      perFile: outcome.perFile,
      parts: outcome.parts.map(({ name, result }) => ({
        name,
        rows: result?.ok ? result.value.count : null,
        problem: result?.ok === false ? result.problem : null,
      })),
      plans: planned
        .filter(({ name }) => wanted.has(name))
        .map(({ name, plan }) => inspectPlan(name, plan, this.executed.get(fingerprint(plan)), setting)),
      spans: this.profile.spans,
    };
  }

  private absenceAbove(node: NodeId, { absent }: Snapshot): Problem | undefined {
    if (absent.size === 0) return undefined;
    const upstream = upstreamOf(this.query, node);
    return [...absent].find(([id]) => upstream.has(id))?.[1];
  }

  private async bind(previous?: Snapshot): Promise<Snapshot> {
    const snapshot = await takeSnapshot(this.query, this.setting.catalog, this.values, this.setting.options, previous);
    this.setting.signal.throwIfAborted();
    this.latest = snapshot;
    if (snapshot !== previous) this.observer?.onSnapshot(snapshot);
    return snapshot;
  }

  private contextFor({ scans }: Snapshot): RunContext {
    const configs = [...scans.values()].flatMap((scan) => scan.configs);
    const tables: RunContext["tables"] = new Map(configs.map((config) => [config.table.key, config]));
    return {
      ...this.setting,
      tables,
      profile: this.profile,
      progress: this.observer?.progress ?? null,
      isPreview: false,
      buildSides: new Map(),
      spiller: new Spiller(this.setting.spillSpace),
    };
  }

  private inferFully(snapshot: Snapshot, nodes: Set<NodeId>): Promise<boolean> {
    const scans = [...snapshot.scans].flatMap(([id, scan]) => (nodes.has(id) ? [scan] : []));
    return inferTypesFully(scans, this.contextFor(snapshot));
  }

  /** Looks for copies, overlaps and renames among each scan's files. Says whether there is news. */
  private async compareFiles(snapshot: Snapshot, nodes: Set<NodeId>): Promise<boolean> {
    const comparing = [...snapshot.scans]
      .filter(([id]) => nodes.has(id))
      .map(([id, scan]) =>
        this.setting.catalog.compare(scan, async () => {
          const mayWiden = scan.configs.some(({ files }) => files.some(({ inspected }) => !inspected.isFullyInferred));
          const { compareFiles } = await import("../files/compare");
          const findings = await compareFiles(scan, this.setting, mayWiden);
          if (!findings) await this.inferFully(snapshot, new Set([id]));
          return findings;
        }),
      );
    return (await Promise.all(comparing)).includes(true);
  }

  private partsOf(snapshot: Snapshot, target: NodeId): RunResult {
    const bound = plansAt(snapshot, target);
    if (!bound.ok) return { state: "failed", snapshot, problem: bound.problem };
    const plans = bound.value;
    const partOf = (name: string, plan: Outcome<Plan>): Part => ({
      name,
      plan,
      result: plan.ok ? (this.results.get(fingerprint(plan.value)) ?? null) : plan,
    });
    const parts =
      plans.mode === "oneTable"
        ? [partOf("result", { ok: true, value: plans.value })]
        : plans.files.map(({ path, outcome }) => partOf(path, outcome));
    return { state: "ran", perFile: plans.mode === "perFile", parts, snapshot };
  }

  private async findValues(snapshot: Snapshot, nodes: Set<NodeId>): Promise<boolean> {
    const requests = [...snapshot.bindings].flatMap(([id, binding]) =>
      nodes.has(id) && binding.state === "needsValues" && !this.absenceAbove(id, snapshot) ? binding.requests : [],
    );
    const parts = requests.map(({ key, plan }): Part => ({ name: key, plan: { ok: true, value: plan }, result: null }));

    await this.runParts(parts, snapshot, () => undefined);
    for (const { name, result } of parts) {
      if (result)
        this.values.set(
          name,
          result.ok ? { ok: true, value: (await result.value.slice(0, Infinity)).flatMap(rowsOf) } : result,
        );
    }
    return parts.length > 0;
  }

  private async runParts(parts: Part[], snapshot: Snapshot, onResult: () => void): Promise<void> {
    const context = this.contextFor(snapshot);
    const executor = new Executor(context);
    const queue = parts.values();
    // A result can be read until the run's signal says that it is no longer wanted.
    const { signal } = this.setting;
    const { memoryBytes, workers } = this.setting.settings;
    const scanBytes = Math.max(1, ...[...snapshot.scans.values()].map(({ configs }) => configs.at(0)?.scanBytes ?? 0));
    // Each plan under way may hold its file's rows, so large files go few at a time.
    const atOnce = Math.min(
      PLANS_AT_ONCE,
      parts.length,
      Math.max(workers * 2, Math.floor((memoryBytes / 2 / scanBytes) * parts.length)),
    );
    let heldBytes = 0;
    const work = async (): Promise<void> => {
      for (const part of queue) {
        if (!part.plan.ok) continue;
        const plan = part.plan.value;
        part.result =
          heldBytes > memoryBytes
            ? { ok: false, problem: tooLarge(plan, memoryBytes) }
            : await this.runPlan(plan, executor, context, parts.length > 1);
        if (!part.result.ok && part.result.problem.kind === "lost")
          part.result = await this.runPlan(plan, new Executor(context), context, parts.length > 1);
        heldBytes += part.result.ok ? bytesOf(part.result.value.batches) : 0;
        if (part.result.ok && part.result.value.isOnDemand && !signal.aborted)
          signal.addEventListener("abort", part.result.value.hold(), { once: true });
        this.results.set(fingerprint(plan), part.result);
        onResult();
        await yieldIfBusy();
      }
    };
    await Promise.all(Array.from({ length: atOnce }, work)).finally(() => {
      releaseBuildSides(context);
      context.spiller.end();
    });
  }

  private async runPlan(
    plan: Plan,
    executor: Executor,
    context: RunContext,
    sharesBuildSides: boolean,
  ): Promise<Outcome<Rows>> {
    try {
      const reusing = this.setting.resultCache.reuseIn(plan, context.tables);
      const optimized = optimize(reusing, {
        evaluate: evaluateValues,
        disabled: new Set(this.setting.options.disabledRules),
      });
      const physical = physicalPlanOf(optimized, context, sharesBuildSides);
      const rows = await executor.rows(physical);
      if (!context.isPreview) this.executed.set(fingerprint(plan), { optimized, physical });
      return { ok: true, value: rows };
    } catch (error) {
      context.signal.throwIfAborted();
      return { ok: false, problem: problemOf(error, plan.origins[0]) };
    }
  }
}
