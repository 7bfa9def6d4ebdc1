import { COMMA, POINT } from "../../../io/ascii";
import { headerKey } from "../screen/classify";
import { countLetters, isAmount, isFigure, PLACEHOLDER, precisionOf } from "../screen/figures";
import type { FigureColumn, ScreenPlan, SummedColumn } from "../screen/suspects";
import { mayBeLabel } from "../screen/word-filter";
import type { Sample, SampleRecord } from "./sample";

const JUDGED_ROWS = 16;
const JUDGED_COLUMNS = 256;
const MAX_SUMMED = 8;
const MAX_LABEL_COLUMNS = 6;

const isAmountCell = (cell: Uint8Array): boolean => isAmount(cell, 0, cell.length);

/** A number, date or time. */
export function holdsFigure(sample: Sample, record: SampleRecord, field: number): boolean {
  const cell = sample.raw(record, field);
  if (!isFigure(cell, 0, cell.length, 20)) return false;
  if (isFigure(cell, 0, cell.length, 0) || isAmountCell(cell) || sample.isTyped(record, field)) return true;
  // Dates and times in spellings that only the later rules read.
  return /^(?=.*\b(19|20)\d\d\b)(\p{L}+\.? \d\d?,? \d{4}|\d\d?\.?[ -]\p{L}+\.?[ -]\d{4}|\d{4}-\d\d-\d\d)|^\d\d?:\d\d/u.test(
    sample.text(record, field),
  );
}

export function hasFigure(sample: Sample, record: SampleRecord): boolean {
  for (let field = 0; field < record.extent; field++) if (holdsFigure(sample, record, field)) return true;
  return false;
}

/** A few rows that show what the table's rows are like: none with a label, and no words from above or below it. */
function usualRows(sample: Sample, body: SampleRecord[], width: number): SampleRecord[] {
  const isRow = (record: SampleRecord): boolean => (width === 1 || record.filled > 1) && hasFigure(sample, record);
  const first = body.slice(0, 8).findIndex(isRow);
  const rows = first < 0 ? body : body.slice(first, body.findLastIndex(isRow) + 1);
  const step = Math.ceil(rows.length / JUDGED_ROWS);
  const spread = rows.filter((_, at) => at % step === 0);
  const lead = spread.some((record) => sample.value(record, 0).length > 0) ? 0 : 1;
  const hasLabel = (record: SampleRecord): boolean =>
    [lead, lead + 1].some((field) => {
      const cell = sample.value(record, field);
      return (field === lead && cell.length === 0) || mayBeLabel(cell, 0, cell.length, -1);
    });
  const plain = spread.filter((record) => !hasLabel(record));
  return plain.length > 0 ? plain : spread;
}

interface ColumnLook {
  index: number;
  /** The share of the rows in which it has something. */
  fill: number;
  /** Empty unless nearly all its values are figures. */
  figures: Uint8Array[];
}

function lookAt(sample: Sample, rows: SampleRecord[], index: number): ColumnLook {
  const filled = rows.filter((row) => sample.value(row, index).length > 0);
  const figures = filled.filter((row) => holdsFigure(sample, row, index));
  const isWord = (row: SampleRecord): boolean =>
    !figures.includes(row) && !PLACEHOLDER.test(sample.text(row, index).trim());
  const isFigures = figures.length > 0 && filled.filter(isWord).length <= figures.length / (rows.length > 8 ? 4 : 2);
  return {
    index,
    fill: (isFigures ? figures.length + filled.filter(isWord).length : filled.length) / rows.length,
    figures: isFigures ? figures.map((row) => sample.value(row, index)) : [],
  };
}

