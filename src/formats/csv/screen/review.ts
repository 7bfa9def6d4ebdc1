import type { RowFacts } from "../rows";
import type { CsvMetadata } from "../schema/metadata";
import { type Findings, isAtEdge, judge, leavesOut, policyFor, PRESUMED } from "./findings";
import { findSubtotals, MAX_LEDGER_ROWS, openEnds } from "./subtotals";
import { isTotalKind, type ScreenPolicy, type Suspect, withLabelColumns } from "./suspects";

/** What the rows that were read say of the suspects among them. */
export interface Review {
  facts: RowFacts;
  findings: Findings;
  /** False while only the file's first rows have been read. What is left out is then only presumed not to be data. */
  isWhole: boolean;
}

export function reviewOf({ profile }: Pick<CsvMetadata, "profile">, facts: RowFacts, isWhole: boolean): Review {
  const findings = judge(facts.screen, profile.layout.screen?.summed ?? [], isWhole);
  for (const suspect of isWhole ? [] : facts.screen.suspects) {
    const isUnsettled = !findings.has(suspect) || findings.get(suspect) === "doubtfulTotal";
    if (suspect.isLeftOut && isUnsettled) findings.set(suspect, PRESUMED[suspect.kind]);
  }
  return { facts, findings, isWhole };
}

/** The policy for another pass, or null if this one left out just the right rows. */
export function nextPolicy(
  { profile, choices }: CsvMetadata,
  { facts: { screen }, findings }: Review,
): ScreenPolicy | null {
  const { layout, screening } = profile;
  if (!layout.screen) return null;
  const { leftOutKinds, exceptions, summed, keepsLedger, subtotals } = layout.screen;
  const labelColumns = withLabelColumns(
    layout.screen.labelColumns,
    screen.suspects.filter((suspect) => findings.has(suspect)),
  );
  // A large file is not read again for the odd row that only starts as a total does.
  const isWorthProving = (suspect: Suspect): boolean =>
    isTotalKind(suspect.kind) &&
    findings.get(suspect) !== "total" &&
    // Nor for a row with a gap: the look at its ends has had a column added up if the row is large enough for a total.
    (suspect.kind !== "maybeSummary" || (screening.isSmall && isAtEdge(suspect, screen)) || findings.has(suspect)) &&
    (suspect.kind === "total" ||
      screening.isSmall ||
      isAtEdge(suspect, screen) ||
      (suspect.isBare && !screening.ordinaryKinds.includes(suspect.kind)));
  const wantsProof = (choices.rules ?? 1) >= 2 || choices.totals !== undefined;
  const mayHideSubtotals =
    !subtotals &&
    leavesOut("total", choices) &&
    screening.summable.length > 0 &&
    screen.plainRows <= MAX_LEDGER_ROWS &&
    (screening.startsWithGroup || openEnds(screen, findings).some((end) => screening.isSmall || findings.has(end)));
  const proving = { labelColumns, leftOutKinds, exceptions, summed: screening.summable, subtotals };
  if (mayHideSubtotals && !keepsLedger) return { ...proving, keepsLedger: true };
  if (wantsProof && labelColumns.length > layout.screen.labelColumns.length) return proving;
  if (wantsProof && summed.length < screening.summable.length && screen.suspects.some(isWorthProving)) return proving;
  const found = mayHideSubtotals ? findSubtotals(screen, findings, summed) : undefined;
  if (found?.length) return { ...proving, subtotals: found };
  const isRight = screen.suspects.every((suspect) => suspect.isLeftOut === leavesOut(findings.get(suspect), choices));
  return isRight ? null : policyFor(screen, findings, choices, { ...layout.screen, subtotals: subtotals ?? found });
}

/** Whether the rows suggest that another table starts somewhere, which takes a search of the whole file to settle. */
export function mayHoldOtherTables({ profile: { layout } }: CsvMetadata, { facts, findings }: Review): boolean {
  const isStopped = facts.fault?.cause === "longRow";
  const isRagged = isStopped || facts.firstShortRow !== null || facts.longRowCount > 0;
  const hasWords = facts.screen.suspects.some(
    (suspect) => (suspect.kind === "note" || suspect.kind === "maybeNote") && (isStopped || !findings.has(suspect)),
  );
  // A small table at the end looks like notes, but for its cells.
  const splitNotes = [...findings].filter(
    ([{ text }, finding]) => finding === "note" && text.includes(layout.dialect.separator),
  );
  if (hasWords || splitNotes.length > 2) return facts.hasBlankRows || isRagged;
  return (
    (isStopped && layout.width <= 2) ||
    (facts.hasBlankRows && isRagged && (isStopped || !layout.screen?.figures.length))
  );
}
