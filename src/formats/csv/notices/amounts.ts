import { isNumeric } from "../../../table/types";
import type { ScanOptions } from "../../options";
import type { Notice } from "../../reading";
import { listed, quoted } from "../../wording";
import { otherUnit, samplesWithUnits, unitsIn } from "../schema/infer-numbers";
import { choiceFor, type CsvColumn } from "../schema/resolve";
import { PERCENT } from "../values/currencies";
import { samplesLike, sharedReadings, valuesIn } from "../values/evidence";
import { NUMBER, TEXT } from "../values/kind";
import { asText, distinct, evidenceOf, findAll, type Finding, forColumns, freeName, noticeOf } from "./findings";
import { fits } from "./marks";

function reinterpreted(columns: CsvColumn[]): Notice[] {
  const found = findAll(columns, ({ column, reading }) =>
    isNumeric(reading.type) && !reading.isChosen && !reading.split
      ? samplesLike(column.evidence, "amount").at(0)
      : null,
  );
  const percents = found.filter(({ member }) => unitsIn(member.column.evidence).includes(PERCENT));
  const isAll = percents.length === found.length;
  const names = listed(distinct(percents.map(({ name }) => name)));
  const some = isAll || percents.length === 0 ? "" : ` In ${names}, 12 % is read as 0.12.`;
  return noticeOf("amounts", "info", found, `is read as a number${isAll ? ", and 12 % as 0.12" : ""}`, [
    asText(found),
  ]).map((notice) => ({ ...notice, message: notice.message + some }));
}

function mixedUnits(columns: CsvColumn[], options: ScanOptions): Notice[] {
  const isMixed = (column: CsvColumn): boolean =>
    choiceFor(column.name, options).split === undefined &&
    column.members.every(
      ({ reading, inferred }) =>
        isNumeric(reading.type) ||
        (!reading.isChosen && inferred.type === null) ||
        inferred.obstacle?.cause === "units",
    );
  const mixed = columns.filter(isMixed).flatMap((column) => {
    const evidence = evidenceOf(column);
    const cell = otherUnit(evidence);
    const member = cell && column.members.find((own) => own.column.evidence.includes(cell));
    return member ? { name: column.name, member, cell, first: samplesWithUnits(evidence)[0], column } : [];
  });
  if (mixed.length === 0) return [];
  const [{ first, member }] = mixed;
  const effect = isNumeric(member.type) ? "a sum over both would mean nothing" : "the column is text";
  // Each currency may come with its own decimal mark.
  const twoMarks = mixed.filter(({ column }) =>
    column.members.some((own) => !(sharedReadings(own.column.evidence) & NUMBER)),
  );
  const readable = mixed.filter((found) => !twoMarks.includes(found) || fits(evidenceOf(found.column), "either"));
  const split = forColumns("Split into amount and currency", readable, (name) => ({
    split: freeName(`${name} currency`, columns),
    ...(twoMarks.some((found) => found.name === name) && { decimalMark: "either" }),
  }));
  return noticeOf(
    "currencies",
    "warning",
    mixed,
    `is in another currency or unit than ${quoted(first.text)}, so ${effect}`,
    [...(readable.length > 0 ? [split] : []), asText(mixed)],
  );
}

function sides(columns: CsvColumn[], options: ScanOptions): Notice[] {
  const open = columns.filter(({ name }) => choiceFor(name, options).negative === undefined);
  const all = findAll(
    open,
    ({ column, reading }) => reading.negativeSide && column.evidence.find(({ form }) => form?.side),
  );
  return (["DR", "CR"] as const).flatMap((negative) => {
    const found = all.filter(({ member }) => member.reading.negativeSide === negative);
    const positive = negative === "DR" ? "CR" : "DR";
    const marks =
      found.length > 0 && found.every(({ cell }) => /[SH]\s*$/.test(cell.text))
        ? { DR: "S", CR: "H" }
        : { DR: "DR", CR: "CR" };
    const tell = `is read with ${marks[negative]} as negative and ${marks[positive]} as positive, but accounts are kept both ways`;
    return noticeOf(`negative${negative}`, "warning", found, tell, [
      forColumns(`${marks[negative]} is negative`, found, () => ({ negative })),
      forColumns(`${marks[positive]} is negative`, found, () => ({ negative: positive })),
    ]);
  });
}

/** Beside `12 %`, a bare `15` is likely to have lost its sign. */
function barePercents(columns: CsvColumn[]): Notice[] {
  const percents = columns.filter(
    (column) => column.type.kind === "Float64" && unitsIn(evidenceOf(column)).includes(PERCENT),
  );
  const found: Finding[] = findAll(percents, ({ column, reading }) =>
    reading.isChosen || reading.split
      ? null
      : valuesIn(column.evidence).find(({ kind, form }) => kind !== TEXT && !form?.tag),
  );
  return noticeOf(
    "barePercents",
    "warning",
    found,
    "has no percent sign as others there do, so it is not divided by 100",
    [forColumns("Keep it so", found, () => ({ type: "Float64" })), asText(found)],
  );
}

export function amountNotices(columns: CsvColumn[], options: ScanOptions): Notice[] {
  return [
    ...mixedUnits(columns, options),
    ...sides(columns, options),
    ...barePercents(columns),
    ...reinterpreted(columns),
  ];
}
