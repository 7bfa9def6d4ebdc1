import { create } from "zustand";
import type { RuleName } from "../../plan/optimizer/optimize";

/** The optimizer's rules that are switched off, to see what they save. This is neither saved nor undone. */
interface RuleSwitches {
  off: RuleName[];
  /** Every rule is on for one run, which the next is measured against. */
  isMeasuring: boolean;
}

export const useRuleSwitches = create<RuleSwitches>(() => ({ off: [], isMeasuring: false }));

export function disabledRules(): RuleName[] {
  const { off, isMeasuring } = useRuleSwitches.getState();
  return isMeasuring ? [] : off;
}

export function enableAllRules(): void {
  useRuleSwitches.setState({ off: [], isMeasuring: false });
}
