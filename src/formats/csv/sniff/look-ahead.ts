import { nextLineStart } from "../../../io/ascii";
import type { Head } from "../../../io/head";
import type { FileChoices } from "../options";
import { syntaxOf } from "../records";
import { RowSplitter } from "../rows";
import type { Layout } from "../scan";
import { type Findings, isAtEdge, judge, leavesOut, policyFor, PRESUMED } from "../screen/findings";
import {
  isTotalKind,
  type ScreenFacts,
  type ScreenPlan,
  type SummedColumn,
  type Suspect,
  type SuspectKind,
  withLabelColumns,
} from "../screen/suspects";

// The rows at either end of a file show what its first pass should leave out and add up, so that one pass is enough.
// A wrong guess here costs a second pass, and never changes the answer.

/** These are left out until the whole file says otherwise. */
const LIKELY_KINDS: SuspectKind[] = ["total", "header", "rule", "note", "balance"];

export const THOROUGH_BYTES = 1024;

export function defaultKinds(choices: FileChoices): SuspectKind[] {
  return LIKELY_KINDS.filter((kind) => leavesOut(PRESUMED[kind], choices));
}

function screen({ dialect, width }: Layout, plan: ScreenPlan, { bytes, isLast }: Head, offset: number): ScreenFacts {
  const splitter = new RowSplitter(syntaxOf(dialect), width, "truncate", plan);
  splitter.split(bytes, isLast, Infinity, Infinity, offset);
  return splitter.facts.screen;
}

/** How many times the sum of the rows that were seen a suspect's amounts are. A total of more rows is far above 1. */
function sizesOf({ amounts }: Suspect, { sums }: ScreenFacts): number[] {
  return amounts.map((amount, at) => Math.abs(amount) / (Math.abs(sums[at]) + 1e-9) || 0);
}

/** Adds the suspects that will probably prove to be totals to the findings, and gives all the totals. */
function presumeTotals(facts: ScreenFacts, findings: Findings): Suspect[] {
  const isLikely = (suspect: Suspect): boolean =>
    suspect.kind === "total"
      ? (facts.counts.total ?? 0) <= 3
      : isAtEdge(suspect, facts) && sizesOf(suspect, facts).some((size) => size > 1);
  const totals = facts.suspects.filter(({ kind }) => isTotalKind(kind));
  for (const suspect of totals.filter(isLikely)) findings.set(suspect, "total");
  return totals.filter((suspect) => findings.get(suspect) === "total");
}

/** One column is enough to prove a total. Its largest amount is the least likely to be an average. */
function provingColumn(totals: Suspect[], facts: ScreenFacts, summable: SummedColumn[]): SummedColumn[] {
  if (totals.some(({ kind, isBare }) => kind === "maybeTotal" && !isBare)) return summable;
  const sizes = totals.length > 0 ? sizesOf(totals[0], facts) : [];
  return summable.filter((_, at) => at === sizes.indexOf(Math.max(...sizes)));
}

export interface Outlook {
  plan: ScreenPlan;
  /** Kinds of suspect that the first rows show to be ordinary data in this file. */
  ordinaryKinds: SuspectKind[];
}

/**
 * Searching a column for labels costs a little on every row. So a plain file of some size is searched only in its first
 * column, in those where its first rows have labels, and in all at its very end.
 */
export function narrowSearch(plan: ScreenPlan, suspects: Suspect[], end: number): ScreenPlan {
  if (plan.probeColumn < 0) return plan;
  const first = plan.labelColumns.filter((column) => column <= Math.max(0, plan.keyColumn));
  const labelled = suspects.filter(({ kind, hasPlainLabel }) => kind !== "maybeTotal" || hasPlainLabel);
  return { ...plan, labelColumns: withLabelColumns(first, labelled), thoroughFrom: end - THOROUGH_BYTES };
}

/** `body` is the text from the first row on. */
export function planFromHead(
  layout: Layout,
  plan: ScreenPlan,
  summable: SummedColumn[],
  body: Head,
  choices: FileChoices,
  isSmall: boolean,
): Outlook {
  const facts = screen(layout, { ...plan, summed: summable }, body, layout.dataStart);
  const findings = judge(facts, summable, body.isLast);
  const totals = body.isLast ? [] : presumeTotals(facts, findings);
  const isNeeded = facts.suspects.some(({ kind }) => isTotalKind(kind));
  const summed = isSmall && isNeeded ? summable : provingColumn(totals, facts, summable);
  const ordinary = facts.suspects.filter((suspect) => !findings.has(suspect));
  return {
    plan: { ...plan, ...policyFor(facts, findings, choices, { ...plan, summed }) },
    ordinaryKinds: [...new Set(ordinary.map(({ kind }) => kind))],
  };
}

/** `tail` is the end of the file, from `offset` on. It may start inside a row. */
export function planFromTail(
  layout: Layout,
  plan: ScreenPlan,
  summable: SummedColumn[],
  tail: Uint8Array,
  offset: number,
  choices: FileChoices,
): ScreenPlan {
  const skipped = nextLineStart(tail, 0);
  const facts = screen(
    layout,
    { ...plan, summed: summable },
    { bytes: tail.subarray(skipped), isLast: true },
    offset + skipped,
  );
  const findings = judge(facts, [], true);
  const last = facts.suspects.filter(({ plainRows }) => plainRows === facts.plainRows);
  const totals = presumeTotals({ ...facts, suspects: last }, findings);
  const flipped = last.filter((suspect) => !suspect.isLeftOut && leavesOut(findings.get(suspect), choices));
  const proving = provingColumn(totals, facts, summable);
  return {
    ...plan,
    labelColumns: withLabelColumns(
      plan.labelColumns,
      last.filter((suspect) => findings.has(suspect)),
    ),
    exceptions: [...new Set([...plan.exceptions, ...flipped.map((suspect) => suspect.offset)])],
    summed: summable.filter((column) => [...plan.summed, ...proving].some(({ index }) => index === column.index)),
  };
}
