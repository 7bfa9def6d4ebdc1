import type { Value } from "../../src/table/types";
import { errorKind } from "./error-kinds";

/** Floats that JSON lacks, and integers past 2^53, are text. Dates count days; times and durations microseconds. */
export type Cell = null | boolean | number | string | Cell[];

export interface AnswerTable {
  columns: [name: string, type: string][];
  rows: Cell[][];
}

/** What an engine makes of a query: one table, or one a file; or why it gave none. */
export type Outcome = { tables: AnswerTable[] } | { error: string };

export function toCell(value: Value): Cell {
  if (Array.isArray(value)) return value.map(toCell);
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value !== "number" || Number.isFinite(value)) return value;
  return Number.isNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
}

function sameCell(a: Cell, b: Cell, type: string): boolean {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, at) => sameCell(item, b[at], type.slice("List(".length, -1)));
  if (type !== "Float64" || typeof a !== "number" || typeof b !== "number") return a === b;
  return Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(a), Math.abs(b));
}

function tableDifference(floe: AnswerTable, other: AnswerTable): string | null {
  const show = JSON.stringify;
  for (let at = 0; at < Math.max(floe.columns.length, other.columns.length); at++) {
    const [ours, theirs] = [show(floe.columns[at]), show(other.columns[at])];
    if (ours !== theirs) return `column ${at} is ${ours} in Floe and ${theirs} there`;
  }
  if (floe.rows.length !== other.rows.length) return `${floe.rows.length} rows in Floe and ${other.rows.length} there`;
  for (const [at, [name, type]] of floe.columns.entries()) {
    const row = floe.rows.findIndex((cells, index) => !sameCell(cells[at], other.rows[index][at], type));
    if (row >= 0)
      return `row ${row} of ${name} is ${show(floe.rows[row][at])} in Floe and ${show(other.rows[row][at])} there`;
  }
  return null;
}

/** The one difference on purpose that an export cannot bridge: other engines wrap round or widen. */
export function isOverflow(outcome: Outcome): boolean {
  return "error" in outcome && /overflow/i.test(outcome.error);
}

/** How Python, DuckDB and Spark say that a script is not well formed, which no fault in Floe excuses. */
const MALFORMED = /^(SyntaxError|NameError|AttributeError|(Parser?|Binder|Catalog|Analysis)Exception)\b/;

/** The first difference in names, types, order or values, as a phrase; null if there is none. */
export function difference(floe: Outcome, other: Outcome): string | null {
  if ("error" in other && MALFORMED.test(other.error)) return `its script is faulty: ${other.error}`;
  if ("error" in floe && "error" in other) {
    const kind = errorKind(floe.error);
    return kind && kind === errorKind(other.error) ? null : `Floe fails with ${floe.error}, and it with ${other.error}`;
  }
  if ("error" in floe) return isOverflow(floe) ? null : `only Floe fails: ${floe.error}`;
  if ("error" in other) return `only it fails: ${other.error}`;
  if (floe.tables.length !== other.tables.length)
    return `${floe.tables.length} tables in Floe and ${other.tables.length} there`;
  return (
    floe.tables.map((table, index) => tableDifference(table, other.tables[index])).find((found) => found !== null) ??
    null
  );
}
