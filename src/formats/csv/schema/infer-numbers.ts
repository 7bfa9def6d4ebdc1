import { FLOAT64, INT64, STRING } from "../../../table/types";
import type { ColumnChoice } from "../options";
import type { FileProfile } from "../sniff/profile";
import { customaryMark, PERCENT, unitKey } from "../values/currencies";
import { type Evidence, findSample, samplesLike, type TypeSample, valuesIn } from "../values/evidence";
import {
  BARE_EXPONENT,
  COMMA_FLOAT,
  COMMA_INTEGER,
  type DecimalMark,
  isWhole,
  NUMBER,
  POINT_FLOAT,
  POINT_INTEGER,
  TEXT,
  TWO_WAYS,
} from "../values/kind";
import type { Candidates, InferredType } from "./infer";
import type { Member } from "./metadata";

/** Why a column is text, though it is much like numbers. Later cells may change that, so they are still sampled. */
export interface Obstacle {
  cause: "units" | "names" | "exponents" | "gaps";
  cell: TypeSample;
}

type NumberType = Pick<InferredType, "type" | "mark" | "doubt" | "guessed">;

export function hasNewRules({ file }: Member): boolean {
  return (file.choices.rules ?? 1) >= 2;
}

/** The mark that a column's own values settle. */
export function ownMark({ values, readings }: Candidates): DecimalMark | null {
  if ((readings & NUMBER) === POINT_FLOAT) return ".";
  const marked = values.filter(({ kind }) => (kind & POINT_FLOAT) === 0);
  const isAllAddresses = marked.length > 0 && marked.every(({ kind }) => kind & TWO_WAYS);
  return (readings & NUMBER) === COMMA_FLOAT && !isAllAddresses ? "," : null;
}

const markCounts = new WeakMap<FileProfile, Record<DecimalMark, number>>();

/**
 * The mark that the file's other columns agree on. Only its first rows count, since a query that does not read those
 * columns learns no more of them, and must get the same answer.
 */
export function markOfOtherColumns({ file: { profile }, column }: Member): DecimalMark | null {
  const count = (mark: DecimalMark): number => profile.columns.filter(({ firstMark }) => firstMark === mark).length;
  const counts = markCounts.get(profile) ?? { ".": count("."), ",": count(",") };
  markCounts.set(profile, counts);
  const isUsed = (mark: DecimalMark): boolean => counts[mark] > Number(column.firstMark === mark);
  return isUsed(".") === isUsed(",") ? null : isUsed(".") ? "." : ",";
}

function unitOf({ kind, form }: TypeSample): string {
  return form?.look === "amount" && kind !== TEXT ? form.tag : "";
}

export function samplesWithUnits(evidence: Evidence): Evidence {
  return evidence.filter((sample) => unitOf(sample) !== "");
}

/** The units of the amounts that are read as numbers, as written. */
export function unitsIn(evidence: Evidence): string[] {
  return [...new Set(samplesWithUnits(evidence).map(unitOf))];
}

/** Money seldom has three decimals, so `$1,200`, and `1.200 €` beside `85 €`, are whole amounts. Fuel is the exception. */
function markOfMoney(values: Evidence, twoWays: TypeSample, unit: string): Pick<NumberType, "mark" | "guessed"> {
  const mark = twoWays.kind & POINT_INTEGER ? "." : ",";
  const custom = customaryMark(unit);
  if (!values.some(({ kind }) => isWhole(kind)))
    return { mark: custom === mark ? mark : null, guessed: custom === "," ? twoWays : null };
  return { mark, guessed: custom === null || custom === mark ? null : twoWays };
}

