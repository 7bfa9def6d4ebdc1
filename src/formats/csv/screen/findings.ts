import type { FileChoices } from "../options";
import { isPlainSum, isTrueStatistic, type Match, matchTotals } from "./proof";
import {
  isTotalKind,
  MAX_SUSPECTS,
  type ScreenFacts,
  type ScreenPolicy,
  type SummedColumn,
  type Suspect,
  SUSPECT_KINDS,
  type SuspectKind,
} from "./suspects";

/** What a suspect has proved to be. A `doubtfulTotal` looks like a total, but the arithmetic does not prove it. */
export type Finding = "total" | "doubtfulTotal" | "balance" | "header" | "note";

/** Suspects that have proved to be data are not in it. */
export type Findings = Map<Suspect, Finding>;

const isOverflowing = ({ counts }: ScreenFacts, kind: SuspectKind): boolean => (counts[kind] ?? 0) > MAX_SUSPECTS;

export function isAtEdge({ plainRows }: Suspect, facts: ScreenFacts): boolean {
  return plainRows === 0 || plainRows === facts.plainRows;
}

/** A total that is somewhat off is still large beside the rows. Without sums there is no telling. */
function isLarge({ amounts }: Suspect, { sums }: ScreenFacts): boolean {
  return amounts.length === 0 || amounts.some((amount, at) => Math.abs(amount) >= Math.abs(sums[at]) / 2);
}

const isRound = (amount: number): boolean => Number.isNaN(amount) || Number(amount.toPrecision(2)) === amount;

/** Averages, counts and the like are proved by their own arithmetic, or by a total that does not count them in. */
function judgeStatistics(facts: ScreenFacts, summed: SummedColumn[], findings: Findings): void {
  for (const edge of facts.plainRows > 0 ? [0, facts.plainRows] : []) {
    const run = facts.suspects.filter(({ plainRows }) => plainRows === edge);
    const statistics = run.filter(({ statistic }) => statistic !== null);
    const totals = statistics.length > 0 ? run.filter((suspect) => findings.get(suspect) === "total") : [];
    for (const suspect of statistics) {
      const { isBare, statistic, offset } = suspect;
      const isApart = totals.some((total) => (edge > 0 && total.offset < offset) || isPlainSum(total, facts, summed));
      const mayBeName = statistic === "extreme" && statistics.length === 1;
      if (isApart) findings.set(suspect, mayBeName && !isBare ? "doubtfulTotal" : "total");
      else if (isBare && isTrueStatistic(suspect, facts)) findings.set(suspect, "total");
      else if (isBare && !mayBeName && totals.length === 0) findings.set(suspect, "doubtfulTotal");
    }
  }
}

function judgeTotals(facts: ScreenFacts, summed: SummedColumn[], findings: Findings): void {
  const isProvable = !SUSPECT_KINDS.some((kind) => isTotalKind(kind) && isOverflowing(facts, kind));
  const matches = matchTotals(facts.suspects, facts, isProvable ? summed : []);
  const fits = ({ columns, isCopy }: Match): boolean => columns > 0 || isCopy;
  // One row can equal a sum by chance, but most rows of a kind cannot.
  const isSeries = (kind: SuspectKind): boolean => {
    const own = [...matches].filter(([suspect]) => suspect.kind === kind).map(([, match]) => match);
    return own.filter(fits).length >= Math.max(2, own.length * 0.6) && own.some(({ columns }) => columns > 0);
  };
  const series = new Set(SUSPECT_KINDS.filter((kind) => isTotalKind(kind) && isSeries(kind)));
  const hasProof = [...matches].some(([{ kind }, { columns }]) => kind === "total" && columns > 0);
  const isRare = (kind: SuspectKind): boolean => (facts.counts[kind] ?? 0) <= 2;
  for (const [suspect, match] of matches) {
    const { kind, hasPlainLabel, isBare } = suspect;
    const isEdge = isAtEdge(suspect, facts);
    let isProven = series.has(kind) && fits(match);
    let isDoubtful = match.telling > 0 && (isEdge || isRare(kind));
    if (kind === "total") {
      isProven ||= match.columns > 0 || (match.isCopy && (hasProof || isBare || facts.plainRows === 1));
      isDoubtful = true;
    } else if (kind === "maybeTotal") {
      const isMarked = isBare || (hasPlainLabel && isEdge);
      isProven ||= isEdge && match.telling > 0 && facts.plainRows > 2 && !suspect.amounts.every(isRound);
      isProven ||= isMarked ? match.columns > 0 || (hasProof && match.isCopy) : match.telling > 1;
      const isLone = hasPlainLabel && facts.counts[kind] === 1 && isLarge(suspect, facts);
      isDoubtful ||= isEdge && ((isBare && isRare(kind)) || isLone);
    } else if (kind === "maybeSummary") {
      // The sum of just two rows is too often met by chance, above all among round numbers.
      const isSum = isEdge && isBare && match.telling > 0;
      isProven = isSum && facts.plainRows > 2;
      isDoubtful = isSum && (match.telling > 1 || !suspect.amounts.every(isRound));
    } else if (!isBare && facts.plainRows < 3) {
      isDoubtful &&= !suspect.amounts.every(isRound);
    } else {
      isProven ||= isEdge ? match.columns > 1 || match.telling > 0 : match.telling > 1 && isRare(kind);
      isDoubtful ||= isEdge && isBare && match.columns > 0;
    }
    if (isProven || isDoubtful) findings.set(suspect, isProven ? "total" : "doubtfulTotal");
  }
}

