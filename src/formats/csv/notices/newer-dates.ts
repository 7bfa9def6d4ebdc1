import type { ScanOptions } from "../../options";
import type { Notice } from "../../reading";
import { nullsDurations } from "../convert/dates";
import { clockType } from "../schema/infer-dates";
import { hasNewRules } from "../schema/infer-numbers";
import type { CsvColumn } from "../schema/resolve";
import { isUndated } from "../values/date";
import { type TypeSample, valuesIn } from "../values/evidence";
import { ANY_DATE, TEXT } from "../values/kind";
import { holdsDates } from "./dates";
import { evidenceOf, findAll, noticeOf } from "./findings";
import { NEW_RULES } from "./remedies";

// What the second edition of the rules would make of the dates of a scan that has the first.

const isNewer = ({ kind, form }: TypeSample): boolean => kind === TEXT && form?.look === "date";

/** Whether it is only their spellings that keep the column's values from being dates, times or durations. */
export function waitsForNewerDates(column: CsvColumn, { parseDates }: ScanOptions): boolean {
  const [{ reading }] = column.members;
  if (column.members.some(hasNewRules)) return false;
  const values = valuesIn(evidenceOf(column));
  if (!values.some(isNewer)) return false;
  if (reading.isChosen) return nullsDurations(reading) || (holdsDates(column) && reading.dateFormat === null);
  const known = values.filter(({ form }) => form?.look !== "placeholder" && form?.look !== "error");
  const kinds = known.map(({ kind, form }) => form?.kind ?? kind);
  if (!parseDates || !kinds.every((kind) => kind & ANY_DATE)) return false;
  return kinds.every(isUndated) ? clockType(column.name, known).kind !== "String" : !kinds.some(isUndated);
}

export function newerDateNotices(columns: CsvColumn[], options: ScanOptions): Notice[] {
  const waiting = columns.filter((column) => waitsForNewerDates(column, options));
  const found = findAll(waiting, ({ column }) => column.evidence.find(isNewer));
  const level = found.some(({ member }) => member.column.isMostlyTyped) ? "warning" : "info";
  return noticeOf("newerDates", level, found, "is a date or time in a spelling that this scan does not read", [
    NEW_RULES,
  ]);
}