/** `elsewhere` is the mark that the same column has in the other files. */
export function inferNumber(
  member: Member,
  candidates: Candidates,
  given: DecimalMark | null,
  elsewhere: DecimalMark | null,
): NumberType {
  const { values, readings } = candidates;
  const twoWays = findSample(values, TWO_WAYS) ?? null;
  const units = unitsIn(values);
  const fitting = (mark: DecimalMark | null): DecimalMark | null =>
    readings & (mark === "," ? COMMA_FLOAT : POINT_FLOAT) ? mark : null;
  const settle = (doubt: TypeSample): Pick<NumberType, "mark" | "guessed"> => {
    const outside = (hasNewRules(member) ? fitting(markOfOtherColumns(member)) : null) ?? fitting(elsewhere);
    const currency = units.find((unit) => unit !== PERCENT);
    if (currency !== undefined) return outside ? { mark: outside } : markOfMoney(values, doubt, currency);
    const isPlainPoint =
      (readings & (POINT_FLOAT | COMMA_INTEGER)) === (POINT_FLOAT | COMMA_INTEGER) &&
      !member.file.profile.mayGroupWithPoints;
    return { mark: isPlainPoint ? "." : outside };
  };
  const known = given ?? ownMark(candidates);
  const { mark, guessed } = known ? { mark: known, guessed: null } : twoWays ? settle(twoWays) : { mark: "." as const };
  if (mark === null) return { type: STRING, mark, doubt: twoWays };
  const isInteger = readings & (mark === "," ? COMMA_INTEGER : POINT_INTEGER) && !units.includes(PERCENT);
  return { type: isInteger ? INT64 : FLOAT64, mark, doubt: null, guessed };
}

/** The first amount in another unit than the first. */
export function otherUnit(evidence: Evidence): TypeSample | undefined {
  const samples = samplesWithUnits(evidence);
  return samples.find((sample) => unitKey(unitOf(sample)) !== unitKey(unitOf(samples[0])));
}

export function onlyUnit(evidence: Evidence): string | undefined {
  return otherUnit(evidence) ? undefined : unitsIn(evidence).at(0);
}

/** `R2` is money only beside `R2.50`, and `(1)` only beside some plainer number. */
function nameLike(values: Evidence): TypeSample | undefined {
  const weak = values.filter(({ form }) => form?.isWeak);
  const units = new Set(values.flatMap(({ form }) => (form?.look === "amount" && !form.isWeak ? form.tag : [])));
  return weak.length === values.length ? weak.at(0) : weak.find(({ form }) => form?.tag && !units.has(form.tag));
}

/** Beside a decimal, `1E5` is a number too. */
export function hasOnlyCodes(values: Evidence): boolean {
  return values.every(({ kind }) => kind & BARE_EXPONENT || isWhole(kind));
}

function obstacleAmong(evidence: Evidence, choice: ColumnChoice): Obstacle | null {
  const values = valuesIn(evidence);
  const obstacle = (cause: Obstacle["cause"], cell?: TypeSample): Obstacle | null => (cell ? { cause, cell } : null);
  const gaps = samplesLike(values, "placeholder", "flagged").filter(({ kind }) => kind === TEXT);
  if (values.filter(({ kind }) => kind === TEXT).length > gaps.length) return null;
  if (gaps.length > 0 || !values.every(({ kind }) => kind & NUMBER)) return obstacle("gaps", gaps.at(0));
  return (
    obstacle("names", nameLike(values)) ??
    obstacle("units", choice.split === undefined ? otherUnit(values) : undefined) ??
    obstacle("exponents", hasOnlyCodes(values) ? findSample(values, BARE_EXPONENT) : undefined)
  );
}

/** Keeps a column as text where its cells, taken together, would make wrong numbers. */
export function withObstacles(members: Member[], inferences: InferredType[], choice: ColumnChoice): InferredType[] {
  if (choice.type !== undefined || !members.some(hasNewRules)) return inferences;
  const obstacle = obstacleAmong(
    members.flatMap(({ column }) => column.evidence),
    choice,
  );
  if (!obstacle) return inferences;
  return inferences.map((own) => (own.type === null ? own : { ...own, type: STRING, doubt: null, obstacle }));
}
