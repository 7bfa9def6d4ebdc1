import type { ReactElement } from "react";
import { type DataType, shortTypeName, type TypeKind, type TypeName, typeNamed } from "../../table/types";
import type { Choice } from "./Select";

/** Each type in a spreadsheet user's words. */
export const TYPE_TITLES: Record<TypeKind, string> = {
  Int64: "Whole number",
  Float64: "Decimal number",
  String: "Text",
  Boolean: "True or false",
  Date: "Date",
  Datetime: "Date and time",
  Duration: "Duration",
  Time: "Time of day",
  List: "List",
  Null: "No values",
};

const CHOSEN_TYPES: TypeName[] = ["String", "Int64", "Float64", "Boolean", "Date", "Datetime"];
export const TYPE_CHOICES: Choice<TypeName>[] = CHOSEN_TYPES.map((value) => ({
  value,
  label: TYPE_TITLES[typeNamed(value).kind],
}));

export function TypeBadge({ type }: { type: DataType }): ReactElement {
  return (
    <span className="type-badge" title={TYPE_TITLES[type.kind]}>
      {shortTypeName(type).replace("[μs]", "")}
    </span>
  );
}
