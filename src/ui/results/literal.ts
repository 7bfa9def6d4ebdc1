import type { Literal } from "../../plan/expr";
import { formatDate, formatDatetime } from "../../table/format";
import type { DataType, Value } from "../../table/types";

/** A cell's value as a query spells it. */
export function literalOf(value: Value, type: DataType): Literal {
  if (value === null || type === "Null") return { type: "Null" };
  if (typeof value === "boolean") return { type: "Boolean", value };
  if (typeof value === "string") return { type: "String", value };
  switch (type) {
    case "Float64": {
      const float = Number(value);
      return { type, value: Number.isFinite(float) ? float : float > 0 ? "inf" : float < 0 ? "-inf" : "NaN" };
    }
    case "Date":
      return { type, value: formatDate(Number(value)) };
    case "Datetime":
      return { type, value: formatDatetime(value) };
    default:
      return { type: type === "Duration" ? type : "Int64", value: String(value) };
  }
}
