import type { TypeName } from "../../../table/types";
import type { ScanOptions } from "../../options";
import type { Notice } from "../../reading";
import { counted, quoted } from "../../wording";
import { hasNewRules, markOfOtherColumns } from "../schema/infer-numbers";
import { nullWordsOf, type CsvColumn, type CsvMember } from "../schema/resolve";
import { namesCodes } from "../schema/value-reading";
import { PLACEHOLDER } from "../screen/figures";
import { findSample, MAX_SAMPLE_BYTES, naturalReadings, type TypeSample, valuesIn } from "../values/evidence";
import { TRUE_OR_FALSE, CODE, ANY_DATE, LARGE, NUMBER, NULL_WORD, POINT_INTEGER, TEXT } from "../values/kind";
import { amountNotices } from "./amounts";
import { codeNotices } from "./codes";
import { dateNotices, hasDateLookalikes } from "./dates";
import { asText, distinct, findAll, type Finding, forColumns, noticeOf, nullWordsFor } from "./findings";
import { gapNotices, hasOnlyGaps } from "./gaps";
import { hiddenDateNotices } from "./hidden-dates";
import { markNotices, mixesMarks } from "./marks";
import { newerDateNotices, waitsForNewerDates } from "./newer-dates";
import { oldRulesNotices, waitsForNewRules } from "./old-rules";
import { markRemedies, NEW_RULES } from "./remedies";
import { hasRowNotice } from "./rows";
import { forFiles } from "./wording";
import { zoneNotices } from "./zones";

function doubts(columns: CsvColumn[]): Notice[] {
  const open = findAll(columns, ({ inferred, reading }) => (reading.isOpen ? inferred.doubt : null));
  const numbers = open.filter(({ cell }) => cell.kind & NUMBER);
  const remedies = markRemedies(
    distinct(numbers.map(({ name }) => name)),
    numbers.map(({ cell }) => cell.text),
  );
  return noticeOf("decimalMark", "warning", numbers, "could have decimals or thousands, so the column is text", [
    ...(numbers.every(({ member }) => !hasNewRules(member) && markOfOtherColumns(member)) ? [NEW_RULES] : []),
    ...remedies,
  ]);
}

/** The first cell that keeps a column of mostly numbers, dates or booleans from being that. */
function findCulprit(members: CsvMember[], parsesDates: boolean): (Omit<Finding, "name"> & { type: TypeName }) | null {
  const typed = members.find(({ column }) => column.isMostlyTyped);
  const usual = typed && valuesIn(typed.column.evidence).find(({ kind }) => naturalReadings(kind) !== 0);
  if (!usual || (usual.kind & ANY_DATE && !parsesDates)) return null;
  const family = usual.kind & NUMBER ? NUMBER : usual.kind & ANY_DATE ? ANY_DATE : TRUE_OR_FALSE;
  const isWhole = members.every(({ column }) =>
    column.evidence.every(({ kind }) => !(kind & NUMBER) || kind & POINT_INTEGER),
  );
  const type = family === NUMBER ? (isWhole ? "Int64" : "Float64") : family === ANY_DATE ? "Datetime" : "Boolean";
  for (const member of members) {
    let readings = family;
    // An amount, a flagged number or a date is a real value, which must not be offered as a word for null.
    const cell = valuesIn(member.column.evidence)
      .filter(
        ({ kind, form }) => kind !== TEXT || !((form?.kind ?? TEXT) & (NUMBER | ANY_DATE)) || form?.look === "error",
      )
      .find(({ kind }) => (readings &= naturalReadings(kind)) === 0);
    if (cell) return { member, cell, type };
  }
  return null;
}

/** A line near the top with no number or date in it or above it. One that has any is a real row. */
function isAboveValues({ line }: TypeSample, { file: { profile } }: CsvMember): boolean {
  const isValue = (seen: TypeSample): boolean => seen.line <= line && seen.kind !== TEXT && !(seen.kind & NULL_WORD);
  return line <= profile.dataLine + 1 && !profile.columns.some(({ evidence }) => evidence.some(isValue));
}

const SAYS_MISSING = /^(not|no|nicht|keine?|non|pas|sin|niet|geen|ej|ikke) \p{L}|^(below|under) (detection|limit)/iu;

/** A header names each column of values once. A row with gaps has placeholders there, or one word again and again. */
function mayBeHeader({ line }: TypeSample, { file: { profile } }: CsvMember): boolean {
  // A data frame's index has no name.
  const cells = profile.columns.flatMap(({ evidence, isMostlyTyped }, index) => {
    const text = evidence.find((seen) => seen.line === line)?.text.trim() ?? "";
    return isMostlyTyped && (index > 0 || text !== "") ? text : [];
  });
  const isName = (text: string): boolean => !PLACEHOLDER.test(text) && !SAYS_MISSING.test(text);
  return cells.every(isName) && distinct(cells).length === cells.length;
}

function keepsOddRows({ file: { choices } }: CsvMember): boolean {
  const { totals, balances, notes, repeatedHeaders, labelRows } = choices;
  return [totals, balances, notes, repeatedHeaders, labelRows].includes("keep");
}

function isHeldBack({ members }: CsvColumn): boolean {
  return members.some(({ inferred: { obstacle } }) => obstacle !== undefined && obstacle.cause !== "gaps");
}

