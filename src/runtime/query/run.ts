import { evaluateValues } from "../../exec/operators";
import type { Outcome } from "../../plan/binding";
import { fingerprint } from "../../plan/fingerprint";
import { optimize } from "../../plan/optimizer/optimize";
import type { Plan } from "../../plan/plan";
import { type Problem, problemOf } from "../../plan/problem";
import type { NodeId, Query } from "../../plan/query";
import { type Batch, rowsOf, type Table } from "../../table/batch";
import type { Catalog } from "../files/catalog";
import { breathe } from "../worker/breath";
import { releaseSides, type RunContext, type Workforce } from "./context";
import { Executor } from "./execute";
import type { HeldResults } from "./held";
import { Profile } from "./profile";
import type { ProgressTracker } from "./progress";
import { type PivotValues, type Snapshot, takeSnapshot, upstreamOf } from "./snapshot";
import { surveyScans } from "./survey";

/** One table of a result: the only one, or one file's. */
export interface Part {
  name: string;
  plan: Outcome<Plan>;
  /** Null until it has run. */
  result: Outcome<Table> | null;
}

export type RunResult =
  | { state: "ran"; perFile: boolean; parts: Part[]; snapshot: Snapshot }
  | { state: "failed"; problem: Problem; snapshot: Snapshot };

export interface RunObserver {
  progress: ProgressTracker;
  onSnapshot(snapshot: Snapshot): void;
  /** The parts as they stand, whenever they are laid out anew or one has rows. */
  onParts(parts: Part[], perFile: boolean): void;
}

export interface RunSetting extends Workforce {
  catalog: Catalog;
  held: HeldResults;
  signal: AbortSignal;
}

/** Enough plans at once to keep the pool full, without planning thousands before the first has run. */
const PLANS_AT_ONCE = 64;

function mayWidenAway({ kind }: Problem): boolean {
  return kind === "type" || kind === "value";
}

/**
 * Runs a query as far as one node. Types come from the first rows of each file, and a run may learn better: its plans
 * then change, and those that did run again. So the answer is the one that the final types give.
 */
export class QueryRun {
  readonly profile = new Profile();
  private readonly query: Query;
  private readonly setting: RunSetting;
  private readonly observer: RunObserver | null;
  private readonly values: PivotValues = new Map();
  private readonly results = new Map<string, Outcome<Table>>();

  constructor(query: Query, setting: RunSetting, observer: RunObserver | null) {
    this.query = query;
    this.setting = setting;
    this.observer = observer;
  }

  async to(target: NodeId): Promise<RunResult> {
    const upstream = upstreamOf(this.query, target);
    for (let snapshot = await this.look(); ; snapshot = await this.look(snapshot)) {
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
      if (!problems.some(mayWidenAway) || !(await this.survey(snapshot, upstream))) return outcome;
    }
  }

  /** Learns the columns of every pivot and, if asked, the final types of every scan. */
  async analyse(surveys: boolean): Promise<Snapshot> {
    const all = new Set(this.query.nodes.map(({ id }) => id));
    let snapshot = await this.look();
    while ((surveys && (await this.survey(snapshot, all))) || (await this.findValues(snapshot, all)))
      snapshot = await this.look(snapshot);
    return snapshot;
  }

  /** The plan on the first rows of its files, or null if those give a fault. */
  async preview(plan: Plan, snapshot: Snapshot): Promise<Table | null> {
    const context = { ...this.contextFor(snapshot), isPreview: true, progress: null, profile: new Profile() };
    const result = await this.runPlan(plan, new Executor(context), context).finally(() => releaseSides(context));
    return result.ok ? result.value : null;
  }

  private async look(previous?: Snapshot): Promise<Snapshot> {
    const snapshot = await takeSnapshot(this.query, this.setting.catalog, this.values, previous);
    this.setting.signal.throwIfAborted();
    if (snapshot !== previous) this.observer?.onSnapshot(snapshot);
    return snapshot;
  }

  private contextFor({ scans }: Snapshot): RunContext {
    const recipes = [...scans.values()].flatMap((scan) => scan.recipes);
    const tables: RunContext["tables"] = new Map(recipes.map((recipe) => [recipe.table.key, recipe]));
    return {
      ...this.setting,
      tables,
      profile: this.profile,
      progress: this.observer?.progress ?? null,
      isPreview: false,
      sides: new Map(),
    };
  }

  private survey(snapshot: Snapshot, nodes: Set<NodeId>): Promise<boolean> {
    const scans = [...snapshot.scans].flatMap(([id, scan]) => (nodes.has(id) ? [scan] : []));
    return surveyScans(scans, this.contextFor(snapshot));
  }

  private partsOf(snapshot: Snapshot, target: NodeId): RunResult {
    const binding = snapshot.bindings.get(target);
    if (binding?.state !== "ready") {
      const cause = binding?.state === "blocked" ? snapshot.bindings.get(binding.cause) : binding;
      const message = binding?.state === "blocked" ? binding.reason : "The query has no such step.";
      const node = binding?.state === "blocked" ? binding.cause : target;
      return {
        state: "failed",
        snapshot,
        problem: cause?.state === "error" ? cause.problem : { kind: "query", message, node },
      };
    }
    const { plans } = binding;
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
      nodes.has(id) && binding.state === "needsValues" ? binding.requests : [],
    );
    const parts = requests.map(({ key, plan }): Part => ({ name: key, plan: { ok: true, value: plan }, result: null }));
    await this.runParts(parts, snapshot, () => undefined);
    for (const { name, result } of parts) {
      if (result) this.values.set(name, result.ok ? { ok: true, value: result.value.batches.flatMap(rowsOf) } : result);
    }
    return parts.length > 0;
  }

  private async runParts(parts: Part[], snapshot: Snapshot, onResult: () => void): Promise<void> {
    const context = this.contextFor(snapshot);
    const executor = new Executor(context);
    const queue = parts.values();
    const work = async (): Promise<void> => {
      for (const part of queue) {
        if (!part.plan.ok) continue;
        part.result = await this.runPlan(part.plan.value, executor, context);
        this.results.set(fingerprint(part.plan.value), part.result);
        onResult();
        await breathe();
      }
    };
    await Promise.all(Array.from({ length: Math.min(PLANS_AT_ONCE, parts.length) }, work)).finally(() =>
      releaseSides(context),
    );
  }

  private async runPlan(plan: Plan, executor: Executor, context: RunContext): Promise<Outcome<Table>> {
    try {
      const reusing = this.setting.held.reuseIn(plan, context.tables);
      const batches: Batch[] = await executor.collect(optimize(reusing, { evaluate: evaluateValues }));
      return { ok: true, value: { schema: plan.schema, batches } };
    } catch (error) {
      context.signal.throwIfAborted();
      return { ok: false, problem: problemOf(error, plan.origins[0]) };
    }
  }
}
