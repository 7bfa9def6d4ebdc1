import { COLON, COMMA, isDigit, POINT, SPACE } from "../../../io/ascii";
import { decodeText } from "../../../table/column";
import { headerKey } from "../screen/classify";
import {
  amountOf,
  countLetters,
  countNumbers,
  isAmount,
  isDuration,
  isFigure,
  isNullWord,
  PLACEHOLDER,
  precisionOf,
} from "../screen/figures";
import { STARS, statisticOf } from "../screen/labels";
import type { FigureColumn, ScreenPlan, SummedColumn } from "../screen/suspects";
import { mayBeDressedLabel, mayBeLabel } from "../screen/word-filter";
import type { Sample, SampleRecord } from "./sample";

const JUDGED_ROWS = 16;
const JUDGED_COLUMNS = 256;
/** A longer group leaves its columns nearly full, so the subtotal at the file's end stands out by its gap. */
const FIRST_GROUP_ROWS = 40;
const MAX_SUMMED = 8;
const MAX_LABEL_COLUMNS = 6;

const isAmountCell = (cell: Uint8Array): boolean => isAmount(cell, 0, cell.length);

/** Dates and times in spellings that only the later rules read. */
const WRITTEN_MOMENT =
  /^(?=.*\b(19|20)\d\d\b)(\p{L}+\.? \d\d?,? \d{4}|\d\d?\.?[ -]\p{L}+\.?[ -]\d{4}|\d{4}-\d\d-\d\d)|^\d\d?:\d\d/u;

/** A number, date or time. */
export function holdsFigure(sample: Sample, record: SampleRecord, field: number): boolean {
  const { bytes } = sample;
  const start = sample.rawStart(record, field);
  const end = sample.rawEnd(record, field);
  if (isFigure(bytes, start, end, 0)) return true;
  if (!isFigure(bytes, start, end, 20)) return false;
  if (isAmount(bytes, start, end) || sample.isTyped(record, field)) return true;
  return countNumbers(bytes, start, end) > 1 && WRITTEN_MOMENT.test(sample.text(record, field));
}

export function hasFigure(sample: Sample, record: SampleRecord): boolean {
  for (let field = 0; field < record.extent; field++) if (holdsFigure(sample, record, field)) return true;
  return false;
}

function hasText(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] !== SPACE) return !isNullWord(bytes, at, end);
  return false;
}

const isFilled = (sample: Sample, record: SampleRecord, field: number): boolean =>
  sample.inspect(record, field, hasText);

/** How many empty cells a row starts with. */
function indentOf(sample: Sample, record: SampleRecord): number {
  let field = 0;
  while (field < record.extent - 1 && !isFilled(sample, record, field)) field++;
  return field;
}

function mayHoldLabel(bytes: Uint8Array, start: number, end: number): boolean {
  if (start < end && bytes[start] === 0x2a && STARS.test(decodeText(bytes, start, end).trim())) return true;
  return mayBeLabel(bytes, start, end, -1) || mayBeDressedLabel(bytes, start, end);
}

const hasLabelAt = (sample: Sample, record: SampleRecord, field: number): boolean =>
  sample.inspect(record, field, mayHoldLabel);

function hasLabel(sample: Sample, record: SampleRecord): boolean {
  const indent = indentOf(sample, record);
  return hasLabelAt(sample, record, indent) || hasLabelAt(sample, record, indent + 1);
}

/** Grouped reports indent their rows below headings, so the rows of data are those with the usual indent. */
function withUsualIndent(sample: Sample, rows: SampleRecord[]): SampleRecord[] {
  const groups = new Map<number, SampleRecord[]>();
  for (const row of rows) {
    const indent = indentOf(sample, row);
    const group = groups.get(indent) ?? [];
    group.push(row);
    groups.set(indent, group);
  }
  const most = Math.max(...[...groups.values()].map((group) => group.length));
  const usual = [...groups].filter(([, group]) => group.length * 2 >= most).map(([indent]) => indent);
  return groups.get(Math.min(...usual)) ?? [];
}

function spreadOf(rows: SampleRecord[]): SampleRecord[] {
  const step = Math.ceil(rows.length / JUDGED_ROWS);
  return rows.filter((_, at) => at % step === 0);
}

/** In a short table, a summary at either end would hide that all other rows fill a column. */
function withoutSummaries(sample: Sample, rows: SampleRecord[], width: number): SampleRecord[] {
  const last = rows.findLastIndex((row) => statisticOf(sample.text(row, indentOf(sample, row))) === null);
  const kept = last > 0 ? rows.slice(0, last + 1) : rows;
  const hasOnlyGap = (row: SampleRecord): boolean => {
    for (let field = 0; field < Math.min(width, JUDGED_COLUMNS); field++) {
      if (!isFilled(sample, row, field) && kept.every((other) => other === row || isFilled(sample, other, field)))
        return true;
    }
    return false;
  };
  const inner = kept.filter((row, at) => (at > 0 && at < kept.length - 1) || row.filled >= width || !hasOnlyGap(row));
  return inner.length > 1 ? inner : kept;
}

interface RowSurvey {
  /** A few rows that show what the table's rows are like: no labels, headings, or words from above or below it. */
  usual: SampleRecord[];
  /** The rows that may have a label. */
  labelled: SampleRecord[];
}

