import { create } from "zustand";
import type { RuleName } from "../../plan/optimizer/optimize";
import { isSettled } from "../../runtime/client";
import type { Inspection, NodeCost } from "../../runtime/protocol";
import { engine } from "../state/engine";
import { disabledRules, useRuleSwitches } from "../state/rules";
import { targetOf, useWorkspace } from "../state/store";
import { inspectFirst, MOST_PLANS } from "./inspect";

export interface RunCost {
  /** From start to end, on the clock. */
  ms: number;
  /** Given by all nodes together. */
  rows: number;
  bytes: number;
  /** Tasks that took rows from files, and those that found all their columns in the cache. */
  reads: number;
  cacheHits: number;
}

/** The latest run of the query as it stands with every rule on, and that with the switches as they stand. */
export const useComparison = create<{ allOn: RunCost | null; someOff: RunCost | null }>(() => ({
  allOn: null,
  someOff: null,
}));

/** A run this short is repeated without asking, so that both find the same columns cached. */
const QUICK_MS = 2000;

const forget = (): void => useComparison.setState({ allOn: null, someOff: null });

useWorkspace.subscribe((now, before) => {
  if (now.document.query !== before.document.query || targetOf(now) !== targetOf(before)) forget();
});
useRuleSwitches.subscribe(() => useComparison.setState({ someOff: null }));
let knownFiles = engine.getState().files;
engine.subscribe(() => {
  const { files } = engine.getState();
  if (files !== knownFiles) forget();
  knownFiles = files;
});

export function recordRun({ revision, parts, plans, spans }: Inspection): void {
  const { run, revision: latest } = engine.getState();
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
  useComparison.setState(disabledRules().length === 0 ? { allOn: cost } : { someOff: cost });
}

function runEnded(): Promise<void> {
  return new Promise((resolve) => {
    const stop = engine.subscribe(() => {
      if (!isSettled(engine.getState())) return;
      stop();
      resolve();
    });
  });
}

/** Runs the query with every rule on, and then without those that are `off`. */
export async function runBoth(off = useRuleSwitches.getState().off): Promise<void> {
  useRuleSwitches.setState({ off, isMeasuring: true });
  try {
    await runEnded();
    const inspection = await inspectFirst();
    if (inspection) recordRun(inspection);
  } finally {
    if (useRuleSwitches.getState().isMeasuring) useRuleSwitches.setState({ isMeasuring: false });
  }
}

export function switchRule(rule: RuleName, isOn: boolean): void {
  const { off: before, isMeasuring } = useRuleSwitches.getState();
  const off = isOn ? before.filter((other) => other !== rule) : [...before, rule];
  const { allOn } = useComparison.getState();
  const wasCold = allOn !== null && allOn.reads > 0 && allOn.ms < QUICK_MS;
  if (before.length === 0 && wasCold && !isMeasuring) void runBoth(off);
  else useRuleSwitches.setState({ off });
}
