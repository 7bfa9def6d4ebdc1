// A cell's kind is a bit set: the readings that it fits, how it is spelled, and for a date its shape. A column's type
// follows from the set of kinds in it, which is why it cannot depend on how the file was cut up.

/** Fits no reading but text. */
export const TEXT = 0;

/** A number where `.` is the decimal mark, and one where `,` is. Every integer is a float too. */
export const POINT_INTEGER = 1 << 0;
export const POINT_FLOAT = 1 << 1;
export const COMMA_INTEGER = 1 << 2;
export const COMMA_FLOAT = 1 << 3;
export const TRUE_OR_FALSE = 1 << 4;
/** A date with the day before the month, and after it. `2024-01-05` fits both, and means the same in both. */
export const DAY_FIRST = 1 << 5;
export const MONTH_FIRST = 1 << 6;

export const NUMBER = POINT_FLOAT | COMMA_FLOAT;
export const ANY_DATE = DAY_FIRST | MONTH_FIRST;
export const EVERY_READING = (1 << 7) - 1;

/** Its value depends on the reading: `1,234`, `03/04/2024`. */
export const TWO_WAYS = 1 << 7;
export const GROUPED = 1 << 8;
export const PADDED = 1 << 9;
/** `NA` and the like, or spaces alone. Its shape tells the words apart. */
export const NULL_WORD = 1 << 10;
/** Digits that a number would not keep, as in `007`, so a number only when that type is chosen. */
export const CODE = 1 << 11;
/** An integer that a float would round. */
export const LARGE = 1 << 12;
export const HAS_TIME = 1 << 13;

export const SHAPE_SHIFT = 14;
/** A number's shapes. This one is written with the typographic minus. */
export const MINUS_SIGN = 1 << SHAPE_SHIFT;
/** One decimal, as in `3.1`, and two of which the last is zero, as in `3.10`. */
export const TENTHS = 2 << SHAPE_SHIFT;
export const ZERO_ENDED = 4 << SHAPE_SHIFT;
/** An exponent, `inf` or `NaN`. */
export const LETTERS = 8 << SHAPE_SHIFT;
/** An exponent as no program prints one: `18E0042`. */
export const BARE_EXPONENT = 16 << SHAPE_SHIFT;
/** As a spreadsheet shortens a long integer: `7.30042E+11`. */
export const SHEET_EXPONENT = 32 << SHAPE_SHIFT;
export const NOT_A_NUMBER = 64 << SHAPE_SHIFT;

/** An integer under either decimal mark, and the same one. */
export function isWhole(kind: number): boolean {
  return (kind & (POINT_INTEGER | COMMA_INTEGER | NULL_WORD)) === (POINT_INTEGER | COMMA_INTEGER);
}

/** Credit or debit, as accounts write after an amount. */
export type Side = "CR" | "DR";

export type DecimalMark = "." | ",";
export type DateOrder = "dmy" | "mdy";
