import type { ReactElement } from "react";
import { type DataType, SHORT_TYPE_NAMES } from "../../table/types";
import type { Choice } from "./Select";

/** Each type in a spreadsheet user's words. */
export const TYPE_TITLES: Record<DataType, string> = {
  Int64: "Whole number",
  Float64: "Decimal number",
  String: "Text",
  Boolean: "True or false",
  Date: "Date",
  Datetime: "Date and time",
  Duration: "Duration",
  Null: "No values",
};

const CHOSEN_TYPES: DataType[] = ["String", "Int64", "Float64", "Boolean", "Date", "Datetime"];
export const TYPE_CHOICES: Choice<DataType>[] = CHOSEN_TYPES.map((value) => ({ value, label: TYPE_TITLES[value] }));

export function TypeBadge({ type }: { type: DataType }): ReactElement {
  return (
    <span className="type-badge" title={TYPE_TITLES[type]}>
      {SHORT_TYPE_NAMES[type].replace("[μs]", "")}
    </span>
  );
}
