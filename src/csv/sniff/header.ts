import { HASH } from "../ascii";
import { mostCommon, type Sample, type SampleRecord } from "./sample";

const MAX_TITLE_RECORDS = 60;
const BODY_RECORDS = 12;

/** For each column of the sample's last rows, whether it mostly holds numbers, dates or booleans. */
function typedColumns(sample: Sample, after: number, width: number): boolean[] {
  const body = sample.records.slice(after + 1).slice(-BODY_RECORDS);
  return Array.from({ length: width }, (_, field) => {
    const votes = body.map((record) => sample.isTyped(record, field)).filter((vote) => vote !== null);
    return votes.length > 0 && votes.filter(Boolean).length >= votes.length * 0.6;
  });
}

/** `country,2019,2020`: years that count up or down in even steps, over values that do not do the same. */
function namesYears(sample: Sample, index: number, fields: number[]): boolean {
  const yearsOf = (record: SampleRecord): number[] => fields.map((field) => Number(sample.text(record, field)));
  const isYear = (value: number): boolean => Number.isInteger(value) && value >= 1900 && value <= 2100;
  const years = yearsOf(sample.records[index]);
  const step = years[1] - years[0];
  if (!years.every(isYear) || step === 0 || !(Math.abs(step) <= 10)) return false;
  const below = sample.records.slice(index + 1, index + 4);
  return years.every((year, i) => year === years[0] + i * step) && !below.some((row) => yearsOf(row).every(isYear));
}

type Look = "names" | "values" | "unclear";

/** Text over typed columns is names; typed over typed is values; text over text is unclear. */
function lookOf(sample: Sample, index: number): Look {
  const record = sample.records[index];
  const isAlone = index === sample.records.length - 1;
  const isTypedBelow = typedColumns(sample, index, record.fields);
  const fields = isTypedBelow.flatMap((isTyped, field) => (isTyped || isAlone ? [field] : []));
  const typed = fields.filter((field) => sample.isTyped(record, field) === true);
  const text = fields.filter((field) => sample.isTyped(record, field) === false);
  if (isAlone) return typed.length > 0 && !namesYears(sample, index, typed) ? "values" : "unclear";
  if (text.length > 0 || namesYears(sample, index, typed)) return "names";
  if (typed.length === 0) return "unclear";
  // Dates as names, over numbers: both are typed, but not alike.
  const isDateLike = (text: string): boolean => /\d[-/]\w+[-/]\d/.test(text);
  const below = sample.records[sample.records.length - 1];
  const isUnlike = (field: number): boolean =>
    isDateLike(sample.text(record, field)) &&
    sample.isTyped(below, field) === true &&
    Number.isFinite(Number(sample.text(below, field)));
  return typed.every(isUnlike) ? "names" : "values";
}

export function isHeader(sample: Sample, index: number): boolean {
  return lookOf(sample, index) !== "values";
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The index of the record that starts the table, below any titles and comments. */
export function findTableStart(sample: Sample): number {
  const { records, bytes } = sample;
  if (records.length < 2) return 0;
  const body = records.slice(records.length >> 1);
  const width = mostCommon(body.map((record) => record.fields)).value;
  const filled = median(body.map((record) => record.filled));
  const extent = median(body.map((record) => record.extent));
  const isComment = (index: number): boolean => bytes[records[index].start] === HASH;
  const hasGapBelow = (index: number): boolean => records[index + 1].line > records[index].endLine;

  const isTitle = (index: number): boolean => {
    const record = records[index];
    if (isComment(index)) {
      const text = sample.text(record, 0);
      if (width === 1) return /^#(\s|#|$)/.test(text) && !text.startsWith("# of ");
      const fitsTable = record.extent >= extent && record.fields <= Math.max(width, records[index + 1].fields);
      const below = records.findIndex((_, at) => at > index && !isComment(at));
      const isProse =
        text.startsWith("# ") && (hasGapBelow(index) || sample.text(records[index + 1], 0).startsWith("# "));
      return !fitsTable || isProse || (below > 0 && lookOf(sample, below) === "names");
    }
    if (width === 1) return false;
    if (record.fields === 1) return true;
    if (lookOf(sample, index) === "values") return false;
    // A data frame's index leaves the first name empty, as in `,value`.
    const isSparse = record.filled < filled * 0.6 && !(record.filled === 1 && record.extent === 2 && extent === 2);
    const isOtherWidth = record.fields !== width && (record.extent < extent || record.extent > width);
    return (isSparse || isOtherWidth || hasGapBelow(index)) && hasHeaderBelow(index, isSparse);
  };

  /** Only a better header further down shows that a row of several cells is not the header itself. */
  const hasHeaderBelow = (index: number, isSparse: boolean): boolean => {
    const isFull = (record: SampleRecord): boolean => record.filled >= filled * 0.6 && record.extent >= extent * 0.8;
    const found = records.findIndex((record, at) => at > index && at <= index + MAX_TITLE_RECORDS && isFull(record));
    if (found < 0) return false;
    const look = lookOf(sample, found);
    const isFarNarrower = isSparse && (records[index].filled === 1 || records[index].extent * 2 <= extent);
    const isAllNamed = records[found].filled >= extent && found < records.length - 1;
    return look === "names" || (look === "unclear" && isFarNarrower && isAllNamed);
  };

  // Export details as wide as the table, such as `Exported,2024-05-01`, end at a gap with a header below it.
  const afterGap = records.findIndex(
    (record, at) => at > 0 && at <= 10 && hasGapBelow(at - 1) && record.filled >= filled,
  );
  const isTableAbove = afterGap > 1 && lookOf(sample, 0) === "names" && lookOf(sample, afterGap - 1) === "values";
  if (afterGap > 1 && width > 1 && !isTableAbove && lookOf(sample, afterGap) === "names") return afterGap;

  let index = 0;
  while (index < records.length - 1 && isTitle(index)) index++;
  return index;
}
