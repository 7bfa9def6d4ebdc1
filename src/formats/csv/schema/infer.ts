import { BOOLEAN, type DataType, STRING, type TypeKind, typeNamed } from "../../../table/types";
import type { ColumnChoice } from "../options";
import { type Evidence, sharedReadings, type TypeSample, valuesIn } from "../values/evidence";
import {
  TRUE_OR_FALSE,
  CODE,
  COMMA_FLOAT,
  COMMA_INTEGER,
  ANY_DATE,
  type DateOrder,
  DAY_FIRST,
  type DecimalMark,
  EVERY_READING,
  MONTH_FIRST,
  NUMBER,
  POINT_FLOAT,
  POINT_INTEGER,
} from "../values/kind";
import { dateInference } from "./infer-dates";
import { inferNumber, type Obstacle, ownMark } from "./infer-numbers";
import type { Member } from "./metadata";

/** What one file's cells, with the other files to settle doubts, make of a column. */
export interface InferredType {
  /** Null while it has shown no value. */
  type: DataType | null;
  mark: DecimalMark | null;
  order: DateOrder | null;
  /** A cell that could be read two ways, with nothing to say which. */
  doubt: TypeSample | null;
  /** A dotted date that was read day first by custom alone. */
  assumed: TypeSample | null;
  /** An amount that was taken to have thousands, though it could well have decimals. */
  guessed?: TypeSample | null;
  obstacle?: Obstacle;
  /** Text such as `3:45`, which later cells may yet show to be times or durations. */
  isUndecided?: boolean;
}

const UNSETTLED: InferredType = { type: null, mark: ".", order: null, doubt: null, assumed: null };
const POINT_READINGS = POINT_INTEGER | POINT_FLOAT;
const COMMA_READINGS = COMMA_INTEGER | COMMA_FLOAT;

const FAMILIES: Partial<Record<TypeKind, number>> = {
  Int64: NUMBER,
  Float64: NUMBER,
  Boolean: TRUE_OR_FALSE,
  Date: ANY_DATE,
  Datetime: ANY_DATE,
};

export interface Candidates {
  values: Evidence;
  readings: number;
}

function chosenMark({ file }: Member, choice: ColumnChoice): DecimalMark | undefined {
  const { decimalComma } = file.choices;
  if (choice.decimalMark === "either") return ".";
  return choice.decimalMark ?? (decimalComma === undefined ? undefined : decimalComma ? "," : ".");
}

/** Under a chosen type, only the cells that could be of that type have a say in how it is spelled. */
function candidatesOf(member: Member, choice: ColumnChoice, parsesDates: boolean): Candidates {
  const family = choice.type && (FAMILIES[typeNamed(choice.type).kind] ?? 0);
  const all = valuesIn(member.column.evidence);
  const values =
    family === undefined
      ? all
      : all.filter(({ kind }) => kind & family).map((seen) => ({ ...seen, kind: seen.kind & ~CODE }));
  const mark = chosenMark(member, choice);
  const ruledOut =
    (parsesDates || choice.dateOrder || family === ANY_DATE ? 0 : ANY_DATE) |
    (mark === undefined ? 0 : mark === "," ? POINT_READINGS : COMMA_READINGS) |
    (choice.dateOrder === undefined ? 0 : choice.dateOrder === "dmy" ? MONTH_FIRST : DAY_FIRST);
  return { values, readings: sharedReadings(values) & EVERY_READING & ~ruledOut };
}

function onlyOne<Item>(items: Set<Item> | undefined): Item | null {
  return items?.size === 1 ? [...items][0] : null;
}

/** Infers a type for each file's part of a column. Only the set of kinds counts, so the order of reading cannot change it. */
export function inferColumn(members: Member[], choice: ColumnChoice, parsesDates: boolean): InferredType[] {
  const candidatesByFile = members.map((member) => candidatesOf(member, choice, parsesDates));
  const separatorOf = ({ file }: Member): string => file.profile.layout.dialect.separator;
  const inferDate = dateInference(candidatesByFile, choice);
  // Only files with the same separator can be taken to come from the same locale.
  const marks = new Map<string, Set<DecimalMark>>();
  candidatesByFile.forEach((candidates, i) => {
    const mark = candidates.values.length > 0 ? ownMark(candidates) : null;
    if (mark)
      marks.set(separatorOf(members[i]), (marks.get(separatorOf(members[i])) ?? new Set<DecimalMark>()).add(mark));
  });
  return candidatesByFile.map((candidates, i) => {
    const { values, readings } = candidates;
    const given = chosenMark(members[i], choice) ?? null;
    const unsettled = { ...UNSETTLED, mark: given ?? ".", order: choice.dateOrder ?? null };
    if (values.length === 0) return unsettled;
    if (readings & NUMBER)
      return {
        ...UNSETTLED,
        ...inferNumber(members[i], candidates, given, onlyOne(marks.get(separatorOf(members[i])))),
      };
    if (readings & ANY_DATE) return { ...UNSETTLED, ...inferDate(candidates) };
    // Under a chosen type, cells that disagree on the decimal mark must not be read by guess.
    return { ...unsettled, type: readings & TRUE_OR_FALSE ? BOOLEAN : STRING, mark: given };
  });
}
