import { stepExpressions } from "../../src/code/step-traits";
import { type Expr, operandsOf } from "../../src/plan/expr";
import { FUNCTION_NAMES, optionParameters } from "../../src/plan/functions";
import type { Query } from "../../src/plan/query";
import { CONCAT_KINDS, JOIN_KINDS, PIVOT_AGGREGATES, SUMMARIES } from "../../src/plan/step";
import { STEPS } from "../../src/plan/steps";

/** Every step, function, option and choice that the definitions have, and that none of these queries uses. */
export function uncovered(queries: Query[]): string[] {
  const missing = new Set([
    ...Object.keys(STEPS),
    ...[...JOIN_KINDS, ...CONCAT_KINDS].map((how) => `how ${how}`),
    ...SUMMARIES.map((fn) => `summarize ${fn}`),
    ...PIVOT_AGGREGATES.map((fn) => `pivot ${fn}`),
    ...FUNCTION_NAMES.flatMap((fn) => [
      fn,
      ...optionParameters(fn).flatMap(({ name, choices = [], default: usual }) => [
        `${fn} ${name}`,
        ...choices.filter((choice) => choice !== usual).map((choice) => `${fn} ${name} ${choice}`),
      ]),
    ]),
  ]);
  const visit = (expr: Expr) => {
    operandsOf(expr).forEach(visit);
    if (expr.kind !== "call") return;
    missing.delete(expr.fn);
    for (const [name, value] of Object.entries(expr.options)) {
      missing.delete(`${expr.fn} ${name}`);
      if (typeof value === "string") missing.delete(`${expr.fn} ${name} ${value}`);
    }
  };
  for (const { step } of queries.flatMap(({ nodes }) => nodes)) {
    missing.delete(step.kind);
    if ("how" in step) missing.delete(`how ${step.how}`);
    if (step.kind === "summarize") missing.delete(`summarize ${step.fn}`);
    if (step.kind === "pivot") missing.delete(`pivot ${step.aggregate}`);
    stepExpressions(step).forEach(visit);
  }
  return [...missing];
}
