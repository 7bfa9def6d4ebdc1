/** `Null` is the type of a bare `None`; it fits every other type. */
export const DATA_TYPES = ["Int64", "Float64", "String", "Boolean", "Date", "Datetime", "Duration", "Null"] as const;
export type DataType = (typeof DATA_TYPES)[number];

/**
 * One cell. A Date counts days since 1970, a Datetime or Duration microseconds.
 * Whole numbers are `bigint` only where a `number` could not hold them exactly.
 */
export type Value = null | boolean | number | bigint | string;

export interface Field {
  name: string;
  type: DataType;
}

export type Schema = Field[];

/** The names that Polars prints above a column. */
export const SHORT_TYPE_NAMES: Record<DataType, string> = {
  Int64: "i64",
  Float64: "f64",
  String: "str",
  Boolean: "bool",
  Date: "date",
  Datetime: "datetime[μs]",
  Duration: "duration[μs]",
  Null: "null",
};

export const INT64_MAX = 2n ** 63n - 1n;
export const INT64_MIN = -(2n ** 63n);

export function isNumeric(type: DataType): boolean {
  return type === "Int64" || type === "Float64";
}

export function isTemporal(type: DataType): boolean {
  return type === "Date" || type === "Datetime" || type === "Duration";
}

/** The `Value` form of a whole number. */
export function wholeValue(whole: bigint): number | bigint {
  const near = Number(whole);
  return Number.isSafeInteger(near) ? near : whole;
}
