import { isClose, timesCounted } from "./proof";
import type { LedgerRow, ScreenFacts, SummedColumn, Suspect } from "./suspects";

// A compact pivot table has subtotals that look like any row. The sign of them is a grand total that the other rows
// reach several times over. Only then are all rows' amounts noted, and sorted into groups by their sums.

/** A longer file is no pivot table, and noting its rows would take too much memory. */
export const MAX_LEDGER_ROWS = 50_000;

/** How many times over the other rows add up to the last of these totals, or null if that is no whole multiple. */
export function hiddenLevels(totals: Suspect[], facts: ScreenFacts, summed: SummedColumn[]): number | null {
  const total = totals.at(-1);
  return total ? timesCounted(total, facts, summed) : null;
}

/** The rows that head a group, where every group has `levels` levels of rows. Null if the sums do not bear that out. */
function findHeads(rows: LedgerRow[], levels: number, summed: SummedColumn[]): LedgerRow[] | null {
  const heads: LedgerRow[] = [];
  let next = 0;
  const readGroup = (level: number): LedgerRow | null => {
    const head = rows.at(next++);
    if (!head || level === 1) return head ?? null;
    heads.push(head);
    const sums = summed.map(() => 0);
    for (let members = 1; ; members++) {
      const member = readGroup(level - 1);
      if (!member) return null;
      member.amounts.forEach((amount, at) => (sums[at] += amount));
      if (!summed.every((column, at) => isClose(head.amounts[at], column.precision, sums[at], members, column)))
        continue;
      // A row of zeros leaves the sum as it is, and is the group's last sooner than the head of an empty one.
      while (level === 2 && rows.at(next)?.amounts.every((amount) => amount === 0)) next++;
      return head;
    }
  };
  while (next < rows.length) if (!readGroup(levels)) return null;
  return heads;
}

/** The offsets of the subtotals, above or below their rows. Empty if no such grouping fits. */
export function findSubtotals(ledger: LedgerRow[], levels: number, summed: SummedColumn[]): number[] {
  // Shares and averages do not add up, so where the columns do not fit together, each is tried alone.
  const choices = [summed, ...summed.map((column) => [column])];
  for (const columns of choices) {
    const places = columns.map((column) => summed.indexOf(column));
    const rows = ledger.map(({ offset, amounts }) => ({ offset, amounts: places.map((place) => amounts[place]) }));
    if (rows.every(({ amounts }) => amounts.every((amount) => amount === 0))) continue;
    const heads = findHeads(rows, levels, columns) ?? findHeads(rows.toReversed(), levels, columns);
    if (heads) return heads.map(({ offset }) => offset).sort((a, b) => a - b);
  }
  return [];
}
