import { columnFromValues } from "../../table/build";
import { joinDatetime } from "../../table/calendar";
import { type Column, listColumn, valuesOf } from "../../table/column";
import { formatValue } from "../../table/format";
import {
  type DataType,
  DATETIME,
  FLOAT64,
  listOf,
  sameType,
  STRING,
  type TypeKind,
  type Value,
} from "../../table/types";

/** The type that a column takes where files differ within a family, such as whole numbers in one and floats in another. */
const WIDEST: Record<TypeKind, DataType> = {
  Int64: FLOAT64,
  Float64: FLOAT64,
  Date: DATETIME,
  Datetime: DATETIME,
  String: STRING,
  Boolean: STRING,
  Duration: STRING,
  Time: STRING,
  List: STRING,
  Null: STRING,
};

/** The narrowest type that holds the values of both, which at worst is text. */
export function widen(a: DataType, b: DataType): DataType {
  if (b.kind === "Null" || sameType(a, b)) return a;
  if (a.kind === "Null") return b;
  if (a.kind === "List" && b.kind === "List") return listOf(widen(a.inner, b.inner));
  return WIDEST[a.kind] === WIDEST[b.kind] ? WIDEST[a.kind] : STRING;
}

/** The column as `type`, which `widen` gave for its own type and some other. */
export function widenColumn(column: Column, type: DataType): Column {
  if (sameType(column.type, type)) return column;
  if (column.layout === "list" && type.kind === "List")
    return listColumn(column.offsets, widenColumn(column.items, type.inner), column.validity);
  const convert = (value: Value): Value => {
    if (value === null) return null;
    if (type.kind === "String") return formatValue(value, column.type);
    return type.kind === "Datetime" ? joinDatetime(Number(value), 0) : Number(value);
  };
  return columnFromValues(type, valuesOf(column).map(convert));
}
