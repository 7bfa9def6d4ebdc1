import { COMMA, SEMICOLON, ZERO } from "../../../io/ascii";
import { decodeText } from "../../../table/column";
import { type Cells, cellsOf } from "../cells";
import { TypeSampler } from "../convert/type-sampler";
import type { Rules } from "../options";
import type { Rows } from "../rows";
import type { CellReader } from "../values/cell";
import { type DateNumbers, sampleDateNumbers } from "../values/date-numbers";
import { type Evidence, naturalReadings, sharedReadings } from "../values/evidence";
import { hashOfText } from "../values/form";
import {
  COMMA_FLOAT,
  type DecimalMark,
  GROUPED,
  NULL_WORD,
  NUMBER,
  POINT_FLOAT,
  TENTHS,
  TEXT,
  TWO_WAYS,
} from "../values/kind";

/** After this many cells of text, a column is plainly text. */
const ENOUGH_TEXT = 8;
const MAX_FIRST_TEXTS = 32;
const COUNTED_ROWS = 20;

export interface ColumnSample {
  evidence: Evidence;
  /** At least half of its first cells are numbers, dates or booleans, so any text among them deserves a notice. */
  isMostlyTyped: boolean;
  /** The decimal mark that its first cells settle, for the file's other columns to go by. */
  firstMark: DecimalMark | null;
  /** If it is text, the hashes of its first different values. */
  firstTexts: number[];
  dateNumbers: DateNumbers | null;
  /** Its first cells count up from 0 or 1. */
  countsRows: boolean;
}

function markOf(evidence: Evidence, separator: number): DecimalMark | null {
  const kinds = evidence.map(({ kind, form }) => form?.kind ?? kind).filter((kind) => !(kind & NULL_WORD));
  const readings = kinds.reduce((shared, kind) => shared & naturalReadings(kind), NUMBER);
  if (readings !== POINT_FLOAT && readings !== COMMA_FLOAT) return null;
  const mark = readings === POINT_FLOAT ? "." : ",";
  const telling = kinds.filter((kind) => (kind & NUMBER) === readings && !(kind & TWO_WAYS));
  // Against the separator's custom, `1.2` may be a version and `1,2` a list.
  const isUnusual = separator === (mark === "." ? SEMICOLON : COMMA);
  return telling.some((kind) => !isUnusual || kind & GROUPED || !(kind & TENTHS)) ? mark : null;
}

/** `R2` and `Nan` fit a number's reading, but are no sign that their column holds numbers. */
function mayBeName({ form }: CellReader): boolean {
  return form?.isWeak === true || form?.look === "nan";
}

type Vote = "text" | "typed" | "neither";

function voteOf(kind: number, cell: CellReader): Vote {
  if (kind === TEXT) return cell.form === null || cell.form.look === "formula" ? "text" : "neither";
  return (kind & NULL_WORD) === 0 && naturalReadings(kind) !== 0 && !mayBeName(cell) ? "typed" : "neither";
}

function firstTextsOf({ bytes, count, starts, ends }: Cells): number[] {
  const hashes = new Set<number>();
  for (let row = 0; row < count && hashes.size < MAX_FIRST_TEXTS; row++)
    hashes.add(hashOfText(bytes, starts[row], ends[row]));
  return [...hashes];
}

function countsRows({ bytes, count, starts, ends }: Cells): boolean {
  const first = bytes[starts[0]] - ZERO;
  if (count < 3 || ends[0] - starts[0] !== 1 || (first !== 0 && first !== 1)) return false;
  for (let row = 1; row < Math.min(count, COUNTED_ROWS); row++)
    if (ends[row] < 0 || decodeText(bytes, starts[row], ends[row]) !== String(first + row)) return false;
  return true;
}

export function sampleColumn(
  rows: Rows,
  index: number,
  nullValues: string[],
  knowsNullWords: boolean,
  rules: Rules = 1,
): ColumnSample {
  const cells = cellsOf(rows, index, nullValues);
  const sampler = new TypeSampler(knowsNullWords, rules);
  let typed = 0;
  let text = 0;
  const count = (vote: Vote): boolean => {
    if (vote === "text") text++;
    else if (vote === "typed") typed++;
    return text < ENOUGH_TEXT + typed;
  };
  sampler.poll(cells, (kind) => voteOf(kind, sampler.cell), count);
  const { evidence } = sampler.findings;
  return {
    evidence,
    isMostlyTyped: typed > 0 && typed >= text,
    firstTexts: sampler.hasSeenText ? firstTextsOf(cells) : [],
    countsRows: countsRows(cells),
    firstMark: markOf(evidence, rows.syntax.separator),
    dateNumbers: evidence.some(({ kind }) => kind & NUMBER) ? sampleDateNumbers(cells) : null,
  };
}

/** Whether `1.234` might mean a thousand and more in this file, going by its separator and its other numbers. */
export function mayGroupWithPoints(separator: string, columns: ColumnSample[]): boolean {
  const marks = new Set(columns.map(({ evidence }) => sharedReadings(evidence) & NUMBER));
  return marks.has(COMMA_FLOAT) || (separator === ";" && !marks.has(NUMBER ^ COMMA_FLOAT));
}
