import { isNumeric } from "../../../table/types";
import type { ScanOptions } from "../../options";
import type { Notice } from "../../reading";
import { quoted } from "../../wording";
import { otherUnit, unitsIn } from "../schema/infer-numbers";
import { choiceFor, type CsvColumn } from "../schema/resolve";
import { PERCENT } from "../values/currencies";
import { samplesLike, valuesIn } from "../values/evidence";
import { TEXT } from "../values/kind";
import { asText, evidenceOf, findAll, type Finding, forColumns, freeName, noticeOf } from "./findings";

function reinterpreted(columns: CsvColumn[]): Notice[] {
  const found = findAll(columns, ({ column, reading }) =>
    isNumeric(reading.type) && !reading.isChosen && !reading.split
      ? samplesLike(column.evidence, "amount").at(0)
      : null,
  );
  const hasPercent = found.some(({ member }) => unitsIn(member.column.evidence).some(({ unit }) => unit === PERCENT));
  return noticeOf("amounts", "info", found, `is read as a number${hasPercent ? ", and 12 % as 0.12" : ""}`, [
    asText(found),
  ]);
}

function mixedUnits(columns: CsvColumn[], options: ScanOptions): Notice[] {
  const isMixed = (column: CsvColumn): boolean =>
    choiceFor(column.name, options).split === undefined &&
    column.members.every(
      ({ reading, inferred }) =>
        isNumeric(reading.type) || inferred.type === null || inferred.obstacle?.cause === "units",
    );
  const mixed = columns.filter(isMixed).flatMap((column) => {
    const evidence = evidenceOf(column);
    const cell = otherUnit(evidence);
    const member = cell && column.members.find((own) => own.column.evidence.includes(cell));
    return member ? { name: column.name, member, cell, first: unitsIn(evidence)[0] } : [];
  });
  if (mixed.length === 0) return [];
  const [{ first, member }] = mixed;
  const effect = isNumeric(member.type) ? "a sum over both would mean nothing" : "the column is text";
  const split = forColumns("Split into amount and currency", mixed, (name) => ({
    split: freeName(`${name} currency`, columns),
  }));
  return noticeOf(
    "currencies",
    "warning",
    mixed,
    `is in another currency or unit than ${quoted(first.text)}, so ${effect}`,
    [split],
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
    const tell = `is read with ${negative} as negative and ${positive} as positive, but accounts are kept both ways`;
    return noticeOf(`negative${negative}`, "warning", found, tell, [
      forColumns(`${negative} is negative`, found, () => ({ negative })),
      forColumns(`${positive} is negative`, found, () => ({ negative: positive })),
    ]);
  });
}

/** Beside `12 %`, a bare `15` is likely to have lost its sign. */
function barePercents(columns: CsvColumn[]): Notice[] {
  const percents = columns.filter(
    (column) => column.type.kind === "Float64" && unitsIn(evidenceOf(column)).some(({ unit }) => unit === PERCENT),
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
