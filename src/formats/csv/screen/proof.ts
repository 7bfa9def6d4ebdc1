import { isTotalKind, type SummedColumn, type Suspect, type Tally } from "./suspects";

/** How well a row's amounts match the sums of some run of rows. */
export interface Match {
  /** The most columns in which it equals the sum of two rows or more. */
  columns: number;
  /** The most of those whose amount has two digits or more, and so is less likely to match by chance. */
  telling: number;
  /** It repeats the amounts of a group of one row. */
  isCopy: boolean;
}

const noMatch = (): Match => ({ columns: 0, telling: 0, isCopy: false });

/** Subtotals of subtotals are followed this deep. */
const LEVELS = 5;

/**
 * Suspects that prove to be data belong in the sums. Which those are is not known yet, so a run is added up in three
 * ways: without suspects, with the unproven ones that could well be data, and with every unproven one.
 */
type Place = [plain: Tally, withLikely: Tally, withAll: Tally];

function plus(tally: Tally, other: Tally, sign = 1): Tally {
  return {
    plainRows: tally.plainRows + sign * other.plainRows,
    sums: tally.sums.map((sum, column) => sum + sign * other.sums[column]),
  };
}

const asRow = ({ amounts }: Suspect): Tally => ({ plainRows: 1, sums: amounts.map((amount) => amount || 0) });

/** Each figure may have been rounded. That excuses only a small share of the sum, and less among whole numbers. */
export function isClose(amount: number, precision: number, sum: number, rows: number, column: SummedColumn): boolean {
  const rounding = (precision + column.precision * Math.min(rows, 2 * Math.sqrt(rows))) / 2;
  const share = Math.min(precision, column.precision) < 1 ? 0.02 : 0.001;
  return Math.abs(amount - sum) <= Math.min(rounding, share * Math.abs(amount)) + 1e-6 + 1e-12 * Math.abs(sum);
}

/** Notes in `match` how the suspect compares with the rows between two places. True if it is their total. */
function compare(suspect: Suspect, from: Tally, to: Tally, summed: SummedColumn[], match: Match): boolean {
  const rows = to.plainRows - from.plainRows;
  if (rows < 1) return false;
  let [equal, telling, zeros, unequal] = [0, 0, 0, 0];
  summed.forEach((column, at) => {
    const amount = suspect.amounts[at];
    if (Number.isNaN(amount)) return;
    if (!isClose(amount, suspect.precisions[at], to.sums[at] - from.sums[at], rows, column)) unequal++;
    else if (amount === 0) zeros++;
    else {
      equal++;
      telling += Number(Math.abs(amount) >= 10 * suspect.precisions[at]);
    }
  });
  // Zero is the sum of too many things to prove much.
  const isWeak = rows === 1 || equal === 0;
  if (isWeak ? equal + zeros === 0 || unequal > 0 : equal === 0) return false;
  if (isWeak) match.isCopy = true;
  else [match.columns, match.telling] = [Math.max(match.columns, equal), Math.max(match.telling, telling)];
  return true;
}

/** Tries each suspect as the total of the rows before it. `tallyOf` counts from the end that the sweep starts at. */
function sweep(
  suspects: Suspect[],
  tallyOf: (suspect: Suspect) => Tally,
  summed: SummedColumn[],
  matchOf: (suspect: Suspect) => Match,
): void {
  const zero: Tally = { plainRows: 0, sums: summed.map(() => 0) };
  const start: Place = [zero, zero, zero];
  // Where the latest total of each level or above stands, and the latest suspect of any other sort.
  const latest = Array.from({ length: LEVELS }, () => start);
  let latestBreak = start;
  let [likely, all] = [zero, zero];
  for (const suspect of suspects) {
    const plain = tallyOf(suspect);
    const here: Place = [plain, plus(plain, likely), plus(plain, all)];
    const closes = (from: Place): boolean =>
      here.some((to, way) => compare(suspect, from[way], to, summed, matchOf(suspect)));
    // A row with a gap is usually data, and must not drop out of the sums by repeating its neighbour.
    const isSummary = suspect.kind === "maybeSummary";
    const level = isTotalKind(suspect.kind) && !isSummary ? [...latest, start, latestBreak].findIndex(closes) : -1;
    if (level >= 0) {
      latest.fill(here, 0, level > LEVELS ? 1 : level + 1);
      continue;
    }
    const isLikelyData = suspect.kind === "maybeTotal" || suspect.kind === "unlabelled" || isSummary;
    if (isLikelyData) likely = plus(likely, asRow(suspect));
    if (isLikelyData || suspect.kind === "total" || suspect.kind === "balance") all = plus(all, asRow(suspect));
    if (!isSummary && (suspect.kind !== "maybeTotal" || suspect.isBare))
      latestBreak = [plain, plus(plain, likely), plus(plain, all)];
  }
}

