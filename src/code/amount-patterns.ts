import { type AmountSpelling, type ColumnSpelling, FLAG_PATTERN } from "../formats/csv/options";
import type { ScanOptions } from "../formats/options";
import type { CsvColumnReading } from "../formats/reading";

// Regular expressions by which exported code reads amounts. Polars, DuckDB and Spark all understand them. They take for
// granted that Floe has found every cell to be an amount, and only pick it apart.

/** The text between the quotes of `="0012"`, as the first group. */
export const FORMULA = String.raw`^=\x22([^\x22]*)\x22$`;
export const PADDING = " \t\u00a0";
/** A number that has letters of its own. */
export const LETTERED = String.raw`^[-+−]?([0-9.,]+[eE][-+]?[0-9]+|(?i:nan|inf|infinity))$`;

/** All but the digits and the decimal mark. The point of `Rs.` and the mark of `12,-` go too. */
export function notDigits(mark: ColumnSpelling["decimalMark"]): string {
  return String.raw`[\pL/]\.|[.,][-–—]|[^0-9${mark === "either" ? ".," : mark}]`;
}

/** A minus before or after the digits, a bracket before them, or the side that is negative. */
export function negative({ negativeSide }: AmountSpelling): string {
  const side = negativeSide === null ? "" : `|[^\\pL](?i:${negativeSide === "DR" ? "D[RB]|S" : "CR|H"})\\.?[\\s\\pZ]*$`;
  return String.raw`[-−–(][^0-9]*[0-9]|[0-9]([^0-9.,]|\pL\.)*[-−]${side}`;
}

/** The unit or flag, as the first group. */
export function tag({ units, hasFlags }: AmountSpelling): string {
  const spelled = units.toSorted((a, b) => b.length - a.length).map((unit) => unit.replace(/[$.]/g, "[$&]"));
  const flags = hasFlags ? [String.raw`(?:${FLAG_PATTERN})$`] : [];
  // No other unit may follow, so that it is the code that is taken from `$5.00 USD`.
  return String.raw`(${[...spelled, ...flags].join("|") || "$"})(?:[^\pL\p{Sc}%]|(?i:CR|D[RB])|[SH])*$`;
}

/** Why an export cannot read this column as Floe does, if it cannot. */
export function amountRefusal({ name, amounts }: CsvColumnReading, options: ScanOptions): string | null {
  if (!amounts) return null;
  if (options.ignoreErrors && options.columns?.some((choice) => choice.name === name && choice.type !== undefined))
    return `the column "${name}" holds amounts, and values that do not fit are read as null; name those values as words for null instead`;
  return amounts.hasFlags && (amounts.hasLetters || amounts.negativeSide !== null)
    ? `the column "${name}" holds flags beside other letters, which cannot be told from them`
    : null;
}