function surveyRows(sample: Sample, body: SampleRecord[], width: number): RowSurvey {
  const isRow = (record: SampleRecord): boolean => (width === 1 || record.filled > 1) && hasFigure(sample, record);
  const first = body.slice(0, 8).findIndex(isRow);
  const rows = first < 0 ? body : body.slice(first, body.findLastIndex(isRow) + 1);
  const labelled = new Set(rows.filter((row) => hasLabel(sample, row)));
  // Rows are sorted out before a few are picked, or the picks could all fall on the totals of groups of one size.
  const plain = withUsualIndent(
    sample,
    rows.filter((row) => !labelled.has(row) && row.filled > Number(width > 2 && first >= 0)),
  );
  const usual = plain.length > 0 ? withoutSummaries(sample, spreadOf(plain), width) : spreadOf(rows);
  return { usual, labelled: [...labelled] };
}

interface ColumnLook {
  index: number;
  /** The share of the rows in which it has something. */
  fill: number;
  /** Empty unless nearly all its values are figures. */
  figures: Uint8Array[];
}

function lookAt(sample: Sample, rows: SampleRecord[], index: number): ColumnLook {
  const figures: SampleRecord[] = [];
  const others: SampleRecord[] = [];
  for (const row of rows)
    if (isFilled(sample, row, index)) (holdsFigure(sample, row, index) ? figures : others).push(row);
  const isWord = (row: SampleRecord): boolean => !PLACEHOLDER.test(sample.text(row, index).trim());
  const words = figures.length > 0 ? others.filter(isWord).length : others.length;
  const isFigures = figures.length > 0 && words <= figures.length / (rows.length > 8 ? 4 : 2);
  return {
    index,
    fill: (figures.length + (isFigures ? words : others.length)) / rows.length,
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

/** Whether an early row has a gap, and is the sum of the two or more above it. */
function closesFirstGroup(sample: Sample, rows: SampleRecord[], summable: SummedColumn[], width: number): boolean {
  const hasGapAt = (at: number): boolean =>
    Array.from({ length: width }, (_, field) => field).some(
      (field) => isFilled(sample, rows[at - 1], field) && !isFilled(sample, rows[at], field),
    );
  return summable.some(({ index, mark, precision }) => {
    let sum = 0;
    for (let at = 0; at < Math.min(rows.length, FIRST_GROUP_ROWS); at++) {
      const amount = amountOf(sample.bytes, sample.rawStart(rows[at], index), sample.rawEnd(rows[at], index), mark);
      if (at > 1 && Math.abs(amount) >= 10 * precision && Math.abs(amount - sum) < precision && hasGapAt(at))
        return true;
      sum += amount;
    }
    return false;
  });
}

export interface ColumnSurvey {
  /** Its first rows seem to end in a subtotal that has no label. */
  startsWithGroup: boolean;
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
  const { usual: rows, labelled: labelledRows } = surveyRows(sample, body, width);
  const columns = Array.from({ length: Math.min(width, JUDGED_COLUMNS) }, (_, index) => lookAt(sample, rows, index));
  const withFigures = columns.filter(({ figures }) => figures.length > 0);
  if (rows.length === 0 || (width === 1 && withFigures.length === 0))
    return { plan: null, summable: [], startsWithGroup: false };
  const amounts = withFigures.filter(({ figures }) => figures.filter(isAmountCell).length >= figures.length * 0.8);
  const durations = withFigures.filter(({ figures }) => figures.every((cell) => isDuration(cell, 0, cell.length)));
  const figures = withFigures.map((column): FigureColumn => ({
    index: column.index,
    letters: Math.max(...column.figures.map((cell) => countLetters(cell, 0, cell.length))),
    isAmount: amounts.includes(column),
    isDuration: durations.includes(column),
  }));
  // Stars are no word to search for, so their rows must stand out by a column that they leave empty.
  const gapsIn = ({ index }: ColumnLook): number => labelledRows.filter((row) => !isFilled(sample, row, index)).length;
  const full = withFigures.filter(({ fill }) => fill === 1);
  const isStarred = labelledRows.some((row) => STARS.test(sample.text(row, indentOf(sample, row)).trim()));
  const probe =
    (isStarred ? full.toSorted((a, b) => gapsIn(b) - gapsIn(a)) : full).at(0) ??
    withFigures.toSorted((a, b) => b.fill - a.fill).at(0);
  const key = columns.find(({ fill }) => fill > 0);
  // Where files were joined, a byte-order mark may hide the first name.
  const labelled = probe ? columns.filter((column) => !withFigures.includes(column)) : columns.slice(1);
  // Without amounts there are no totals, and one column serves only to find the header again.
  const labelCount =
    amounts.length > 0 || (durations.length > 0 && labelledRows.length > 0) ? MAX_LABEL_COLUMNS : Number(!probe);
  // A first column of figures needs no search if it is the probe, unless labels follow figures, as in "1/15/2024 Total".
  const needsSearch =
    key &&
    (key !== probe ||
      labelledRows.some((row) => isDigit(sample.value(row, key.index)[0]) && hasLabelAt(sample, row, key.index)));
  const first = probe && needsSearch && !labelled.includes(key) ? [key] : [];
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
    edges: [0, null],
    cutsExtraLabels: false,
    leftOutKinds: [],
    exceptions: [],
    summed: [],
  };
  const summed = summedColumns(amounts, sample.syntax.separator);
  const timed = durations
    .slice(0, MAX_SUMMED - summed.length)
    .map(({ index }) => ({ index, mark: COLON, precision: 1 }));
  return {
    plan,
    summable: [...summed, ...timed].toSorted((a, b) => a.index - b.index),
    startsWithGroup: closesFirstGroup(sample, body, summed, width),
  };
}