/** Totals by category stand beside the grand total, and are proved by adding up to it. */
function matchBreakdowns(totals: Suspect[], summed: SummedColumn[], matchOf: (suspect: Suspect) => Match): void {
  const zero: Tally = { plainRows: 0, sums: summed.map(() => 0) };
  for (let first = 0, end = 0; first < totals.length; first = end) {
    while (end < totals.length && totals[end].plainRows === totals[first].plainRows) end++;
    const run = totals.slice(first, end).filter(({ kind }) => kind === "total");
    const parts = run.filter((suspect) => matchOf(suspect).columns === 0);
    const sum = parts.reduce((tally, part) => plus(tally, asRow(part)), zero);
    const match = noMatch();
    for (const whole of run) if (matchOf(whole).columns > 0) compare(whole, zero, sum, summed, match);
    if (match.columns > 0) for (const part of parts) Object.assign(matchOf(part), match);
  }
}

/** Whether the row is the total of the rows that are not suspects, and so counts no suspect in. */
export function isPlainSum(suspect: Suspect, end: Tally, summed: SummedColumn[]): boolean {
  return compare(suspect, { plainRows: 0, sums: summed.map(() => 0) }, end, summed, noMatch());
}

/** How many times over the other rows add up to this total, as they do with levels of unlabelled subtotals, or null. */
export function timesCounted(suspect: Suspect, end: Tally, summed: SummedColumn[]): number | null {
  const isShare = (times: number): boolean =>
    end.plainRows > times && isPlainSum(suspect, { ...end, sums: end.sums.map((sum) => sum / times) }, summed);
  return Array.from({ length: LEVELS - 1 }, (_, level) => level + 2).find(isShare) ?? null;
}

/** Whether the row holds the count or the mean that its label promises. */
export function isTrueStatistic({ statistic, amounts, precisions }: Suspect, { plainRows, sums }: Tally): boolean {
  if (plainRows < 2) return false;
  if (statistic === "count") return amounts.includes(plainRows);
  const isMean = (amount: number, at: number): boolean => Math.abs(amount - sums[at] / plainRows) <= precisions[at] / 2;
  return statistic === "mean" && amounts.some((amount, at) => amount !== 0 && isMean(amount, at));
}

/** Compares each suspected total with the rows above it, the rows below it, and all the others. */
export function matchTotals(suspects: Suspect[], end: Tally, summed: SummedColumn[]): Map<Suspect, Match> {
  const totals = suspects.filter(({ kind }) => isTotalKind(kind));
  const matches = new Map(totals.map((suspect): [Suspect, Match] => [suspect, noMatch()]));
  if (summed.length === 0 || totals.length === 0) return matches;
  const matchOf = (suspect: Suspect): Match => matches.get(suspect) ?? noMatch();
  const isOpen = (suspect: Suspect): boolean => matchOf(suspect).columns === 0;
  sweep(suspects, (suspect) => suspect, summed, matchOf);
  if (totals.some(isOpen)) sweep(suspects.toReversed(), (suspect) => plus(end, suspect, -1), summed, matchOf);
  const open = totals.filter(isOpen);
  const zero: Tally = { plainRows: 0, sums: summed.map(() => 0) };
  const isLikelyData = (suspect: Suspect): boolean => suspect.kind !== "total" && !matchOf(suspect).isCopy;
  const likely = new Set(open.filter(isLikelyData));
  const whole = [...likely].reduce((tally, suspect) => plus(tally, asRow(suspect)), end);
  for (const suspect of open) {
    const others = likely.has(suspect) ? plus(whole, asRow(suspect), -1) : whole;
    for (const to of [end, others]) compare(suspect, zero, to, summed, matchOf(suspect));
  }
  matchBreakdowns(totals, summed, matchOf);
  return matches;
}
