import { createStore, type StoreApi } from "zustand";
import type { RuleName } from "../../plan/optimizer/optimize";

/** The optimizer's rules that are switched off, to see what they save. This is neither saved nor undone. */
export type RuleSwitches = StoreApi<{
  off: RuleName[];
  /** Every rule is on for one run, which the next is measured against. */
  isMeasuring: boolean;
}>;

export function createRuleSwitches(): RuleSwitches {
  return createStore<ReturnType<RuleSwitches["getState"]>>(() => ({ off: [], isMeasuring: false }));
}

export function disabledRules(rules: RuleSwitches): RuleName[] {
  const { off, isMeasuring } = rules.getState();
  return isMeasuring ? [] : off;
}
