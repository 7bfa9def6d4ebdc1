import { type ColumnSpelling, USUAL_LATEST_YEAR } from "../options";
import { dateFormatOf, isByPattern, isUndated } from "../values/date";
import { DETECTED_PATTERNS, patternSource } from "../values/date-patterns";
import { monthNamed } from "../values/date-words";
import { valuesIn } from "../values/evidence";
import { ANY_DATE, DAY_FIRST } from "../values/kind";
import { STOPWATCH_FORMAT } from "../values/moment";
import { zoneOffset } from "../values/zones";
import { momentOf } from "./infer-dates";
import type { CsvMember } from "./resolve";

/** How a column's dates, times or durations are written: by strftime formats where those can say it. */
export function describeDates({
  column,
  reading,
}: CsvMember): Pick<ColumnSpelling, "dateFormats" | "moments" | "epoch"> {
  const { type, order, dateFormat, epoch, keepsClock = false, region = null, latestYear = USUAL_LATEST_YEAR } = reading;
  if (type.kind === "String") return { dateFormats: [] };
  const isStopwatch = type.kind === "Duration" && dateFormat === STOPWATCH_FORMAT;
  if (dateFormat !== null && !isStopwatch) return { dateFormats: [dateFormat] };
  const plain = { months: {}, zones: {}, keepsClock, latestYear };
  if (type.kind === "Time" || type.kind === "Duration")
    return {
      dateFormats: [],
      moments: { ...plain, patterns: [patternSource(isStopwatch ? "stopwatch" : "clock", null)] },
    };
  if (type.kind !== "Date" && type.kind !== "Datetime") return { dateFormats: [] };
  if (epoch) return { dateFormats: [], epoch };

  const dates = valuesIn(column.evidence).filter(({ kind }) => kind & ANY_DATE && !isUndated(kind));
  if (
    dates.length === 0 ||
    !(keepsClock || latestYear !== USUAL_LATEST_YEAR || dates.some(({ kind }) => isByPattern(kind)))
  )
    return { dateFormats: [...new Set(dates.map(({ kind }) => dateFormatOf(kind, order)))] };
  const seen = dates.flatMap((sample) => momentOf(sample) ?? []);
  const numbersOrder = order ?? (dates.every(({ kind }) => kind & DAY_FIRST) ? "dmy" : "mdy");
  const names = DETECTED_PATTERNS.filter((name) => seen.some(({ pattern }) => pattern === name));
  const months = seen.flatMap(({ monthWord }): [string, number][] =>
    monthWord ? [[monthWord, monthNamed(monthWord)]] : [],
  );
  const zones = seen.flatMap(({ zone }): [string, number][] =>
    zone && !keepsClock ? [[zone, zoneOffset(zone, region)]] : [],
  );
  const patterns = names.map((name) => patternSource(name, numbersOrder));
  return {
    dateFormats: [],
    moments: { ...plain, patterns, months: Object.fromEntries(months), zones: Object.fromEntries(zones) },
  };
}
