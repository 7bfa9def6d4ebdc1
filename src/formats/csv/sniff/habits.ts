import { DOUBLE_QUOTE, SPACE } from "../../../io/ascii";
import type { Head } from "../../../io/head";
import { LineUnquoter } from "../quoted-lines";
import { detectPunctuation } from "./punctuation";
import { mostCommon, type Sample, type SampleRecord } from "./sample";

// Habits of the program that wrote a file, which the later rules undo.

function everyField(sample: Sample, record: SampleRecord, test: (raw: Uint8Array) => boolean): boolean {
  for (let field = 0; field < record.fields; field++) if (!test(sample.raw(record, field))) return false;
  return true;
}

/** Whether a space follows nearly every separator, and some text would keep it. */
export function hasSpacesAfterSeparators(sample: Sample): boolean {
  const records = sample.records.filter(({ extent }) => extent > 1);
  if (
    records.length < 2 ||
    (sample.raw(records[records.length >> 1], 1)[0] > DOUBLE_QUOTE && sample.raw(records[0], 1)[0] !== SPACE)
  )
    return false;
  let [spaced, plain, hasText] = [0, 0, false];
  for (const record of records) {
    for (let field = 1; field < record.fields; field++) {
      const raw = sample.raw(record, field);
      if (raw[0] === SPACE) spaced++;
      else if (raw.length > 0) plain++;
      hasText ||= record !== records[0] && raw[0] === SPACE && sample.isTyped(record, field) === false;
    }
  }
  return hasText && spaced >= plain * 4;
}

/** Such a file has no way to write null but `""`. */
export function quotesEveryField(sample: Sample, first: number): boolean {
  const { quote } = sample.syntax;
  const rows = sample.records.slice(first).filter(({ fields }) => fields > 1);
  return rows.length > 1 && rows.every((record) => everyField(sample, record, (raw) => raw[0] === quote));
}

/** Whether each line is one quoted field that holds a row of a table. */
export function hasQuotedLines({ bytes, isLast }: Head, sample: Sample, offset: number): boolean {
  const isWrapped = (record: SampleRecord): boolean => record.fields === 1 && sample.raw(record, 0)[0] === DOUBLE_QUOTE;
  if (sample.records.length < 2 || !sample.records.every(isWrapped)) return false;
  const inner = detectPunctuation(new LineUnquoter().next(bytes.subarray(offset)), isLast, {}).sample;
  const { value: width, count } = mostCommon(inner.records.map(({ fields }) => fields));
  const top = inner.records.findIndex(({ fields }) => fields === width);
  if (width < 2 || count < inner.records.length * 0.7) return false;
  // One name over values such as "Lee, Ann" or "1,5" is a column, and so is a list of them with no name.
  const isNames =
    inner.isTyped(inner.records[top], width - 1) === false && inner.raw(inner.records[top], 1)[0] !== SPACE;
  return (
    (top === 0 && width > 2) ||
    (isNames && (top === 0 || inner.isTyped(inner.records[top + 1] ?? inner.records[top], width - 1) === true))
  );
}

/** A list in which a few values hold a separator: no run of split lines reaches from a header to the end. */
export function isListWithSeparators({ records }: Sample): boolean {
  const first = records.findIndex(({ fields }) => fields > 1);
  if (first < 2 || records[first].line > records[first - 1].endLine) return false;
  const split = records.filter(({ fields }) => fields > 1);
  return split.length * 2 <= records.length && (split.length === 1 || records[first + 1].fields === 1);
}