/** The decimal mark that one of these amounts settles. */
function markOf(cells: Uint8Array[]): number | undefined {
  for (const cell of cells) {
    const at = Math.max(cell.lastIndexOf(POINT), cell.lastIndexOf(COMMA));
    const precision = at < 0 ? 1 : precisionOf(cell, 0, cell.length, cell[at]);
    const other = cell[at] === POINT ? COMMA : POINT;
    if (precision === 1) continue;
    if (cell.indexOf(cell[at]) < at) return other;
    if (precision !== 10 ** -3 || cell.includes(other)) return cell[at];
  }
  return undefined;
}

function summedColumns(amounts: ColumnLook[], separator: number): SummedColumn[] {
  const chosen = amounts.length > MAX_SUMMED ? [...amounts.slice(0, 4), ...amounts.slice(4 - MAX_SUMMED)] : amounts;
  const marks = chosen.map(({ figures }) => markOf(figures));
  const usual = marks.find((mark) => mark !== undefined) ?? (separator === 0x3b ? COMMA : POINT);
  return chosen.map(({ index, figures }, at) => {
    const mark = marks[at] ?? usual;
    return { index, mark, precision: Math.min(...figures.map((cell) => precisionOf(cell, 0, cell.length, mark))) };
  });
}

export interface ColumnSurvey {
  /** It leaves nothing out and adds nothing up. Null where no row could be told from data. */
  plan: ScreenPlan | null;
  /** The columns in which a total could be proved. */
  summable: SummedColumn[];
}

/** Works out from the first rows what to look for in all the others. */
export function surveyColumns(
  sample: Sample,
  body: SampleRecord[],
  width: number,
  header: string[] | null,
): ColumnSurvey {
  const rows = usualRows(sample, body, width);
  const columns = Array.from({ length: Math.min(width, JUDGED_COLUMNS) }, (_, index) => lookAt(sample, rows, index));
  const withFigures = columns.filter(({ figures }) => figures.length > 0);
  if (rows.length === 0 || (width === 1 && withFigures.length === 0)) return { plan: null, summable: [] };
  const amounts = withFigures.filter(({ figures }) => figures.filter(isAmountCell).length >= figures.length * 0.8);
  const figures = withFigures.map((column): FigureColumn => ({
    index: column.index,
    letters: Math.max(...column.figures.map((cell) => countLetters(cell, 0, cell.length))),
    isAmount: amounts.includes(column),
  }));
  const probe = withFigures.find(({ fill }) => fill === 1) ?? withFigures.toSorted((a, b) => b.fill - a.fill).at(0);
  const key = columns.find(({ fill }) => fill > 0);
  // Where files were joined, a byte-order mark may hide the first name.
  const labelled = probe ? columns.filter((column) => !withFigures.includes(column)) : columns.slice(1);
  // Without amounts there are no totals, and one column serves only to find the header again.
  const labelCount = amounts.length > 0 ? MAX_LABEL_COLUMNS : Number(!probe);
  // A first column of figures needs no search if it is the probe, since a word in it stands out.
  const first = probe && key && key !== probe && !labelled.includes(key) ? [key] : [];
  const others = withFigures.filter((column) => column !== probe && column !== key);
  const plan: ScreenPlan = {
    header: header?.map(headerKey) ?? null,
    figures,
    filledColumns: columns.filter(({ fill }) => fill >= 0.9).map(({ index }) => index),
    labelColumns: [...first, ...labelled, ...others].slice(0, labelCount).map(({ index }) => index),
    keyColumn: key && key.fill >= 0.9 && amounts.length > 0 && width > 1 ? key.index : -1,
    probeColumn: probe?.index ?? -1,
    // A letter here would hide the words that start with it, so dates such as "Mar 4" are each looked at.
    probeStarts: [...new Set(probe?.figures.map((cell) => cell[0]))].filter(
      (byte) => byte < 0x30 || byte === 0xc2 || byte === 0xe2,
    ),
    thoroughFrom: null,
    cutsExtraLabels: false,
    leftOutKinds: [],
    exceptions: [],
    summed: [],
  };
  return { plan, summable: summedColumns(amounts, sample.syntax.separator) };
}
