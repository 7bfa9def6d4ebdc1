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

export function readingRemedies(names: string[], cell: TypeSample): Remedy[] {
  const remedy = (label: string, choice: Omit<ColumnChoice, "name">): Remedy => ({
    label,
    change: { kind: "columns", choices: names.map((name) => ({ name, ...choice })) },
  });
  return cell.kind & ANY_DATE
    ? orderRemedies(names)
    : [
        remedy("The point marks decimals", { decimalMark: "." }),
        remedy("The comma marks decimals", { decimalMark: "," }),
      ];
}
