import { sameSchema } from "../bound";
import type { Plan } from "../plan";
import { cache } from "./cache";
import { constantFolding } from "./constant-folding";
import { predicatePushdown } from "./predicate-pushdown";
import { projectionPushdown } from "./projection-pushdown";
import { type Evaluate, mapInputs, rewrite, type Rule } from "./rule";
import { skipFiles } from "./skip-files";
import { slicePushdown } from "./slice-pushdown";
import { topK } from "./top-k";
import { unusedColumns } from "./unused-columns";

/** In the order that they run. */
export const RULES = {
  constantFolding,
  // Runs before slices are pushed down, because a filter cannot move past a slice.
  predicatePushdown,
  skipFiles,
  // It brings a slice down to the sort that `topK` looks for.
  slicePushdown,
  topK,
  // Runs after the pushdowns, when it is known which scans of the same files still give the same rows.
  cache,
  // Run last, because the filters' final positions decide which columns are needed where.
  unusedColumns,
  projectionPushdown,
} satisfies Record<string, Rule>;

export type RuleName = keyof typeof RULES;

export const RULE_NAMES: readonly RuleName[] = Object.keys(RULES).filter((name): name is RuleName => name in RULES);

export interface Firing {
  rule: RuleName;
  sentence: string;
  before: Plan;
  after: Plan;
}

export interface OptimizerSettings {
  disabled?: ReadonlySet<RuleName>;
  observe?(firing: Firing): void;
  evaluate?: Evaluate;
}

const MAX_SENTENCES = 4;

/** Each reader gets its own copy of a source, and with it its own filter and columns. */
function separateSources(root: Plan): Plan {
  const read = new Set<Plan>();
  const own = (input: Plan): Plan =>
    input.inputs.length === 0 && read.size === read.add(input).size ? { ...input } : input;
  return rewrite(root, (plan) => mapInputs(plan, own));
}

export function optimize(written: Plan, settings: OptimizerSettings = {}): Plan {
  let plan = separateSources(written);
  for (const rule of RULE_NAMES) {
    if (settings.disabled?.has(rule)) continue;
    const notes: (() => string)[] = [];
    const after = RULES[rule].apply(plan, { evaluate: settings.evaluate, note: (sentence) => notes.push(sentence) });
    if (notes.length === 0) continue;
    if (!sameSchema(after.schema, plan.schema))
      throw new Error(`The rule "${RULES[rule].title}" changed the result's columns.`);
    if (settings.observe) {
      const sentences = [...new Set(notes.map((sentence) => sentence()))];
      const more = sentences.length > MAX_SENTENCES ? ` And ${sentences.length - MAX_SENTENCES} more like these.` : "";
      settings.observe({ rule, sentence: sentences.slice(0, MAX_SENTENCES).join(" ") + more, before: plan, after });
    }
    plan = after;
  }
  return plan;
}
