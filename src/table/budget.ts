import { byteSize, type Column, entryCount } from "./column";
import { type DataType, TRAITS } from "./types";

// Whatever can make more than it was given calls `checkBudget` before it allocates. The runtime sets the limit, and
// answers a refusal by trying fewer rows at a time, or with a message on the step.

let limit = Infinity;

export class OverBudget extends Error {
  constructor(readonly bytes: number) {
    super("A step passes the memory budget.");
  }
}

/** Runs `work`, which must not be asynchronous, with a limit on the bytes that it may make at once. */
export function withBudget<Result>(bytes: number, work: () => Result): Result {
  const outer = limit;
  limit = bytes;
  try {
    return work();
  } finally {
    limit = outer;
  }
}

export function checkBudget(bytes: number): void {
  if (bytes > limit) throw new OverBudget(bytes);
}

export function shareOfBudget(share: number): number {
  return limit * share;
}

/** The size to give a growing buffer that now needs `bytes`. */
export function grownSize(bytes: number): number {
  return Math.floor(Math.min(2 * bytes, limit));
}

const CELL_BYTES = { number: 8, boolean: 1 / 8, text: 4, list: 4 };

/** What a row of these columns takes, leaving out the bytes of its text and the items of its lists. */
export function rowBytes(columns: readonly { type: DataType }[]): number {
  return columns.reduce((sum, { type }) => sum + CELL_BYTES[TRAITS[type.kind].layout], 0);
}

/** As `byteSize`, but a few rows that share a large dictionary count only for their part of it. */
export function usedBytes(column: Column): number {
  if (column.layout === "list") return column.offsets.byteLength + usedBytes(column.items);
  if (column.layout !== "text" || entryCount(column.strings) <= column.length) return byteSize(column);
  return column.length * (CELL_BYTES.text + column.strings.bytes.length / entryCount(column.strings));
}

/** The bytes of a column's text once each row has its own copy, as in a file. */
export function spelledOutBytes(column: Column): number {
  if (column.layout === "list") return spelledOutBytes(column.items);
  if (column.layout !== "text") return 0;
  const {
    codes,
    strings: { offsets },
  } = column;
  if (codes === null) return offsets[column.length];
  let bytes = 0;
  for (let row = 0; row < codes.length; row++) bytes += offsets[codes[row] + 1] - offsets[codes[row]];
  return bytes;
}
