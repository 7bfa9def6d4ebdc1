import { daysFromCivil, isRealDate, MICROS_PER_DAY } from "../../../table/calendar";
import { formatDate } from "../../../table/format";
import type { ScanOptions } from "../../options";
import type { Notice, Remedy } from "../../reading";
import { USUAL_LATEST_YEAR } from "../options";
import { clockType, momentOf } from "../schema/infer-dates";
import { choiceFor, type CsvColumn, type CsvMember } from "../schema/resolve";
import { namesCode, namesDate, namesFuture, namesPast } from "../values/column-names";
import { dateFormatOf, isByPattern, isUndated } from "../values/date";
import { type Evidence, type TypeSample, valuesIn } from "../values/evidence";
import { ANY_DATE, DAY_FIRST, TEXT } from "../values/kind";
import { fullYear, type Moment } from "../values/moment";
import { asText, evidenceOf, findAll, type Finding, forColumns, groupByName, noticeOf } from "./findings";
import { orderRemedies } from "./remedies";

// Dates that could be read another way. Today's date bears on which notices show, but never on a value.

const YEAR = 365.25;
/** Dates further than this many years from today are unusual in an export. */
const NEAR_YEARS = 10;

/** In days from 1970. */
export function today(): number {
  return Math.floor((Date.now() * 1000) / MICROS_PER_DAY);
}

/** The samples of a column whose spelling is left to detection. */
export function detectedDates({ column, reading }: CsvMember): Evidence {
  if (reading.dateFormat !== null || reading.epoch !== undefined) return [];
  return valuesIn(column.evidence).filter(({ kind }) => kind & ANY_DATE && !isUndated(kind));
}

export function holdsDates({ type }: CsvColumn): boolean {
  return type.kind === "Date" || type.kind === "Datetime";
}

function isShortNumbers(moment: Moment | null): moment is Moment {
  return moment?.pattern === "numbers" && moment.isShortYear;
}

/** The year, month and day if the first number is the year. */
function yearFirst({ year, first, second }: Moment): [number, number, number] {
  return [fullYear(first, USUAL_LATEST_YEAR), second, year % 100];
}

/** The one format that reads all of a column with the year first, if there is one. */
function yearFirstFormat(members: CsvMember[]): string | undefined {
  const samples = members.flatMap(({ column }) => valuesIn(column.evidence));
  const fits = (sample: TypeSample): boolean => {
    const moment = sample.form && !isByPattern(sample.kind) ? momentOf(sample) : null;
    return isShortNumbers(moment) && /^\s*\d\d\W/.test(sample.text) && isRealDate(...yearFirst(moment));
  };
  if (!samples.every(fits)) return undefined;
  const formats = new Set(samples.map(({ kind }) => dateFormatOf(kind | DAY_FIRST, "dmy")));
  return formats.size === 1 ? [...formats][0].replace(/%d(.)%m(.)%y/, "%y$1%m$2%d") : undefined;
}

/** Whether the dates lie closer together with the year first, or as close and much nearer to today. */
function suggestsYearFirst(samples: Evidence): boolean {
  const moments = samples.map(momentOf).filter(isShortNumbers);
  const range = (days: number[]): { span: number; age: number } => {
    const latest = days.reduce((a, b) => Math.max(a, b));
    return { span: latest - days.reduce((a, b) => Math.min(a, b)), age: today() - latest };
  };
  const read = range(moments.map(({ year, first, second }) => daysFromCivil(year, second, first)));
  const other = range(moments.map((moment) => daysFromCivil(...yearFirst(moment))));
  if (other.age < -YEAR) return false;
  const isFarOff = read.age > NEAR_YEARS * YEAR || read.age < -YEAR;
  return (
    other.span + YEAR / 2 < read.span / 2 ||
    (isFarOff && other.age < NEAR_YEARS * YEAR && other.span < read.span + YEAR)
  );
}

function asYearFirst(findings: Finding[], columns: CsvColumn[]): Remedy[] {
  const names = new Set(findings.map(({ name }) => name));
  const byName = groupByName(columns.filter(({ name }) => names.has(name)));
  const formats = new Map(
    [...byName].map(([name, same]) => [name, yearFirstFormat(same.flatMap(({ members }) => members))]),
  );
  const fitting = findings.filter(({ name }) => formats.get(name) !== undefined);
  return fitting.length === 0 ? [] : [forColumns("Year first", fitting, (name) => ({ dateFormat: formats.get(name) }))];
}

function orders(columns: CsvColumn[]): Notice[] {
  const open = findAll(columns, ({ inferred: { doubt }, reading }) =>
    reading.isOpen && doubt && doubt.kind & ANY_DATE ? doubt : null,
  );
  const assumed = findAll(columns, ({ inferred, reading }) => (reading.order === "dmy" ? inferred.assumed : null));
  const remedies = (findings: Finding[]): Remedy[] => orderRemedies([...new Set(findings.map(({ name }) => name))]);
  return [
    ...noticeOf("dateOrder", "warning", open, "could have the day or the month first, so the column is text", [
      ...remedies(open),
      ...asYearFirst(open, columns),
    ]),
    ...noticeOf(
      "dottedDates",
      "info",
      assumed,
      "is read with the day first, as is usual with dots",
      remedies(assumed).slice(1),
    ),
  ];
}

