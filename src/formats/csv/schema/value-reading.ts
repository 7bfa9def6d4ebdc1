import type { DataType } from "../../../table/types";
import type { ValueReading } from "../convert/type-sampler";
import type { ColumnChoice } from "../options";
import type { ColumnProfile } from "../sniff/profile";
import { type Evidence, samplesLike, type TypeSample, valuesIn } from "../values/evidence";
import { NUMBER, type Side, TENTHS, ZERO_ENDED } from "../values/kind";
import { underEitherMark } from "../values/number";
import { hasNewRules } from "./infer-numbers";
import { type Member, pooledEvidence } from "./metadata";

const MEASURE =
  /price|amount|cost|total|sum|fee|pay|balance|debit|credit|rate|tax|sales|revenue|spend|salary|discount|weight|hours|temp|preis|betrag|kosten|saldo|prix|montant|precio|import[eo]|pre[çz]z?o|valor|bedrag|prijs|pris|bel[oø]p|cena|kwota|\p{Sc}|%/iu;
const CODE_NAME =
  /(^|[^\p{L}])(id|no|nr|num|ref|sku|ean|upc|gtin|isbn|imei|wbs|zip|plz|cep|fips|icd\d*)($|[^\p{L}])|code|postal|version|release|section|chapter|clause|task|number|nummer|phone|card|account|tracking/iu;

export function namesCodes(name: string): boolean {
  return CODE_NAME.test(name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")) && !MEASURE.test(name);
}

/** The column with its samples' kinds as the user's choices make them. */
export function underChoice(column: ColumnProfile, { split, decimalMark }: ColumnChoice): ColumnProfile {
  if (split === undefined && decimalMark !== "either") return column;
  const kindOf = ({ kind, form }: TypeSample): number => {
    const isSplit = split !== undefined && (form?.look === "amount" || form?.look === "flagged");
    const own = isSplit ? form.kind : kind;
    return decimalMark === "either" ? underEitherMark(own) : own;
  };
  return { ...column, evidence: column.evidence.map((sample) => ({ ...sample, kind: kindOf(sample) })) };
}

/** A bank's debits are negative. Where only credits are marked, among plain amounts, they are what is taken off. */
function negativeSideOf(evidence: Evidence): Side | undefined {
  const sides = new Set(valuesIn(evidence).map(({ form }) => form?.side ?? null));
  if (sides.has("DR")) return "DR";
  return sides.has("CR") ? (sides.has(null) ? "CR" : "DR") : undefined;
}

/** Programs write a fixed number of decimals, or as few as they can. Only a mix of the two can hold `3.1` and `3.10`. */
function mixesDecimals(evidence: Evidence): boolean {
  const has = (shape: number): boolean => valuesIn(evidence).some(({ kind }) => kind & NUMBER && kind & shape);
  return has(TENTHS) && has(ZERO_ENDED) && samplesLike(evidence, "amount").length === 0;
}

/** How each file's cells are read, beyond their type. */
export function valueReadings(
  members: Member[],
  choice: ColumnChoice,
): (member: Member, type: DataType) => ValueReading {
  const all = pooledEvidence(members);
  const negativeSide = choice.negative ?? negativeSideOf(all);
  const mayBeCodes = choice.type === undefined && !MEASURE.test(choice.name);
  const mixesOverFiles = mayBeCodes && namesCodes(choice.name) && mixesDecimals(all);
  return (member, { kind }) => {
    const { evidence } = member.column;
    const unwraps = hasNewRules(member) && choice.type !== "String" && samplesLike(evidence, "formula").length > 0;
    const watchesTwins = kind === "Float64" && mayBeCodes && (mixesOverFiles || mixesDecimals(evidence));
    const isNumber = kind === "Int64" || kind === "Float64";
    return {
      unwraps,
      trims: kind === "String" && choice.trim === true,
      watchesTwins,
      negativeSide: isNumber ? negativeSide : undefined,
      eitherMark: isNumber && choice.decimalMark === "either",
      split: isNumber && choice.split !== undefined ? "number" : undefined,
    };
  };
}
