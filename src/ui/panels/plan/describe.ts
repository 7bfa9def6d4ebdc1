import { planLabel, toExplainText } from "../../../plan/explain";
import type { Plan } from "../../../plan/plan";
import { formatCount, plural } from "../../controls/format";

/** What a scan does that its label does not say. */
export function notesOf({ operation }: Plan): string[] {
  if (operation.kind !== "scan") return [];
  const { paths, table, limit } = operation;
  const skipped = table.paths.length - paths.length;
  return [
    ...(limit === null ? [] : [`stops after ${plural(limit, "row")}`]),
    ...(skipped > 0 ? [`skips ${formatCount(skipped)} of ${plural(table.paths.length, "file")}`] : []),
  ];
}

/** The label, or the line of `explain()` where that says more. */
export function fullText(plan: Plan): string {
  const { operation } = plan;
  const saysMore =
    operation.kind === "sort" ||
    operation.kind === "unique" ||
    (operation.kind === "select" && !operation.simple) ||
    (operation.kind === "aggregate" && operation.keys.length === 0);
  return saysMore ? toExplainText([{ ...plan, inputs: [] }]) : planLabel(plan);
}

export function widthInWords({ schema }: Plan): string {
  return plural(schema.length, "column");
}

/** What stays the same in a node while rules change it. */
export function identityOf({ operation, origins }: Plan): string {
  return `${operation.kind === "select" && operation.simple ? "simple" : operation.kind} ${origins[0]}`;
}

/** Browsers coarsen their timers, so times under a millisecond are not told apart. */
export function formatMs(ms: number): string {
  if (ms < 1) return "<1 ms";
  return ms < 999.5 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(ms < 10_000 ? 2 : 1)} s`;
}
