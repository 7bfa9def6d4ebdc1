import type { Remedy } from "../../reading";
import type { ColumnChoice } from "../options";
import type { TypeSample } from "../values/evidence";
import { ANY_DATE } from "../values/kind";

// The remedies that errors share with notices.

export const NEW_RULES: Remedy = { label: "Turn on the newer detection", change: { kind: "rules", rules: 2 } };

export function orderRemedies(names: string[]): Remedy[] {
  const remedy = (label: string, dateOrder: ColumnChoice["dateOrder"]): Remedy => ({
    label,
    change: { kind: "columns", choices: names.map((name) => ({ name, dateOrder })) },
  });
  return [remedy("Day first", "dmy"), remedy("Month first", "mdy")];
}

/** Where the doubtful cells show only one mark, both offers speak of that one. */
export function markRemedies(names: string[], cells: string[]): Remedy[] {
  const remedy = (label: string, decimalMark: ColumnChoice["decimalMark"]): Remedy => ({
    label,
    change: { kind: "columns", choices: names.map((name) => ({ name, decimalMark })) },
  });
  const shows = (mark: RegExp): boolean => cells.some((text) => mark.test(text));
  return [
    remedy(shows(/\.\d/) ? "The point marks decimals" : "The comma marks thousands", "."),
    remedy(shows(/,\d/) ? "The comma marks decimals" : "The point marks thousands", ","),
  ];
}

export function readingRemedies(names: string[], cell: TypeSample): Remedy[] {
  return cell.kind & ANY_DATE ? orderRemedies(names) : markRemedies(names, [cell.text]);
}
