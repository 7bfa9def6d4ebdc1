import type { ScanOptions } from "../../options";
import type { Notice } from "../../reading";
import { quoted } from "../../wording";
import { hasNewRules } from "../schema/infer-numbers";
import { choiceFor, type CsvColumn, type CsvMember } from "../schema/resolve";
import { namesCodes } from "../schema/value-reading";
import { type Evidence, samplesLike, type TypeSample, valuesIn } from "../values/evidence";
import { WIDE_PADDING } from "../values/form";
import { isWhole, NUMBER, SHEET_EXPONENT, TENTHS } from "../values/kind";
import { asText, evidenceOf, findAll, type Finding, forColumns, noticeOf } from "./findings";
import { hasOnlyGaps } from "./gaps";

// Codes that look like numbers, and text that is not quite what it looks like.

/** The first two spellings of one value. */
function findTwins(name: string, members: CsvMember[]): (Finding & { twin: TypeSample })[] {
  const firsts = new Map<string | undefined, TypeSample>();
  for (const member of members.filter(({ reading }) => reading.watchesTwins)) {
    for (const cell of samplesLike(member.column.evidence, "twin")) {
      const twin = firsts.get(cell.form?.tag) ?? cell;
      if ((twin.kind ^ cell.kind) & TENTHS) return [{ name, member, cell, twin }];
      firsts.set(cell.form?.tag, twin);
    }
  }
  return [];
}

function twins(columns: CsvColumn[]): Notice[] {
  // Two programs may well write one measurement differently, so files are compared only under a name that says code.
  const twinned = columns.filter((column) => samplesLike(evidenceOf(column), "twin").length > 0);
  const found = twinned.flatMap(({ name, members }) =>
    namesCodes(name) ? findTwins(name, members) : members.flatMap((member) => findTwins(name, [member])),
  );
  const tell = `is read as the same number as ${quoted(found.at(0)?.twin.text ?? "")}, though they may be different codes`;
  return noticeOf("twins", "warning", found, tell, [
    asText(found),
    forColumns("Keep as numbers", found, () => ({ type: "Float64" })),
  ]);
}

function roundedIds(columns: CsvColumn[]): Notice[] {
  const isRounded = ({ kind }: TypeSample): boolean => (kind & NUMBER) !== 0 && (kind & SHEET_EXPONENT) !== 0;
  const holdsIds = (name: string, values: Evidence): boolean => {
    const others = values.filter((sample) => !isRounded(sample));
    return namesCodes(name) || (others.length > 0 && others.every(({ kind }) => isWhole(kind)));
  };
  const found = findAll(
    columns.filter(
      (column) => !column.members[0].reading.isChosen && holdsIds(column.name, valuesIn(evidenceOf(column))),
    ),
    ({ column }) => valuesIn(column.evidence).find(isRounded),
  );
  const tell =
    "looks like a long id that Excel has rounded, so different ids may now be equal. Only a new export can bring the digits back";
  return noticeOf("roundedIds", "warning", found, tell, [asText(found)]);
}

function keptAsText(columns: CsvColumn[]): Notice[] {
  const found = findAll(columns, ({ column, inferred: { obstacle } }) => {
    const isCode = obstacle?.cause === "exponents" || (obstacle?.cause === "names" && obstacle.cell.form?.tag === "");
    return isCode && column.evidence.includes(obstacle.cell) ? obstacle.cell : null;
  });
  return noticeOf("codeLike", "info", found, "looks more like a code than a number, so the column is text", [
    forColumns("Read as numbers anyway", found, (name) => {
      const hasExponents = found.some((own) => own.name === name && own.cell.form === undefined);
      return { type: hasExponents ? "Float64" : "Int64" };
    }),
  ]);
}

/** A stray space on a single value is a slip that splits no group, unless the value is also there without it. */
function isPadded(column: CsvColumn): boolean {
  const tags = new Set(samplesLike(evidenceOf(column), "padded").map(({ form }) => form?.tag));
  if (tags.size !== 1 || tags.has(WIDE_PADDING)) return tags.size > 0;
  const hash = Number([...tags][0]);
  return column.members.some(
    ({ column: own, file }) =>
      own.firstTexts.includes(hash) ||
      samplesLike(own.evidence, "padded").some(({ line }) => line === file.profile.dataLine),
  );
}

function padding(columns: CsvColumn[], options: ScanOptions): Notice[] {
  // Where the other cells are numbers or dates, some other notice says why the column is text.
  const texts = columns.filter(isPadded).filter((column) => {
    const isPlain = ({ reading, inferred }: CsvMember): boolean => !reading.isChosen && inferred.doubt === null;
    const isHeldBack =
      hasOnlyGaps(column) || column.members.some(({ inferred }) => inferred.obstacle?.cause === "units");
    return choiceFor(column.name, options).trim === undefined && column.members.every(isPlain) && !isHeldBack;
  });
  const found = findAll(texts, (member) => {
    const isOpen = member.type.kind === "String" && hasNewRules(member) && !member.file.profile.isSpacedOut;
    return isOpen && !member.column.isMostlyTyped ? samplesLike(member.column.evidence, "padded").at(0) : null;
  });
  return noticeOf("padded", "warning", found, "has spaces round it, so it will not match the same text without them", [
    forColumns("Trim the spaces", found, () => ({ trim: true })),
    forColumns("Keep them", found, () => ({ trim: false })),
  ]);
}

export function codeNotices(columns: CsvColumn[], options: ScanOptions): Notice[] {
  const formulas = findAll(columns, ({ column, reading }) =>
    reading.unwraps ? samplesLike(column.evidence, "formula").at(0) : null,
  );
  return [
    ...twins(columns),
    ...roundedIds(columns),
    ...keptAsText(columns),
    ...padding(columns, options),
    ...noticeOf("formulas", "info", formulas, "is a spreadsheet's formula, and is read as what is between its quotes", [
      forColumns("Keep as written", formulas, () => ({ type: "String" })),
    ]),
  ];
}
