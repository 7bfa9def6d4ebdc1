import { isFigure, PLACEHOLDER } from "../screen/figures";
import type { ScreenPlan } from "../screen/suspects";
import type { Sample, SampleRecord } from "./sample";

const MAX_LABEL_ROWS = 5;
const UNIT =
  /^[([{].*[)\]}]$|[°%µ²³\p{Sc}]|^\p{L}{1,4}\/\p{L}{1,4}\d?$|^([kmc]?[mgl]|s|ms|h|min|k?Wh?|V|Hz|[hk]?Pa|pcs|EUR|USD|GBP|CHF)$/u;

/** Rows of labels or units directly below the header. */
export interface LabelRecords {
  records: SampleRecord[];
  /** They have words where the columns have figures, and so cannot be data. */
  isMisfit: boolean;
}

export function findLabelRows(sample: Sample, first: number, plan: ScreenPlan): LabelRecords | null {
  const [header, ...body] = sample.records.slice(first, first + MAX_LABEL_ROWS + 2);
  const { figures, filledColumns } = plan;
  const textOf = (record: SampleRecord, field: number): string => sample.text(record, field).trim();
  const fits = (record: SampleRecord): boolean =>
    figures.some(({ index, letters }) => {
      const cell = sample.value(record, index);
      return isFigure(cell, 0, cell.length, letters) || sample.isTyped(record, index) === true;
    });
  const count = figures.length === 0 ? 0 : body.findIndex(fits);
  const records = body.slice(0, Math.max(0, count));
  if (records.length === 0 || records.some((record) => record.filled === 1 && record.extent === 1)) return null;

  const wordsOf = (record: SampleRecord): string[] =>
    figures.map(({ index }) => textOf(record, index)).filter((text) => !PLACEHOLDER.test(text));
  // One word in place of a figure may be a real row's way of saying that it has none.
  const isLabels = (record: SampleRecord): boolean => {
    const words = wordsOf(record);
    if (sample.isSame(record, header)) return false;
    return (
      new Set(words).size > 1 ||
      words.some((word) => UNIT.test(word) || word.endsWith("?")) ||
      (words.length > 0 && record.filled === words.length)
    );
  };
  // Below a row of labels, any word in place of a figure is another label.
  const last = records.some(isLabels)
    ? records.findLastIndex((record) => wordsOf(record).length > 0 && !sample.isSame(record, header))
    : -1;
  const misfits = records.slice(0, last + 1);
  if (misfits.length > 0) return { records: misfits, isMisfit: true };

  // Survey tools write a question once, and the names of its answers in the row below.
  const [next] = records;
  const fields = Array.from({ length: next.extent }, (_, field) => field);
  const namesAnswers = fields.some((field) => field > 0 && textOf(header, field) === "" && textOf(next, field) !== "");
  const lacksFigures = figures.some(({ index }) => filledColumns.includes(index));
  return namesAnswers && lacksFigures ? { records: [next], isMisfit: false } : null;
}

/** The header's cells with the labels below them. A name above empty ones spans them, as a merged cell does. */
export function joinLabels(sample: Sample, header: (string | null)[], records: SampleRecord[]): (string | null)[] {
  let spanning = "";
  return header.map((cell, field) => {
    const labels = records.map((record) => sample.text(record, field).trim()).filter((text) => /[^-=\s]/.test(text));
    spanning = cell?.trim() || spanning;
    if (labels.length === 0) return cell;
    return [...new Set([spanning, ...labels])].join(" ").trim();
  });
}