function widenings(columns: CsvColumn[], options: ScanOptions, isPerFile: boolean): Notice[] {
  const all = columns
    .filter(({ type, members }) => type.kind === "String" && !members[0].reading.isChosen)
    .filter((column) => !isHeldBack(column) && !hasOnlyGaps(column) && !mixesMarks(column) && !waitsForNewRules(column))
    .filter((column) => !waitsForNewerDates(column, options) && !hasDateLookalikes(column))
    .flatMap(({ name, members }) =>
      (isPerFile ? members.map((member) => [member]) : [members]).flatMap((together) => {
        const culprit = findCulprit(together, options.parseDates === true);
        return culprit ? [{ name, ...culprit }] : [];
      }),
    );
  const isInOddRow = ({ member, cell }: Finding): boolean => hasRowNotice(member.file, cell.line);
  const culprits = all.filter((culprit) => !isInOddRow(culprit));
  // Once such a row is kept by choice, its own notice no longer explains why a step finds text.
  const kept = all.filter((culprit) => isInOddRow(culprit) && keepsOddRows(culprit.member));
  // Under a name such as "zip", text is what anyone expects.
  const codes = culprits.filter(
    ({ name, member, cell }) => cell.kind & CODE && !(hasNewRules(member) && namesCodes(name)),
  );
  const typeOf = (name: string): TypeName | undefined => codes.find((code) => code.name === name)?.type;
  // A line near the top that spoils several columns at once is a second header, or a row of units.
  const atTop = culprits.filter(({ cell, member }) => cell.kind === TEXT && isAboveValues(cell, member));
  const byValue = new Map<string, typeof culprits>();
  for (const culprit of culprits.filter(({ cell }) => (cell.kind & CODE) === 0)) {
    const cause = atTop.length > 1 && atTop.includes(culprit) ? "secondHeader" : `value:${culprit.cell.text}`;
    byValue.set(cause, [...(byValue.get(cause) ?? []), culprit]);
  }
  const groups = [...byValue];
  const few =
    groups.length > 5
      ? [...groups.slice(0, 4), ["others", groups.slice(4).flatMap(([, found]) => found)] as const]
      : groups;
  return [
    ...noticeOf("keptRows", "info", kept, "is in a row that is kept as data, so the column is text"),
    ...noticeOf("codes", "info", codes, "would not keep its spelling as a number, so the column is text", [
      forColumns("Read as numbers anyway", codes, (name) => ({ type: typeOf(name) })),
    ]),
    ...few.flatMap(([cause, findings]) => {
      const [{ cell, member }] = findings;
      const label = cause.startsWith("value:") ? `Read ${quoted(cell.text)} as null` : "Read those values as null";
      const isCutOff = findings.some((found) => new TextEncoder().encode(found.cell.text).length >= MAX_SAMPLE_BYTES);
      const usualType = (name: string): TypeName | undefined => findings.find((found) => found.name === name)?.type;
      const remedies = [
        isCutOff
          ? forColumns("Keep the other values' type", findings, (name) => ({ type: usualType(name) }))
          : forColumns(label, findings, (name) => ({ nullValues: nullWordsFor(name, findings, options) })),
      ];
      const isNameLike =
        cause === "secondHeader" || (cell.line === member.file.profile.dataLine && /\p{L}/u.test(cell.text));
      if (isNameLike && atTop.some((culprit) => culprit.cell === cell)) {
        const paths = distinct(
          findings.filter((found) => found.cell.line === cell.line).map((found) => found.member.file.path),
        );
        const isHeaded = member.file.profile.layout.dialect.hasHeader;
        if (isHeaded && mayBeHeader(cell, member))
          remedies.push(forFiles(`Use line ${cell.line} as the header`, paths, { skipLines: cell.line - 1 }));
      }
      return noticeOf(
        `text:${cause}`,
        "warning",
        findings,
        "is not like the column's other values, so the column is text",
        remedies,
      );
    }),
  ];
}

function nulledParseErrors(columns: CsvColumn[]): Notice[] {
  const missed = findAll(columns, ({ file, index, reading }) => {
    const first =
      reading.isChosen && reading.type.kind !== "String" ? file.parseErrors.get(index)?.firstParseError : null;
    return first && { ...first, kind: 0 };
  });
  const count = missed.reduce(
    (sum, { member }) => sum + (member.file.parseErrors.get(member.index)?.parseErrors ?? 0),
    0,
  );
  return noticeOf(
    "ignored",
    "warning",
    missed,
    `does not fit the chosen type and is read as null (${counted(count, "value")} in all)`,
  );
}

/** What was made of the cells: doubts, widened columns, and values read as null or rounded. */
export function valueNotices(all: CsvColumn[], options: ScanOptions, isPerFile: boolean): Notice[] {
  const columns = all.filter(({ members }) => members[0].reading.split !== "tag");
  // Each file of a per-file scan has its own types.
  const tables = isPerFile
    ? columns.flatMap((column) => column.members.map((member) => ({ ...column, type: member.type, members: [member] })))
    : columns;
  const nulled = findAll(columns, (member) =>
    nullWordsOf(member).find(({ text, form }) => text.trim() !== "" && !form),
  );
  const rounded = findAll(columns, ({ column, reading }) =>
    reading.type.kind === "Float64" ? findSample(column.evidence, LARGE) : null,
  );
  return [
    ...doubts(columns),
    ...widenings(columns, options, isPerFile),
    ...oldRulesNotices(tables),
    ...amountNotices(columns, options),
    ...markNotices(columns, options),
    ...gapNotices(tables, options),
    ...codeNotices(columns, options),
    ...dateNotices(tables, options),
    ...zoneNotices(tables, options),
    ...hiddenDateNotices(columns, options),
    ...newerDateNotices(tables, options),
    ...(options.ignoreErrors ? nulledParseErrors(columns) : []),
    ...noticeOf("rounded", "warning", rounded, "has more digits than a decimal number holds, so it is rounded", [
      asText(rounded),
    ]),
    ...noticeOf("nullWords", "info", nulled, "is read as null", [asText(nulled)]),
  ];
}
