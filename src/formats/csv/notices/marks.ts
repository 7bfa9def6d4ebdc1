import { isNumeric } from "../../../table/types";
import type { ScanOptions } from "../../options";
import type { Notice, Remedy } from "../../reading";
import { quoted } from "../../wording";
import type { ColumnChoice } from "../options";
import { markOfOtherColumns } from "../schema/infer-numbers";
import { choiceFor, type CsvColumn, type CsvMember } from "../schema/resolve";
import { namesMoney } from "../values/column-names";
import { PERCENT } from "../values/currencies";
import { type Evidence, findSample, sharedReadings, type TypeSample, valuesIn } from "../values/evidence";
import {
  COMMA_FLOAT,
  type DecimalMark,
  GROUPED,
  isWhole,
  NUMBER,
  POINT_FLOAT,
  POINT_INTEGER,
  TWO_WAYS,
} from "../values/kind";
import { underEitherMark } from "../values/number";
import { distinct, evidenceOf, findAll, type Finding, forColumns, noticeOf } from "./findings";
import { forFiles, place } from "./wording";

// Numbers that were read by one decimal mark, where the other would make them a thousand times as large or as small.

type MarkChoice = NonNullable<ColumnChoice["decimalMark"]>;

/** `why` finishes the notice's sentence. */
interface Doubt extends Finding {
  cause: "strayMark" | "thousands" | "filesDisagree";
  why: string;
}

const readingOf = (mark: DecimalMark | null): number => (mark === "," ? COMMA_FLOAT : POINT_FLOAT);
const otherThan = (mark: DecimalMark | null): DecimalMark => (mark === "," ? "." : ",");

/** The mark under which a cell that reads two ways has thousands. */
const thousandsMark = ({ kind }: TypeSample): DecimalMark => (kind & POINT_INTEGER ? "." : ",");

export function fits(evidence: Evidence, mark: MarkChoice): boolean {
  if (mark !== "either") return (sharedReadings(evidence) & readingOf(mark)) !== 0;
  return evidence.every(({ kind }) => underEitherMark(kind) & POINT_FLOAT);
}

/** The cells that can only be read by the member's own mark. */
function tellingCells({ column, reading }: CsvMember): Evidence {
  return valuesIn(column.evidence).filter(({ kind }) => (kind & (NUMBER | TWO_WAYS)) === readingOf(reading.mark));
}

/** One odd cell is no proof. `1.234,5` is, and so is another column. */
function isProven(member: CsvMember): boolean {
  return tellingCells(member).some(({ kind }) => kind & GROUPED) || markOfOtherColumns(member) === member.reading.mark;
}

interface Citation {
  member: CsvMember;
  cell: TypeSample;
}

function cited({ member, cell }: Citation): string {
  return `${quoted(cell.text)} (${place(member.file.path, cell)})`;
}

/** For each mark, the first cell of the column that can be read by it alone. */
function firstTelling(members: CsvMember[]): Map<DecimalMark | null, Citation> {
  const firsts = new Map<DecimalMark | null, Citation>();
  for (const member of members) {
    const cell = firsts.has(member.reading.mark) ? undefined : tellingCells(member).at(0);
    if (cell) firsts.set(member.reading.mark, { member, cell });
  }
  return firsts;
}

function doubtsIn({ name, members }: CsvColumn): Doubt[] {
  const twoWays = (member: CsvMember): TypeSample | undefined => findSample(valuesIn(member.column.evidence), TWO_WAYS);
  const open = members.filter((member) => member.file.choices.decimalComma === undefined && twoWays(member));
  if (open.length === 0) return [];
  const telling = firstTelling(members);
  const proven = new Set(members.filter(isProven).map(({ reading }) => reading.mark));
  const small = members.flatMap(({ column }) => column.evidence).find(({ kind }) => isWhole(kind));
  return open.flatMap((member): Doubt[] => {
    const cell = twoWays(member);
    if (!cell || isProven(member)) return [];
    const { mark } = member.reading;
    const doubt = (cause: Doubt["cause"], why: string): Doubt[] => [{ name, member, cell, cause, why }];
    const [own, other] = [telling.get(mark), telling.get(otherThan(mark))];
    const hasThousands = thousandsMark(cell) === mark;
    const isUsual = mark === "." && member.file.profile.layout.dialect.separator === "," && !other;
    // Beside `85,50 €`, nobody means decimals by `1.200 €`.
    const isMoney =
      own !== undefined &&
      Boolean(own.cell.form?.tag) &&
      own.cell.form?.tag !== PERCENT &&
      /[.,]\d\d(\D|$)/.test(own.cell.text);
    if (hasThousands && own && !isUsual && !isMoney && (other || !proven.has(mark)))
      return doubt("strayMark", `is read as thousands only because of ${cited(own)}, and could have decimals`);
    if (member.inferred.guessed)
      return doubt("thousands", "is read as thousands, as is usual for money, but could have decimals");
    if (other && tellingCells(member).length === 0 && !proven.has(mark)) {
      const read = hasThousands ? "as thousands" : "with decimals";
      return doubt("filesDisagree", `is read ${read}, but ${cited(other)} has the other decimal mark`);
    }
    const isBesideSmall = small !== undefined && /^\D*\d{1,3}\D*$/.test(small.text);
    if (hasThousands || mark !== "." || own || proven.has(mark)) return [];
    if (isBesideSmall)
      return doubt("thousands", `is read with decimals, but beside ${quoted(small.text)} its point may mark thousands`);
    return namesMoney(name) ? doubt("thousands", "is read with three decimals, but its point may mark thousands") : [];
  });
}

