import { type Findings, isAtEdge } from "./findings";
import { isClose, timesCounted } from "./proof";
import { addSums, isTotalKind, type LedgerRow, type ScreenFacts, type SummedColumn, type Suspect } from "./suspects";

// The subtotals of a compact pivot table look like any row, and those of ROLLUP like rows with a gap. The sign of them
// is a first or last row that looks like a total and is not the sum of the others, or an early row with a gap that is the
// sum of those above it. Only then are all rows' amounts
// noted, and sorted into groups by their sums.

/** Noting the rows of a longer file would take too much memory. */
export const MAX_LEDGER_ROWS = 100_000;

/** The suspected totals at either end that nothing has proved. */
export function openEnds(facts: ScreenFacts, findings: Findings): Suspect[] {
  const isOpen = (suspect: Suspect): boolean =>
    isTotalKind(suspect.kind) && (findings.get(suspect) ?? "doubtfulTotal") === "doubtfulTotal";
  return facts.suspects.filter((suspect) => isOpen(suspect) && isAtEdge(suspect, facts));
}

interface Group {
  head: LedgerRow;
  members: number;
}

/** Each row must head a group with `levels` levels of rows, or be in one. Null if the sums do not bear that out. */
function findGroups(rows: LedgerRow[], levels: number, summed: SummedColumn[]): Group[] | null {
  const groups: Group[] = [];
  let next = 0;
  const readGroup = (level: number): LedgerRow | null => {
    const head = rows.at(next++);
    if (!head || level === 1) return head ?? null;
    let sums = summed.map(() => 0);
    for (let members = 1; ; members++) {
      const member = readGroup(level - 1);
      if (!member) return null;
      sums = addSums(sums, member.amounts);
      if (!summed.every((column, at) => isClose(head.amounts[at], column.precision, sums[at], members, column)))
        continue;
      // A row of zeros leaves the sum as it is, and is the group's last sooner than the head of an empty one.
      while (level === 2 && rows.at(next)?.amounts.every((amount) => amount === 0)) next++;
      groups.push({ head, members });
      return head;
    }
  };
  while (next < rows.length) if (!readGroup(levels)) return null;
  return groups;
}

/** Rows that come in equal pairs, as debits and credits do, and small counts that add up by chance prove nothing. */
function isConvincing(groups: Group[], summed: SummedColumn[], least: number): boolean {
  const isTelling = ({ head, members }: Group): boolean =>
    members > 1 && summed.some(({ precision }, at) => Math.abs(head.amounts[at]) >= 10 * precision);
  return groups.filter(isTelling).length >= Math.max(least, groups.length / 4);
}

/** The offsets of the heads of groups, above or below their rows. `least` groups must be telling. */
function findHeads(ledger: LedgerRow[], levels: number, summed: SummedColumn[], least: number): number[] | null {
  // Shares and averages do not add up, so where the columns do not fit together, each is tried alone.
  for (const columns of [summed, ...summed.map((column) => [column])]) {
    const places = columns.map((column) => summed.indexOf(column));
    const rows = ledger.map((row) => ({ ...row, amounts: places.map((place) => row.amounts[place]) }));
    for (const inOrder of [rows, rows.toReversed()]) {
      const groups = findGroups(inOrder, levels, columns);
      if (groups && isConvincing(groups, columns, least))
        return groups.map(({ head }) => head.offset).sort((a, b) => a - b);
    }
  }
  return null;
}

/** The offsets of the subtotals that only their sums show. `facts` must have a ledger. */
export function findSubtotals(facts: ScreenFacts, findings: Findings, summed: SummedColumn[]): number[] {
  const unproved = facts.suspects
    .filter((suspect) => isTotalKind(suspect.kind) && findings.get(suspect) !== "total")
    .map(({ offset, amounts }) => ({ offset, amounts: amounts.map((amount) => amount || 0), filled: 0 }));
  const all = [...facts.ledger, ...unproved].sort((a, b) => a.offset - b.offset);
  const ends = openEnds(facts, findings);
  for (const total of new Set([...ends.slice(-1), ...ends.slice(0, 1)])) {
    const rows = all.filter(({ offset }) => offset !== total.offset);
    const sums = rows.reduce(
      (sum, { amounts }) => addSums(sum, amounts),
      summed.map(() => 0),
    );
    const levels = timesCounted(total, { plainRows: rows.length, sums }, summed);
    const heads = levels === null ? null : findHeads(rows, levels, summed, 1);
    if (heads) return heads;
  }
  // With no grand total, each must have a gap too, or revenue would be taken for the subtotal of cost and profit.
  const heads = new Set(findHeads(all, 2, summed, 2));
  const fullest = all.reduce((most, { filled }) => Math.max(most, filled), 0);
  return all.every(({ offset, filled }) => filled < fullest || !heads.has(offset)) ? [...heads] : [];
}
