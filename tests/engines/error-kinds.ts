/** Each kind of fault, by the words that Floe, Polars, DuckDB and Spark have for it. The first that fits counts. */
const KINDS = {
  overflow: /overflow|value is out of range for the destination type/i,
  "no such date": /there is no (such )?(date|time)|Date out of range|Invalid (date|time) components|DATETIME_FIELD_OUT/,
  // Polars casts an exponent to an unsigned type.
  "negative power": /cannot raise a whole number|conversion from `i64` to `u32` failed/,
  conversion:
    /cannot (cast|read) |does not fit|conversion from `\w+` to `[^`]+` failed|could not parse|Could not convert|CAST_INVALID_INPUT/,
  "repeated key": /the join is not \S+: |join keys did not fulfill/,
  "two values in a cell": /one cell of the pivot has two values|expected no or a single value/,
  "unequal lists": /lists of equal length|matching element counts/,
  "faulty pattern": /not a valid regular expression|regex (parse )?error/,
  "faulty format": /%I and %p go together|Invalid format string/,
  "missing column": /no column|^ColumnNotFoundError/i,
  "repeated column": /two columns|^DuplicateError/i,
  "wrong type": /cannot compare|operation not supported for dtype|expected `String`, got|needs (text|a number|numbers)/,
};

export type ErrorKind = keyof typeof KINDS;

export function errorKind(message: string): ErrorKind | undefined {
  return (Object.keys(KINDS) as ErrorKind[]).find((kind) => KINDS[kind].test(message));
}
