import { type DataType, isNumeric, STRING, type TypeName, typeNamed } from "../../../table/types";
import type { FileMetadata, MatchedColumn, ResolvedColumn, ResolvedMember } from "../../format";
import type { ScanOptions } from "../../options";
import { widen } from "../../schema/widen";
import type { ColumnReading } from "../convert/type-sampler";
import type { ColumnChoice } from "../options";
import type { ColumnProfile } from "../sniff/profile";
import { NULL_WORD } from "../values/kind";
import { inferColumn, type InferredType } from "./infer";
import { dateReading } from "./infer-dates";
import { onlyUnit, withObstacles } from "./infer-numbers";
import type { CsvMetadata } from "./metadata";
import { underChoice, valueReadings } from "./value-reading";

export interface CsvMember extends ResolvedMember {
  file: FileMetadata & CsvMetadata;
  column: ColumnProfile;
  inferred: InferredType;
  reading: ColumnReading;
}

export type CsvColumn = ResolvedColumn<CsvMember>;

/** Text whose cells are watched, for a column that is dropped or not yet read. */
export function openReading(
  { choices }: CsvMetadata,
  { nullValues }: ColumnProfile,
  options: ScanOptions,
): ColumnReading {
  const knowsNullWords = options.nullValues === undefined;
  return {
    type: STRING,
    rules: choices.rules ?? 1,
    mark: null,
    order: null,
    dateFormat: null,
    isChosen: false,
    ignoresErrors: false,
    isOpen: true,
    nullValues,
    knowsNullWords,
  };
}

function chosenType({ type, dateFormat, epoch }: ColumnChoice, options: ScanOptions): TypeName | undefined {
  if (type === undefined && dateFormat !== undefined) return /%[-_0]?[HITRXc+s]/.test(dateFormat) ? "Datetime" : "Date";
  if (type === undefined && epoch !== undefined) return "Datetime";
  return type ?? (options.inferTypes === false ? "String" : undefined);
}

function isPlainText({ type, doubt, obstacle, isUndecided }: InferredType): boolean {
  return type?.kind === "String" && doubt === null && obstacle === undefined && !isUndecided;
}

const choicesByName = new WeakMap<ColumnChoice[], Map<string, ColumnChoice>>();

/** A scan can have thousands of columns, each with a choice. */
export function choiceFor(name: string, { columns }: ScanOptions): ColumnChoice {
  if (!columns) return { name };
  const choices = choicesByName.get(columns) ?? new Map(columns.map((choice) => [choice.name, choice]));
  choicesByName.set(columns, choices);
  return choices.get(name) ?? { name };
}

export function resolveColumn(
  matched: MatchedColumn<CsvMember["file"]>,
  options: ScanOptions,
  isPerFile: boolean,
): CsvColumn {
  const given = choiceFor(matched.name, options);
  const members = matched.members.map(({ file, index }) => ({
    file,
    index,
    column: underChoice(file.profile.columns[index], given),
  }));
  const chosenName = chosenType(given, options);
  const chosen = chosenName && typeNamed(chosenName);
  const choice = { ...given, type: chosenName };
  const alone = inferColumn(members, choice, options.parseDates === true);
  const inferences = isPerFile
    ? members.flatMap((member, i) => withObstacles([member], [alone[i]], choice))
    : withObstacles(members, alone, choice);
  const valueReadingOf = valueReadings(members, choice);
  const dates = dateReading(members, choice);
  const shown = inferences.flatMap<DataType>((own) => own.type ?? []);
  const widest = chosen ?? (shown.length > 0 ? shown.reduce(widen) : STRING);
  const isTextForGood = inferences.some(isPlainText);
  const resolved = members.map((member, i): CsvMember => {
    const inferred = inferences[i];
    const type = chosen ?? (isPerFile ? inferred.type : null) ?? widest;
    const isText = type.kind === "String";
    const mayGetType = inferred.type === null || !(isPerFile ? isPlainText(inferred) : isTextForGood);
    const { file, index, column } = member;
    // This runs for each column of each file, where spreading objects is many times slower than filling one in.
    const reading = Object.assign(openReading(file, column, options), valueReadingOf(member, type));
    if (type.kind === "Date" || type.kind === "Datetime") Object.assign(reading, dates);
    reading.type = type;
    reading.mark = isText ? null : inferred.mark;
    reading.order = isText ? null : inferred.order;
    reading.dateFormat = isText ? null : (given.dateFormat ?? null);
    reading.isChosen = chosen !== undefined;
    reading.ignoresErrors = chosen !== undefined && options.ignoreErrors === true;
    const unit = isNumeric(type) ? onlyUnit(column.evidence) : undefined;
    const readingKey = [Object.values(reading), unit];
    // Whether the cells are still being sampled has no bearing on their values, so it is set after the key.
    reading.isOpen = isText && chosen === undefined && mayGetType;
    return { file, index, column, unit, inferred, reading, readingKey, ownType: inferred.type, type };
  });
  const column = { name: matched.name, type: widest, members: resolved };
  return given.split === undefined ? column : { ...column, derived: tagColumn(given.split, resolved, options) };
}

/** The units or flags that are split off a column of numbers. */
function tagColumn(name: string, numbers: CsvMember[], options: ScanOptions): CsvColumn | undefined {
  const members = numbers
    .filter(({ reading }) => reading.split)
    .map((member): CsvMember => {
      const reading: ColumnReading = {
        ...openReading(member.file, member.column, options),
        isOpen: false,
        split: "tag",
      };
      return { ...member, unit: undefined, reading, readingKey: reading, ownType: STRING, type: STRING };
    });
  return members.length > 0 ? { name, type: STRING, members } : undefined;
}

/** The words for null that a member's cells hold, if it is read as anything but text. */
export function nullWordsOf({ column, reading }: CsvMember): ColumnProfile["evidence"] {
  return reading.type.kind === "String"
    ? []
    : column.evidence.filter(({ kind, form }) => kind & NULL_WORD && form?.look !== "padded");
}
