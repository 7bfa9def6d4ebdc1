import { type DataType, DATE, DATETIME, DURATION, STRING, TIME } from "../../../table/types";
import type { DateReading } from "../convert/type-sampler";
import type { ColumnChoice, Region } from "../options";
import { namesClock, namesCode, namesDuration, namesHours } from "../values/column-names";
import { isByPattern, isDottedDate, isUndated } from "../values/date";
import { type Evidence, findSample, type TypeSample, valuesIn } from "../values/evidence";
import { ANY_DATE, type DateOrder, DAY_FIRST, HAS_TIME, MONTH_FIRST, TWO_WAYS } from "../values/kind";
import { type ClockForm, type Moment, readMoment } from "../values/moment";
import { zoneOffset } from "../values/zones";
import type { Candidates, InferredType } from "./infer";
import type { Member } from "./metadata";

const moments = new WeakMap<TypeSample, Moment | null>();

/** The parts of a sample that is a date, a time or a duration. */
export function momentOf(sample: TypeSample): Moment | null {
  if (!moments.has(sample)) moments.set(sample, readMoment(sample.text.trim()));
  return moments.get(sample) ?? null;
}

function ownOrder({ readings }: Candidates): DateOrder | null {
  return (readings & ANY_DATE) === DAY_FIRST ? "dmy" : (readings & ANY_DATE) === MONTH_FIRST ? "mdy" : null;
}

/** `9:30` could be a time, a duration in hours or in minutes, a score or a ratio. It is text unless something tells. */
export function clockType(name: string, values: Evidence): DataType {
  const forms = new Set(values.map((sample) => momentOf(sample)?.clock));
  const has = (...some: ClockForm[]): boolean => some.some((form) => forms.has(form));
  if (has("day")) return has("span", "long") ? STRING : TIME;
  const isSpan = namesDuration(name) || namesHours(name);
  if (namesCode(name) && !isSpan && !namesClock(name)) return STRING;
  if (!has("padded", "unpadded", "long")) return has("span") || isSpan ? DURATION : TIME;
  if (isSpan || has("long")) return namesHours(name) ? DURATION : STRING;
  if (has("unpadded") && !namesClock(name)) return STRING;
  return has("span") ? DURATION : TIME;
}

type DateType = Pick<InferredType, "type" | "order" | "doubt" | "assumed" | "isUndecided">;

/** Gives the type of one file's dates. The other files can settle the order, and whether times are durations. */
export function dateInference(all: Candidates[], { name, type: chosen }: ColumnChoice): (own: Candidates) => DateType {
  const orders = new Set(all.map(ownOrder).filter((order) => order !== null));
  let clocks: DataType | undefined;
  return (own) => {
    const plain = { order: null, doubt: null, assumed: null };
    const undated = own.values.filter(({ kind }) => isUndated(kind));
    if (undated.length === own.values.length) {
      clocks ??= clockType(
        name,
        all.flatMap(({ values }) => values.filter(({ kind }) => isUndated(kind))),
      );
      return { ...plain, type: clocks, isUndecided: clocks.kind === "String" };
    }
    if (undated.length > 0 && chosen === undefined) return { ...plain, type: STRING };
    const doubts = own.values.filter(({ kind }) => kind & TWO_WAYS);
    const type = findSample(own.values, HAS_TIME) ? DATETIME : DATE;
    const order = ownOrder(own) ?? (doubts.length > 0 && orders.size === 1 ? [...orders][0] : null);
    if (order !== null || doubts.length === 0) return { ...plain, type, order };
    if (doubts.every(({ kind }) => isDottedDate(kind))) return { ...plain, type, order: "dmy", assumed: doubts[0] };
    return { ...plain, type: STRING, doubt: doubts[0] };
  };
}

/** The samples that end in a zone's name, each with that name. */
export function zonesIn(evidence: Evidence): (TypeSample & { zone: string })[] {
  return valuesIn(evidence).flatMap((sample) => {
    const zone = isByPattern(sample.kind) && momentOf(sample)?.zone;
    return zone ? { ...sample, zone } : [];
  });
}

export function regionOf({ timeZone }: ColumnChoice): Region | null {
  return timeZone === undefined || timeZone === "utc" || timeZone === "clock" ? null : timeZone;
}

/** If one zone's offset is in doubt, no time of the column goes to UTC, so that all are of one sort. */
export function dateReading(members: Member[], choice: ColumnChoice): DateReading {
  const region = regionOf(choice);
  const hasDoubt = ({ column }: Member): boolean =>
    zonesIn(column.evidence).some(({ zone }) => Number.isNaN(zoneOffset(zone, region)));
  const keepsClock = choice.timeZone === "clock" || members.some(hasDoubt);
  return { latestYear: choice.latestYear, keepsClock, region, epoch: choice.epoch };
}
