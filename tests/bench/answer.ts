export type Cell = null | boolean | number | string;

/** A result, or of a large one the rows at `samplePlaces`. Dates are days since 1970. */
export interface Answer {
  rowCount: number;
  rows: Cell[][];
}

export interface Timed {
  seconds: number;
  answer?: Answer;
}

export const WHOLE_ANSWER_ROWS = 20_000;
export const SAMPLE_ROWS = 200;

export function samplePlaces(rowCount: number): number[] {
  return [0, Math.floor(rowCount / 3), Math.floor(rowCount / 2), rowCount - SAMPLE_ROWS];
}

function inOrder({ rowCount, rows }: Answer): Cell[][] {
  // A group's keys come first, so the last digits of its sums never decide its place.
  const compare = (a: Cell[], b: Cell[]) => {
    const at = a.findIndex((cell, column) => cell !== b[column]);
    return at < 0 ? 0 : a[at] === null || (b[at] !== null && a[at] < b[at]) ? -1 : 1;
  };
  return rowCount > WHOLE_ANSWER_ROWS ? rows : rows.toSorted(compare);
}

/** How the answers differ, or null. Groups may come in any order, and floats may differ by one part in a billion. */
export function differenceOf(ours: Answer, theirs: Answer): string | null {
  if (ours.rowCount !== theirs.rowCount || ours.rows.length !== theirs.rows.length || ours.rows.length === 0) {
    return `${ours.rowCount} rows against ${theirs.rowCount}`;
  }
  const isSame = (a: Cell, b: Cell) =>
    typeof a === "number" && typeof b === "number" ? Math.abs(a - b) <= 1e-9 * Math.abs(b) : a === b;
  const [left, right] = [inOrder(ours), inOrder(theirs)];
  const at = left.findIndex(
    (row, r) => row.length !== right[r].length || row.some((cell, c) => !isSame(cell, right[r][c])),
  );
  return at < 0 ? null : `row ${at} is ${JSON.stringify(left[at])} against ${JSON.stringify(right[at])}`;
}
