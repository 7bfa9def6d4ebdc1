import type { Sample } from "./sample";

/** Separators that are offered but never detected, since values hold them too often. */
const RARE_SEPARATORS = ["\x01", "\x1f", "~", "^", ":", " "];
const USUAL_SEPARATORS = [",", ";", "\t", "|"];

/** A character that would cut every line of a one-column file into the same number of fields. */
export interface Unsplit {
  separator: string;
  /** Each line is one quoted field, as a spreadsheet saves a file that it had opened with the wrong separator. */
  isQuoted: boolean;
}

export function findUnsplit(sample: Sample, first: number): Unsplit | null {
  const lines = sample.records.slice(first).map((record) => sample.text(record, 0));
  if (lines.length < 2) return null;
  const separator = [...USUAL_SEPARATORS, ...RARE_SEPARATORS].find((candidate) => {
    const rows = lines.map((line) => line.split(candidate));
    if (rows[0].length < 2 || rows.some((row) => row.length !== rows[0].length)) return false;
    // Names, times and prose are cut evenly too, but do not give names over a column of numbers.
    const isNumber = (cell: string): boolean => cell.trim() !== "" && Number.isFinite(Number(cell));
    const hasNumbers = rows[0].some((_, field) => rows.slice(1).every((row) => isNumber(row[field])));
    if (candidate === ":") return hasNumbers && !rows[0].some(isNumber);
    return candidate === " " ? hasNumbers : !lines[0].includes(`${candidate} `);
  });
  return separator === undefined ? null : { separator, isQuoted: USUAL_SEPARATORS.includes(separator) };
}