/** Under such a name, `20-11-45` is more likely a sort code or a part number than a date. */
function isNamedAsCode(name: string): boolean {
  return namesCode(name) && !namesDate(name) && !namesPast(name);
}

/** Whether a text column is rightly so, though many of its values look like dates or times: codes, scores and ratios. */
export function hasDateLookalikes(column: CsvColumn): boolean {
  const alike = valuesIn(evidenceOf(column)).filter(({ kind }) => kind !== TEXT);
  if (alike.length === 0 || !alike.every(({ kind }) => kind & ANY_DATE)) return false;
  if (alike.every(({ kind }) => isUndated(kind))) return clockType(column.name, alike).kind === "String";
  return isNamedAsCode(column.name) && alike.every((sample) => momentOf(sample)?.isShortYear);
}

function codes(columns: CsvColumn[]): Notice[] {
  const found = findAll(columns, (member) => detectedDates(member).at(0));
  return noticeOf("codesAsDates", "warning", found, "is read as a date, but could be a code", [
    asText(found),
    forColumns("They are dates", found, (name) => ({
      type: columns.find((column) => column.name === name)?.type.kind === "Date" ? "Date" : "Datetime",
    })),
  ]);
}

function mayBeCodes({ name, members }: CsvColumn): boolean {
  if (members[0].reading.isChosen || !isNamedAsCode(name)) return false;
  return members
    .flatMap(detectedDates)
    .every((sample) => momentOf(sample)?.isShortYear && momentOf(sample)?.time === null);
}

function mayHaveYearFirst({ name, members }: CsvColumn, options: ScanOptions): boolean {
  if (choiceFor(name, options).dateOrder !== undefined || members.some(({ reading }) => reading.order === "mdy"))
    return false;
  const samples = members.flatMap(detectedDates);
  const fit = samples.map(momentOf).every((moment) => isShortNumbers(moment) && isRealDate(...yearFirst(moment)));
  // With dashes, the year comes first as often as last.
  return (
    samples.length > 0 &&
    fit &&
    (samples.every(({ text }) => /^\d\d-\d\d-\d\d$/.test(text)) || suggestsYearFirst(samples))
  );
}

function yearsFirst(columns: CsvColumn[]): Notice[] {
  const found = findAll(columns, (member) => detectedDates(member).at(0));
  const moment = found.length > 0 && momentOf(found[0].cell);
  if (!moment) return [];
  const read = formatDate(daysFromCivil(moment.year, moment.second, moment.first));
  const other = formatDate(daysFromCivil(...yearFirst(moment)));
  return noticeOf(
    "shortYears",
    "warning",
    found,
    `is read with the year last, as ${read}, but could have it first, as ${other}`,
    [...asYearFirst(found, columns), forColumns("Year last", found, () => ({ dateOrder: "dmy" }))],
  );
}

/** Two-digit years that seem to have got the wrong century. */
function centuries(columns: CsvColumn[]): Notice[] {
  const thisYear = Math.min(new Date().getUTCFullYear(), USUAL_LATEST_YEAR);
  const notice = (id: string, latestYear: number, isOdd: (year: number, name: string) => boolean): Notice[] => {
    const found = columns.flatMap((column) =>
      findAll([column], (member) =>
        detectedDates(member).find((sample) => {
          const moment = sample.form && momentOf(sample);
          return moment?.isShortYear && isOdd(moment.year, column.name);
        }),
      ),
    );
    const year = found.length > 0 && momentOf(found[0].cell)?.year;
    if (!year) return [];
    const other = fullYear(year % 100, latestYear);
    return noticeOf(id, "warning", found, `is read as a date in ${year}, but could be in ${other}`, [
      forColumns(`Read it as ${other}`, found, () => ({ latestYear })),
      forColumns(`Keep ${year}`, found, () => ({ latestYear: USUAL_LATEST_YEAR })),
      asText(found),
    ]);
  };
  return [
    ...notice(
      "futureYears",
      thisYear,
      (year, name) => year > thisYear + (namesPast(name) ? 0 : NEAR_YEARS) && !namesFuture(name),
    ),
    ...notice("pastYears", 2089, (year, name) => year < 1990 && namesFuture(name)),
  ];
}

/** Doubts about the order of a date's numbers, its century, and whether it is a date at all. A column raises one. */
export function dateNotices(columns: CsvColumn[], options: ScanOptions): Notice[] {
  const short = columns.filter(
    (column) =>
      holdsDates(column) &&
      column.members.some((member) =>
        detectedDates(member).some((sample) => sample.form && momentOf(sample)?.isShortYear),
      ),
  );
  const asCodes = new Set(short.filter(mayBeCodes));
  const withYearFirst = new Set(short.filter((column) => !asCodes.has(column) && mayHaveYearFirst(column, options)));
  const isTold = (column: CsvColumn): boolean => asCodes.has(column) || withYearFirst.has(column);
  return [
    ...orders(columns.filter((column) => !isTold(column) && (holdsDates(column) || !hasDateLookalikes(column)))),
    ...codes([...asCodes]),
    ...yearsFirst([...withYearFirst]),
    ...centuries(short.filter((column) => !isTold(column) && choiceFor(column.name, options).latestYear === undefined)),
  ];
}
