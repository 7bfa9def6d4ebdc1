import type { Packing } from "../../../io/source";
import { isNumeric, STRING } from "../../../table/types";
import type { NamedMember } from "../../format";
import type { CsvColumnReading, CsvFileReading } from "../../reading";
import { odditiesOf } from "../oddities";
import type { AmountSpelling } from "../options";
import { leftOutLinesOf } from "../screen/left-out";
import type { ColumnProfile } from "../sniff/profile";
import { namesExportTime } from "../values/column-names";
import { findSample, samplesLike, valuesIn } from "../values/evidence";
import {
  COMMA_FLOAT,
  COMMA_INTEGER,
  ANY_DATE,
  GROUPED,
  LETTERS,
  MINUS_SIGN,
  PADDED,
  POINT_INTEGER,
  TWO_WAYS,
} from "../values/kind";
import { describeDates } from "./describe-dates";
import { unitsIn } from "./infer-numbers";
import type { CsvMetadata } from "./metadata";
import { nullWordsOf, type CsvMember } from "./resolve";

function describeDropped({ header, name }: ColumnProfile): CsvColumnReading {
  const plain = { hasThousands: false, hasMinusSigns: false, hasPadding: false, dateFormats: [], nullWords: [] };
  return { header, ownName: name, name: null, ownType: null, type: STRING, decimalMark: ".", ...plain };
}

function describeAmounts({ column, reading }: CsvMember, splitInto: string | null): AmountSpelling | undefined {
  const amounts = samplesLike(column.evidence, "amount", "flagged").filter(({ kind }) => kind !== 0);
  if (!isNumeric(reading.type) || (amounts.length === 0 && splitInto === null)) return undefined;
  return {
    units: unitsIn(amounts),
    hasFlags: samplesLike(amounts, "flagged").length > 0,
    negativeSide: reading.negativeSide ?? null,
    hasDashForZero: amounts.some(({ text }) => !/\d/.test(text)),
    hasLetters: findSample(valuesIn(column.evidence), LETTERS) !== undefined,
    splitInto,
  };
}

const stampNames = new Map<string, boolean>();

/** Thousands of files share a few names. */
function namesStamp(name: string): boolean {
  const isStamp = stampNames.get(name) ?? namesExportTime(name);
  stampNames.set(name, isStamp);
  return isStamp;
}

function describeMember(name: string, member: CsvMember, splitInto: string | null): CsvColumnReading {
  const { column, inferred, reading } = member;
  const values = reading.type.kind === "String" ? [] : valuesIn(column.evidence);
  const isComma = reading.mark === ",";
  // A cell that reads two ways is grouped in the reading that makes it an integer.
  const isGrouped = (kind: number): boolean =>
    (kind & GROUPED) !== 0 &&
    (kind & TWO_WAYS && kind & COMMA_FLOAT ? (kind & (isComma ? COMMA_INTEGER : POINT_INTEGER)) !== 0 : true);
  const { dateFormats, moments, epoch } = describeDates(member);
  const nullWords = nullWordsOf(member).map(({ text }) => text.trim());
  return {
    header: column.header,
    ownName: column.name,
    name,
    ownType: inferred.type,
    type: reading.type,
    isOfExport:
      column.countsRows || (column.evidence.some(({ kind }) => kind & ANY_DATE) && namesStamp(name)) || undefined,
    decimalMark: reading.eitherMark ? "either" : isComma ? "," : ".",
    amounts: describeAmounts(member, splitInto),
    hasFormulas: reading.unwraps,
    isTrimmed: reading.trims,
    hasThousands: values.some(({ kind }) => isGrouped(kind)),
    hasMinusSigns: values.some(({ kind }) => (kind & ANY_DATE) === 0 && (kind & MINUS_SIGN) !== 0),
    hasPadding: reading.type.kind !== "String" && findSample(column.evidence, PADDED) !== undefined,
    dateFormats,
    moments,
    epoch,
    nullWords: nullWords.filter((word, at) => word !== "" && nullWords.indexOf(word) === at),
  };
}

export function describeFile(file: CsvMetadata, packing: Packing, members: NamedMember<CsvMember>[]): CsvFileReading {
  const isTag = ({ member }: NamedMember<CsvMember>): boolean => member.reading.split === "tag";
  const { path, profile, facts, review } = file;
  const byIndex = new Map(members.filter((named) => !isTag(named)).map((named) => [named.member.index, named]));
  const tagNames = new Map(members.filter(isTag).map(({ name, member }) => [member.index, name]));
  return {
    format: "csv",
    path,
    packing,
    dialect: profile.layout.dialect,
    columns: profile.columns.map((column, index) => {
      const placed = byIndex.get(index);
      return placed ? describeMember(placed.name, placed.member, tagNames.get(index) ?? null) : describeDropped(column);
    }),
    leftOutLines: leftOutLinesOf(file),
    isOneOfSeveral: profile.tables?.isApplied === true,
    oddities: odditiesOf(profile, facts ?? review?.facts),
  };
}
