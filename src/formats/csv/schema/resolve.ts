import { type DataType, STRING, type TypeName, typeNamed } from "../../../table/types";
import type { ColumnChoice, ScanOptions } from "../../options";
import type { ColumnReading } from "../convert/witness";
import type { ColumnProfile } from "../sniff/profile";
import { NULL_WORD } from "../values/kind";
import type { KnownFile } from "./known";
import { matchColumns, type Member } from "./match";
import { judgeColumn, type Verdict, widen } from "./verdict";

export interface ResolvedMember extends Member {
  verdict: Verdict;
  reading: ColumnReading;
}

export interface ResolvedColumn {
  name: string;
  /** Over all files. Per file, a member's reading may be narrower. */
  type: DataType;
  isChosen: boolean;
  members: ResolvedMember[];
}

/** Text whose cells are watched, for a column that is dropped or not yet read. */
export function openReading({ nullValues }: ColumnProfile, options: ScanOptions): ColumnReading {
  const knowsNullWords = options.nullValues === undefined;
  return {
    type: STRING,
    mark: null,
    order: null,
    dateFormat: null,
    isChosen: false,
    isOpen: true,
    nullValues,
    knowsNullWords,
  };
}

function chosenType({ type, dateFormat }: ColumnChoice, options: ScanOptions): TypeName | undefined {
  if (type === undefined && dateFormat !== undefined) return /%[-_0]?[HITRXc+s]/.test(dateFormat) ? "Datetime" : "Date";
  return type ?? (options.inferTypes === false ? "String" : undefined);
}

function isPlainText({ type, doubt }: Verdict): boolean {
  return type?.kind === "String" && doubt === null;
}

/** Decides each column's type, and how each file's cells are read into it. */
export function resolveColumns(files: KnownFile[], options: ScanOptions, isPerFile: boolean): ResolvedColumn[] {
  const choices = new Map(options.columns?.map((choice) => [choice.name, choice]));
  return matchColumns(files, options).map(({ name, members }) => {
    const given = choices.get(name) ?? { name };
    const chosenName = chosenType(given, options);
    const chosen = chosenName && typeNamed(chosenName);
    const verdicts = judgeColumn(members, { ...given, type: chosenName }, options.parseDates === true);
    const type = chosen ?? verdicts.reduce<DataType | null>((wide, own) => widen(wide, own.type), null) ?? STRING;
    const isTextForGood = verdicts.some(isPlainText);
    const resolved = members.map((member, i): ResolvedMember => {
      const verdict = verdicts[i];
      const ownType = chosen ?? (isPerFile ? verdict.type : null) ?? type;
      const isText = ownType.kind === "String";
      const reading: ColumnReading = {
        ...openReading(member.column, options),
        type: ownType,
        mark: isText ? null : verdict.mark,
        order: isText ? null : verdict.order,
        dateFormat: isText ? null : (given.dateFormat ?? null),
        isChosen: chosen !== undefined,
        isOpen:
          isText &&
          chosen === undefined &&
          (verdict.type === null || !(isPerFile ? isPlainText(verdict) : isTextForGood)),
      };
      return { ...member, verdict, reading };
    });
    return { name, type, isChosen: chosen !== undefined, members: resolved };
  });
}

/** The words for null that a member's cells hold, if it is read as anything but text. */
export function nullWordsOf({ column, reading }: ResolvedMember): ColumnProfile["evidence"] {
  return reading.type.kind === "String" ? [] : column.evidence.filter(({ kind }) => kind & NULL_WORD);
}
