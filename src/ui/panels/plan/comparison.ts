import { createStore } from "zustand";
import type { RuleName } from "../../../plan/optimizer/optimize";
import { isSettled } from "../../../runtime/client";
import type { Inspection, NodeCost } from "../../../runtime/protocol";
import { type PageState, perPage } from "../../state/page";
import { disabledRules } from "../../state/rules";
import { until, watch } from "../../state/watch";
import { inspectFirst, MOST_PLANS } from "./inspect";

export interface RunCost {
  /** From start to end, on the clock. */
  ms: number;
  /** The total output of all nodes. */
  rows: number;
  bytes: number;
  /** Tasks that took rows from files, and those that found all their columns in the cache. */
  reads: number;
  cacheHits: number;
}

/** The cost of the current query's latest run with every rule on, and of its latest run with the current switches. */
export const comparisonOf = perPage(({ engine, workspace, rules }) => {
  const store = createStore<{ allOn: RunCost | null; someOff: RunCost | null }>(() => ({ allOn: null, someOff: null }));
  const forget = (): void => store.setState({ allOn: null, someOff: null });
  workspace.onTargetChange(forget);
  watch(engine, "files", forget);
  rules.subscribe(() => store.setState({ someOff: null }));
  return store;
});

/** A run this short is repeated without asking, so that both find the same columns cached. */
const QUICK_MS = 2000;

export function recordRun(page: PageState, { revision, parts, plans, spans }: Inspection): void {
  const { run, revision: latest } = page.engine.getState();
  if (revision !== latest || run.revision !== latest || run.state !== "done") return;
  const first = new Set(parts.slice(0, MOST_PLANS).map(({ name }) => name));
  const costs = plans.flatMap(({ name, costs: own }) => (first.has(name) ? [...own.values()] : []));
  const total = (key: keyof Pick<NodeCost, "rowsOut" | "bytesOut">): number =>
    costs.reduce((sum, cost) => sum + cost[key], 0);
  const cost: RunCost = {
    ms: run.seconds * 1000,
    rows: total("rowsOut"),
    bytes: total("bytesOut"),
    reads: spans.filter(({ kind }) => kind === "read").length,
    cacheHits: spans.filter(({ kind }) => kind === "cache").length,
  };
  comparisonOf(page).setState(disabledRules(page.rules).length === 0 ? { allOn: cost } : { someOff: cost });
}

/** Runs the query with every rule on, and then without those that are `off`. */
export async function runBoth(page: PageState, off = page.rules.getState().off): Promise<void> {
  page.rules.setState({ off, isMeasuring: true });
  try {
    await until(page.engine, isSettled);
    const inspection = await inspectFirst(page);
    if (inspection) recordRun(page, inspection);
  } finally {
    if (page.rules.getState().isMeasuring) page.rules.setState({ isMeasuring: false });
  }
}

export function switchRule(page: PageState, rule: RuleName, isOn: boolean): void {
  const { off: before, isMeasuring } = page.rules.getState();
  const off = isOn ? before.filter((other) => other !== rule) : [...before, rule];
  const { allOn } = comparisonOf(page).getState();
  const wasCold = allOn !== null && allOn.reads > 0 && allOn.ms < QUICK_MS;
  if (before.length === 0 && wasCold && !isMeasuring) void runBoth(page, off);
  else page.rules.setState({ off });
}
