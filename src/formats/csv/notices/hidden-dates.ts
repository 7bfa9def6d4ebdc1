import { EPOCHS } from "../../../table/epochs";
import { formatDate } from "../../../table/format";
import { isNumeric } from "../../../table/types";
import type { ScanOptions } from "../../options";
import type { Notice } from "../../reading";
import type { ColumnChoice } from "../options";
import { momentOf } from "../schema/infer-dates";
import { choiceFor, type CsvColumn } from "../schema/resolve";
import { namesAmount, namesCode, namesDate, namesDuration, namesInstant } from "../values/column-names";
import { asDate, type DateNumbers, type NumberForm } from "../values/date-numbers";
import { valuesIn } from "../values/evidence";
import { CODE, isWhole, NUMBER } from "../values/kind";
import { STOPWATCH_FORMAT } from "../values/moment";
import { today } from "./dates";
import { distinct, evidenceOf, findAll, forColumns, noticeOf } from "./findings";

// Columns that stay numbers or text, though they may well hold dates or durations.

const YEAR = 365.25;

/** The files' first rows taken together, if all have one form and no later sample belies it. */
function dateNumbersOf(column: CsvColumn): DateNumbers | null {
  const parts = column.members.flatMap(({ column: { dateNumbers } }) => dateNumbers ?? []);
  if (parts.length === 0) return null;
  const { form } = parts[0];
  const blanks = distinct(parts.flatMap((part) => part.blanks));
  const fits = valuesIn(evidenceOf(column)).every(
    ({ text }) => blanks.includes(text.trim()) || asDate(text.trim())?.[0] === form,
  );
  const isEveryFile = column.members.every(
    ({ column: own }) => own.dateNumbers?.form === form || valuesIn(own.evidence).length === 0,
  );
  if (!fits || !isEveryFile) return null;
  return parts.reduce((a, b) => ({
    ...a,
    blanks,
    from: Math.min(a.from, b.from),
    to: Math.max(a.to, b.to),
    distinct: Math.max(a.distinct, b.distinct, a.from === b.from ? 1 : 2),
    isLikeLog: a.isLikeLog && b.isLikeLog,
  }));
}

/** A fitting name allows a wide range. Without one, the values alone must be hard to explain otherwise. */
function seemsDates(name: string, { form, from, to, distinct: count, isLikeLog }: DateNumbers): boolean {
  const isWithin = (yearsBack: number, yearsOn: number): boolean =>
    from > today() - yearsBack * YEAR && to < today() + yearsOn * YEAR;
  const isCompact = form.startsWith("%");
  if (namesCode(name) && !(isCompact && namesDate(name))) return false;
  if (namesDate(name)) return isCompact || isWithin(form === "excel" ? 100 : 40, 30);
  if (form === "excel") return /time ?stamp|date ?time/i.test(name) && isWithin(40, 10);
  if (namesDuration(name)) return false;
  if (namesInstant(name)) return isWithin(40, 10);
  if (namesAmount(name)) return false;
  return isCompact ? count >= 2 && isWithin(100, 10) : count >= 5 && isLikeLog && isWithin(10, 1);
}

function choiceOf(column: CsvColumn, { form, blanks }: DateNumbers, options: ScanOptions): Omit<ColumnChoice, "name"> {
  const nullValues = [...(choiceFor(column.name, options).nullValues ?? []), ...blanks];
  const nulls = blanks.length > 0 && { nullValues };
  if (form === "%Y%m%d") return { type: "Date", dateFormat: form, ...nulls };
  if (form === "%Y%m%d%H%M" || form === "%Y%m%d%H%M%S") return { type: "Datetime", dateFormat: form, ...nulls };
  const isDays = form === "excel" && valuesIn(evidenceOf(column)).every(({ kind }) => isWhole(kind));
  return { type: isDays ? "Date" : "Datetime", epoch: form, ...nulls };
}

function wayOfCounting(form: NumberForm): string {
  return form === "%Y%m%d" || form === "%Y%m%d%H%M" || form === "%Y%m%d%H%M%S"
    ? "with no marks between its parts"
    : `in ${EPOCHS[form].title}`;
}

function numbersAsDates(columns: CsvColumn[], options: ScanOptions): Notice[] {
  const choices = new Map<string, Omit<ColumnChoice, "name">>();
  const found = columns.flatMap((column) => {
    // `00000000` for a missing date makes the column text.
    const isNumbers =
      isNumeric(column.type) || valuesIn(evidenceOf(column)).some(({ kind }) => kind & NUMBER && kind & CODE);
    const numbers = isNumbers ? dateNumbersOf(column) : null;
    if (!numbers || !seemsDates(column.name, numbers)) return [];
    choices.set(column.name, choiceOf(column, numbers, options));
    return findAll([column], ({ column: own }) => own.dateNumbers && { kind: NUMBER, ...own.dateNumbers.first });
  });
  const date = found.length > 0 && asDate(found[0].cell.text);
  if (!date) return [];
  const tell = `could be the date ${formatDate(Math.floor(date[1]))}, written ${wayOfCounting(date[0])}`;
  return noticeOf("numbersAsDates", "info", found, tell, [
    forColumns("Read as dates", found, (name) => choices.get(name) ?? {}),
  ]);
}

function unclearDurations(columns: CsvColumn[]): Notice[] {
  const open = columns.filter(({ name, members }) => {
    const isOpen = members.every(({ inferred }) => inferred.isUndecided || inferred.type === null);
    const forms = isOpen
      ? members.flatMap(({ column }) => valuesIn(column.evidence).map((sample) => momentOf(sample)?.clock))
      : [];
    return forms.length > 0 && !forms.includes("day") && (namesDuration(name) || namesInstant(name));
  });
  const found = findAll(open, ({ column }) =>
    valuesIn(column.evidence).find(({ text }) => text.split(":").length === 2),
  );
  return noticeOf(
    "clockUnits",
    "info",
    found,
    "could be hours and minutes or minutes and seconds, so the column is text",
    [
      forColumns("Hours and minutes", found, () => ({ type: "Duration" })),
      forColumns("Minutes and seconds", found, () => ({ type: "Duration", dateFormat: STOPWATCH_FORMAT })),
    ],
  );
}

export function hiddenDateNotices(all: CsvColumn[], options: ScanOptions): Notice[] {
  const columns = options.parseDates ? all.filter(({ members }) => !members[0].reading.isChosen) : [];
  return [...numbersAsDates(columns, options), ...unclearDurations(columns)];
}
