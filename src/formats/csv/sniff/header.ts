import { HASH } from "../../../io/ascii";
import { mostCommon, type Sample, type SampleRecord } from "./sample";

const MAX_TITLE_RECORDS = 60;
const BODY_RECORDS = 12;

/** For each column of the sample's last rows, whether it mostly holds numbers, dates or booleans. */
function typedColumns(sample: Sample, after: number, width: number): boolean[] {
  const body = sample.records.slice(Math.max(after + 1, sample.records.length - BODY_RECORDS));
  const columns: boolean[] = [];
  for (let field = 0; field < width; field++) {
    let votes = 0;
    let typed = 0;
    for (const record of body) {
      const vote = sample.isTyped(record, field);
      if (vote !== null) votes++;
      if (vote === true) typed++;
    }
    columns.push(votes > 0 && typed >= votes * 0.6);
  }
  return columns;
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

/** A data frame saved with no names: an empty cell over its index, then 0, 1, 2. */
function namesPlaces(sample: Sample, record: SampleRecord): boolean {
  const cells = Array.from({ length: record.fields }, (_, field) => sample.text(record, field));
  return cells.length > 2 && cells.every((text, field) => text === (field === 0 ? "" : String(field - 1)));
}

/** `$12.00` over `$3.50`, `10:00` over `10:05`: of no type that Floe knows, but figures written as those below are. */
function isFigureLikeBelow(sample: Sample, index: number, field: number): boolean {
  const text = sample.text(sample.records[index], field);
  if (!/\d/.test(text) || /\p{L}/u.test(text)) return false;
  const shapeOf = (cell: string): string => cell.trim().replace(/\d+([.,]\d+)*/g, "9");
  const below = sample.records.slice(index + 1, index + 1 + BODY_RECORDS);
  return below.some((record) => shapeOf(sample.text(record, field)) === shapeOf(text));
}

/** Dates as names, over numbers: both are typed, but not alike. */
function isDateOverNumber(sample: Sample, record: SampleRecord, field: number): boolean {
  const below = sample.records[sample.records.length - 1];
  return (
    /\d[-/]\w+[-/]\d/.test(sample.text(record, field)) &&
    sample.isTyped(below, field) === true &&
    Number.isFinite(Number(sample.text(below, field)))
  );
}

type Look = "names" | "values" | "unclear";

/** Text over typed columns is names; typed over typed is values; text over text is unclear. */
function lookOf(sample: Sample, index: number): Look {
  const record = sample.records[index];
  const isAlone = index === sample.records.length - 1;
  const isTypedBelow = typedColumns(sample, index, record.fields);
  const fields = isTypedBelow.flatMap((isTyped, field) => (isTyped || isAlone ? [field] : []));
  const typed = fields.filter((field) => sample.isTyped(record, field) === true);
  if (isAlone) return typed.length > 0 && !namesYears(sample, index, typed) ? "values" : "unclear";
  const isText = (field: number): boolean => sample.isTyped(record, field) === false;
  const isFigure = (field: number): boolean => isText(field) && isFigureLikeBelow(sample, index, field);
  const hasName = fields.some((field) => isText(field) && !isFigure(field));
  if (hasName || namesYears(sample, index, typed) || namesPlaces(sample, record)) return "names";
  if (typed.length > 0) return typed.every((field) => isDateOverNumber(sample, record, field)) ? "names" : "values";
  const hasNullWord = fields.some((field) => sample.text(record, field).trim() !== "");
  return hasNullWord || isTypedBelow.some((_, field) => isFigure(field)) ? "values" : "unclear";
}

export function isHeader(sample: Sample, index: number): boolean {
  return lookOf(sample, index) !== "values";
}

/** `A001` over `A002`, an address over addresses, or a word that its column goes on to repeat. */
function isTextLikeBelow(text: string, below: string[]): boolean {
  if (below.length === 0 || text.trim() === "") return false;
  if (below.filter((cell) => cell === text).length > 1) return true;
  const shapeOf = (cell: string): string =>
    /^\S+@\S+\.\S+$|^https?:\/\//.test(cell) ? "address" : cell.replace(/\p{L}+/gu, "a").replace(/\d/g, "9");
  return /99|address/.test(shapeOf(text)) && below.every((cell) => shapeOf(cell) === shapeOf(text));
}

/** Whether a record that was taken for the header shows some sign of being a row like the others. */
export function mayBeData(sample: Sample, index: number): boolean {
  const record = sample.records[index];
  const isTypedBelow = typedColumns(sample, index, record.fields);
  if (lookOf(sample, index) === "names") {
    const typed = isTypedBelow.flatMap((isTyped, field) => (isTyped && sample.isTyped(record, field) ? [field] : []));
    const isExplained = namesYears(sample, index, typed) || namesPlaces(sample, record);
    return !isExplained && !typed.every((field) => isDateOverNumber(sample, record, field));
  }
  const body = sample.records.slice(index + 1, index + 1 + BODY_RECORDS).filter((row) => !sample.isSame(row, record));
  return isTypedBelow.some((isTyped, field) => {
    // Only an empty cell is left to stand over a typed column. In the first place, that is a data frame's index.
    if (isTyped) return field > 0;
    const below = body.map((row) => sample.text(row, field)).filter((cell) => cell !== "");
    return isTextLikeBelow(sample.text(record, field), below);
  });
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
