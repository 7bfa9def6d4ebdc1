import { cellsOf } from "../cells";
import { TypeSampler } from "../convert/type-sampler";
import type { Rows } from "../rows";
import { type Evidence, naturalReadings, sharedReadings } from "../values/evidence";
import { COMMA_FLOAT, NULL_WORD, NUMBER, TEXT } from "../values/kind";

/** After this many cells of text, a column is plainly text. */
const ENOUGH_TEXT = 8;

export interface ColumnSample {
  evidence: Evidence;
  /** At least half of its first cells are numbers, dates or booleans, so any text among them deserves a notice. */
  isMostlyTyped: boolean;
}

export function sampleColumn(rows: Rows, index: number, nullValues: string[], knowsNullWords: boolean): ColumnSample {
  const cells = cellsOf(rows, index, nullValues);
  const sampler = new TypeSampler(knowsNullWords);
  let typed = 0;
  let text = 0;
  for (let row = 0; row < cells.count && text < ENOUGH_TEXT + typed; row++) {
    const kind = cells.ends[row] > cells.starts[row] ? sampler.see(cells, row) : NULL_WORD;
    if (kind === TEXT) text++;
    else if ((kind & NULL_WORD) === 0 && naturalReadings(kind) !== 0) typed++;
  }
  return { evidence: sampler.findings.evidence, isMostlyTyped: typed > 0 && typed >= text };
}

/** Whether `1.234` might mean a thousand and more in this file, going by its separator and its other numbers. */
export function mayGroupWithPoints(separator: string, columns: ColumnSample[]): boolean {
  const marks = new Set(columns.map(({ evidence }) => sharedReadings(evidence) & NUMBER));
  return marks.has(COMMA_FLOAT) || (separator === ";" && !marks.has(NUMBER ^ COMMA_FLOAT));
}
