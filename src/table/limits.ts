import { checkBudget } from "./budget";

export const MAX_TEXT_BYTES = 2 ** 31 - 1;
/** At eight bytes an item, a gigabyte and a half. */
const MAX_LIST_ITEMS = 200_000_000;

/** A column would be larger than its buffers can be. The query is at fault, and the message says what to change. */
export class ColumnTooLarge extends RangeError {}

export function checkItemCount(items: number): void {
  if (items > MAX_LIST_ITEMS)
    throw new ColumnTooLarge("A list column passes 200 million items. Filter its rows or drop it first.");
  checkBudget(items * Float64Array.BYTES_PER_ELEMENT);
}

export function checkTextSize(bytes: number): void {
  checkBudget(bytes);
  if (bytes > MAX_TEXT_BYTES) throw new ColumnTooLarge("A text column passes 2 GB. Filter its rows or drop it first.");
}
