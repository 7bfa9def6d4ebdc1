import type { ScanOptions } from "../../options";
import type { Notice } from "../../reading";
import { listed } from "../../wording";
import { nullWordsOf, type CsvColumn } from "../schema/resolve";
import { type Evidence, samplesLike, sharedReadings, valuesIn } from "../values/evidence";
import { NOT_A_NUMBER, NUMBER, TEXT } from "../values/kind";
import {
  asText,
  distinct,
  evidenceOf,
  findEvery,
  type Finding,
  forColumns,
  freeName,
  noticeOf,
  nullWordsFor,
} from "./findings";

// Cells that stand for a missing value, or say something of one.

const MEASURED = /[.,]\d| (kg|g|km|m|cm|mm|ms|s|h|l|ml|lbs?|oz|mi|min|°C|°F|kWh?)$/;

const gapsIn = (evidence: Evidence): Evidence =>
  samplesLike(evidence, "placeholder", "flagged").filter(({ kind }) => kind === TEXT);

/** Whether the column would have a type, but for placeholders and flags. */
export function hasOnlyGaps(column: CsvColumn): boolean {
  if (column.type.kind !== "String" || column.members[0].reading.isChosen) return false;
  const values = valuesIn(evidenceOf(column));
  const numbers = values
    .filter(({ form }) => form?.look !== "placeholder")
    .map((sample) => (sample.form?.look === "flagged" ? { ...sample, kind: sample.form.kind } : sample));
  const wanted = samplesLike(values, "flagged").length > 0 ? NUMBER : -1;
  return (
    gapsIn(values).length > 0 && numbers.some(({ form }) => !form?.isWeak) && (sharedReadings(numbers) & wanted) !== 0
  );
}

function asNull(findings: Finding[], options: ScanOptions): Notice["remedies"][number] {
  const label = `Read ${listed(distinct(findings.map(({ cell }) => cell.text.trim())))} as null`;
  return forColumns(label, findings, (name) => ({ nullValues: nullWordsFor(name, findings, options) }));
}

function placeholdersAndFlags(columns: CsvColumn[], options: ScanOptions): Notice[] {
  const gapped = columns.filter(hasOnlyGaps);
  const hasFlags = (column: CsvColumn): boolean => samplesLike(gapsIn(evidenceOf(column)), "flagged").length > 0;
  const hasNumbers = (column: CsvColumn): boolean => valuesIn(evidenceOf(column)).some(({ kind }) => kind !== TEXT);
  // With no plain number beside them, `12 a` and `3 B` are names.
  const flagged = gapped.filter(
    (column) => hasFlags(column) && (hasNumbers(column) || evidenceOf(column).some(({ text }) => MEASURED.test(text))),
  );
  const placeholdersIn = (some: CsvColumn[]): Finding[] =>
    findEvery(some, ({ column }) => samplesLike(column.evidence, "placeholder"));
  const placeholders = placeholdersIn(gapped.filter((column) => !hasFlags(column)));
  const flags = findEvery(flagged, ({ column }) => samplesLike(column.evidence, "flagged"));
  const amongFlags = placeholdersIn(flagged);
  const split = forColumns(
    `Split off the flag${amongFlags.length > 0 ? ", and read gaps as null" : ""}`,
    flags,
    (name) => {
      const nullValues = nullWordsFor(name, amongFlags, options);
      return { split: freeName(`${name} flag`, columns), ...(nullValues.length > 0 && { nullValues }) };
    },
  );
  return [
    ...noticeOf("placeholders", "warning", placeholders, "may stand for a missing value, and keeps the column text", [
      asNull(placeholders, options),
      forColumns("Keep as text", placeholders, () => ({ type: "String" })),
    ]),
    ...noticeOf(
      "flags",
      flagged.some(hasNumbers) ? "warning" : "info",
      flags,
      "has a flag or a unit after its number, so the column is text",
      [split, forColumns("Keep as text", flags, () => ({ type: "String" }))],
    ),
  ];
}

export function gapNotices(columns: CsvColumn[], options: ScanOptions): Notice[] {
  const errors = findEvery(columns, (member) => samplesLike(nullWordsOf(member), "error"));
  const readings = columns.filter(
    (column) =>
      column.type.kind === "Float64" && valuesIn(evidenceOf(column)).some(({ kind }) => !(kind & NOT_A_NUMBER)),
  );
  const nans = findEvery(readings, ({ column, reading }) =>
    reading.isChosen ? [] : samplesLike(column.evidence, "nan"),
  );
  return [
    ...placeholdersAndFlags(columns, options),
    ...noticeOf("sheetErrors", "warning", errors, "is a spreadsheet's error, and is read as null", [
      { ...asNull(errors, options), label: "Keep as null" },
      asText(errors),
    ]),
    ...noticeOf("nan", "warning", nans, "is not a number, so the column's sums and means will be NaN", [
      asNull(nans, options),
      forColumns("Keep NaN", nans, () => ({ type: "Float64" })),
    ]),
  ];
}
