import { isNumeric } from "../../../table/types";
import type { Notice } from "../../reading";
import { hasNewRules, hasOnlyCodes } from "../schema/infer-numbers";
import type { CsvColumn } from "../schema/resolve";
import { findSample, samplesLike, type TypeSample, valuesIn } from "../values/evidence";
import { BARE_EXPONENT, NUMBER, TEXT } from "../values/kind";
import { evidenceOf, findAll, noticeOf } from "./findings";
import { NEW_RULES } from "./remedies";

// What the second edition of the rules would make of the values of a scan that has the first.

const isAmount = ({ form }: TypeSample): boolean => form?.look === "amount" && !form.isWeak;
const isError = ({ form }: TypeSample): boolean => form?.look === "error";

/** Whether it is amounts or spreadsheet errors that keep the column from having a type. */
export function waitsForNewRules(column: CsvColumn): boolean {
  const [{ reading }] = column.members;
  if (column.members.some(hasNewRules) || (reading.isChosen && !isNumeric(column.type))) return false;
  const values = valuesIn(evidenceOf(column));
  const [texts, typed] = [values.filter(({ kind }) => kind === TEXT), values.filter(({ kind }) => kind !== TEXT)];
  if (samplesLike(texts, "amount", "error", "placeholder").length < texts.length) return false;
  return texts.some(isAmount) ? typed.every(({ kind }) => kind & NUMBER) : typed.length > 0 && texts.some(isError);
}

export function oldRulesNotices(columns: CsvColumn[]): Notice[] {
  const old = columns.filter(({ members }) => !members.some(hasNewRules));
  const waiting = old.filter(waitsForNewRules);
  const detected = old.filter(({ members }) => !members[0].reading.isChosen);
  const amounts = findAll(waiting, ({ column }) => column.evidence.find(isAmount));
  const errors = findAll(waiting, ({ column }) => column.evidence.find(isError));
  const formulas = findAll(detected, ({ column }) => samplesLike(column.evidence, "formula").at(0));
  const codes = findAll(
    detected.filter((column) => isNumeric(column.type) && hasOnlyCodes(valuesIn(evidenceOf(column)))),
    ({ column }) => findSample(valuesIn(column.evidence), BARE_EXPONENT),
  );
  const level = amounts.some(({ member }) => member.column.isMostlyTyped) ? "warning" : "info";
  const stays = "which this scan takes for text";
  return [
    ...noticeOf(
      "amounts",
      level,
      amounts,
      `is a number with a currency sign, a percent sign, spaces or an accountant's minus, ${stays}`,
      [NEW_RULES],
    ),
    ...noticeOf("sheetErrors", "warning", errors, `is a spreadsheet's error, ${stays}`, [NEW_RULES]),
    ...noticeOf("formulas", "info", formulas, "is a spreadsheet's formula for text, which this scan keeps whole", [
      NEW_RULES,
    ]),
    ...noticeOf("exponents", "warning", codes, "looks like a code, but this scan takes its E for an exponent", [
      NEW_RULES,
    ]),
  ];
}