/** Reads the doubtful cells one way: for whole columns if every file can be read so, or else for these files. */
function remedyFor(doubts: Doubt[], columns: CsvColumn[], asThousands: boolean): Remedy[] {
  const markOf = ({ cell }: Doubt): DecimalMark => (asThousands ? thousandsMark(cell) : otherThan(thousandsMark(cell)));
  const [first] = doubts;
  const digits = /\d[\d.,]*\d/.exec(first.cell.text)?.[0] ?? "";
  const label = `Read ${digits} as ${Number(digits.replace(/[.,]/g, asThousands ? "" : "."))}`;
  const byName = new Map(doubts.toReversed().map((doubt) => [doubt.name, doubt]));
  const choices = new Map(
    columns.flatMap((column) => {
      const doubt = byName.get(column.name);
      const marks: MarkChoice[] = !doubt ? [] : asThousands ? [markOf(doubt)] : [markOf(doubt), "either"];
      const mark = marks.find((one) => fits(evidenceOf(column), one));
      return mark ? [[column.name, mark]] : [];
    }),
  );
  if (choices.size === byName.size) return [forColumns(label, doubts, (name) => ({ decimalMark: choices.get(name) }))];
  const files = new Set(doubts.filter((doubt) => markOf(doubt) === markOf(first)).map(({ member }) => member.file));
  const allFit = columns.every(({ members }) =>
    members.every(
      ({ file, column, type }) => !files.has(file) || !isNumeric(type) || fits(column.evidence, markOf(first)),
    ),
  );
  const paths = distinct([...files].map(({ path }) => path));
  return allFit ? [forFiles(label, paths, { decimalComma: markOf(first) === "," })] : [];
}

/** Whether it is text only because some cells have a decimal point and others of the same file a decimal comma. */
export function mixesMarks(column: CsvColumn): boolean {
  if (column.type.kind !== "String" || column.members[0].reading.isChosen) return false;
  if (column.members.some(({ inferred }) => inferred.obstacle)) return false;
  const hasBoth = ({ column: { evidence } }: CsvMember): boolean =>
    [POINT_FLOAT, COMMA_FLOAT].every((reading) => evidence.some(({ kind }) => (kind & NUMBER) === reading));
  return column.members.some(hasBoth) && fits(evidenceOf(column), "either");
}

export function markNotices(all: CsvColumn[], options: ScanOptions): Notice[] {
  const columns = all
    .filter(({ name }) => choiceFor(name, options).decimalMark === undefined)
    .map((column) => ({ ...column, members: column.members.filter(({ type }) => isNumeric(type)) }));
  // A stray mark is also why the column's files disagree, and one choice settles both.
  const doubts = columns.map(doubtsIn).flatMap((own) => {
    const stray = own.filter(({ cause }) => cause === "strayMark");
    return stray.length > 0 ? stray : own;
  });
  const warnings = (["strayMark", "thousands", "filesDisagree"] as const).flatMap((cause) => {
    const found = doubts.filter((doubt) => doubt.cause === cause);
    const remedies = found.length > 0 ? [false, true].flatMap((asThousands) => remedyFor(found, all, asThousands)) : [];
    return noticeOf(cause, "warning", found, found.at(0)?.why ?? "", remedies);
  });
  const doubted = new Set(doubts.map(({ name }) => name));
  const differing = columns.flatMap(({ name, members }) => {
    const [first, second] = firstTelling(
      members.filter(({ file }) => file.choices.decimalComma === undefined),
    ).values();
    return second && !doubted.has(name) ? { name, ...second, first } : [];
  });
  const first = differing.at(0)?.first;
  const mixed = findAll(all.filter(mixesMarks), ({ column }) => {
    let readings = NUMBER;
    return column.evidence.find(({ kind }) => (readings &= kind) === 0);
  });
  return [
    ...warnings,
    ...noticeOf(
      "mixedMarks",
      "warning",
      mixed,
      "has another decimal mark than the values above it, so the column is text",
      [
        forColumns("Points and commas both mark decimals", mixed, () => ({ decimalMark: "either" })),
        forColumns("Keep as text", mixed, () => ({ type: "String" })),
      ],
    ),
    ...(first
      ? noticeOf(
          "marksDiffer",
          "info",
          differing,
          `has another decimal mark than ${cited(first)}. Each file is read by its own`,
        )
      : []),
  ];
}