/** Notes stand between the last row and the end of the file, or the header's next repeat. */
function judgeNotes(facts: ScreenFacts, isWhole: boolean, findings: Findings): void {
  const { suspects } = facts;
  if (isOverflowing(facts, "note") || isOverflowing(facts, "maybeNote")) return;
  const isNoteKind = ({ kind }: Suspect): boolean => kind === "note" || kind === "maybeNote";
  // Tax and shipping stand below an invoice's subtotal with nothing but an amount.
  const mayBeFooter = (suspect: Suspect): boolean => suspect.kind === "unlabelled" && !findings.has(suspect);
  const closing = new Set<Suspect>();
  let rowsAtEnd = isWhole ? facts.plainRows : -1;
  for (const suspect of suspects.toReversed()) {
    if (suspect.kind === "header") rowsAtEnd = suspect.plainRows;
    else if (suspect.plainRows !== rowsAtEnd || rowsAtEnd === 0) continue;
    else if (isNoteKind(suspect) || mayBeFooter(suspect) || findings.has(suspect)) closing.add(suspect);
    else rowsAtEnd = -1;
  }
  // A short last row may be data. It is a note once a blank line, a total or a plain note has ended the table.
  let endedAt = -1;
  for (const suspect of suspects) {
    if (!closing.has(suspect)) continue;
    const isFooter = mayBeFooter(suspect);
    if (!isFooter && (suspect.followsBlank || suspect.kind !== "maybeNote")) endedAt = suspect.plainRows;
    if ((isNoteKind(suspect) || isFooter) && endedAt === suspect.plainRows) findings.set(suspect, "note");
  }
}

/** `isWhole` says that the facts reach the end of the table. */
export function judge(facts: ScreenFacts, summed: SummedColumn[], isWhole: boolean): Findings {
  const findings: Findings = new Map();
  // Clean files have rows with a gap near their ends, and nothing else.
  const isGap = ({ kind, statistic }: Suspect): boolean => kind === "maybeSummary" && statistic === null;
  if (facts.suspects.every((suspect) => isGap(suspect) && !isAtEdge(suspect, facts))) return findings;
  for (const suspect of facts.suspects) {
    if (suspect.kind === "header" || suspect.kind === "balance") findings.set(suspect, suspect.kind);
    if (suspect.kind === "rule") findings.set(suspect, "note");
  }
  judgeTotals(facts, summed, findings);
  if (isWhole) judgeStatistics(facts, summed, findings);
  judgeNotes(facts, isWhole, findings);
  return findings;
}

/** What a suspect that is left out counts as until the whole file has been read. */
export const PRESUMED: Record<SuspectKind, Finding> = {
  total: "total",
  maybeTotal: "total",
  unlabelled: "total",
  maybeSummary: "total",
  balance: "balance",
  header: "header",
  rule: "note",
  note: "note",
  maybeNote: "note",
};

export function leavesOut(finding: Finding | undefined, choices: FileChoices): boolean {
  const unlessKept = (choice: string | undefined): boolean =>
    choice === undefined ? (choices.rules ?? 1) >= 2 : choice !== "keep";
  switch (finding) {
    case undefined:
      return false;
    case "total":
      return unlessKept(choices.totals);
    case "doubtfulTotal":
      return choices.totals === "skip";
    case "balance":
      return choices.balances === "skip";
    case "header":
      return unlessKept(choices.repeatedHeaders);
    case "note":
      return unlessKept(choices.notes);
  }
}

/** The policy that leaves out just what the findings and the choices say. A kind with no suspect stays as it was. */
export function policyFor(
  facts: ScreenFacts,
  findings: Findings,
  choices: FileChoices,
  before: ScreenPolicy,
): ScreenPolicy {
  const policy: ScreenPolicy = {
    labelColumns: before.labelColumns,
    leftOutKinds: [],
    exceptions: [],
    summed: before.summed,
    ...(before.subtotals && { subtotals: before.subtotals }),
  };
  for (const kind of SUSPECT_KINDS) {
    const own = facts.suspects.filter((suspect) => suspect.kind === kind);
    const isOut = (suspect: Suspect): boolean => leavesOut(findings.get(suspect), choices);
    const isMostlyOut =
      own.length === 0 ? before.leftOutKinds.includes(kind) : own.filter(isOut).length * 2 > own.length;
    if (isMostlyOut) policy.leftOutKinds.push(kind);
    for (const suspect of own) if (isOut(suspect) !== isMostlyOut) policy.exceptions.push(suspect.offset);
  }
  return policy;
}
