import type { ScanOptions } from "../../options";
import type { Notice, Remedy } from "../../reading";
import { quoted } from "../../wording";
import { momentOf, zonesIn } from "../schema/infer-dates";
import { choiceFor, type CsvColumn } from "../schema/resolve";
import { leavesDay } from "../values/date";
import type { TypeSample } from "../values/evidence";
import { regionsOf, zoneOffset } from "../values/zones";
import { detectedDates } from "./dates";
import { distinct, findAll, findEvery, type Finding, forColumns, groupByName, noticeOf } from "./findings";

function keepClock(findings: Finding[]): Remedy {
  return forColumns("Keep the clock time as written", findings, () => ({ timeZone: "clock" }));
}

function movesDay(sample: TypeSample): boolean {
  const moment = sample.form && momentOf(sample);
  if (!moment || moment.time === null) return false;
  return leavesDay(moment.time, moment.offset ?? (moment.zone ? zoneOffset(moment.zone, null) : 0));
}

function unknownZones(columns: CsvColumn[]): Notice[] {
  const found = findEvery(columns, ({ column, reading }) =>
    zonesIn(column.evidence).filter(({ zone }) => Number.isNaN(zoneOffset(zone, reading.region ?? null))),
  );
  if (found.length === 0) return [];
  const zonesOf = (findings: Finding[]): string[] => distinct(findings.map(({ cell }) => momentOf(cell)?.zone ?? ""));
  const [zone] = zonesOf(found);
  // A column has one region, so it must suit all of the column's zones.
  const byColumn = groupByName(found);
  const remedies = regionsOf([zone]).flatMap((region) => {
    const settled = [...byColumn.values()].filter((own) => regionsOf(zonesOf(own)).includes(region)).flat();
    return settled.length === 0
      ? []
      : forColumns(`Convert to UTC from ${zone} in ${region}`, settled, () => ({ timeZone: region }));
  });
  const tell = `is in the zone ${quoted(zone)}, which has more than one offset, so the column keeps its clock times and is not in UTC`;
  return noticeOf("unknownZone", "warning", found, tell, [keepClock(found), ...remedies]);
}

/** What became of offsets and the names of zones. */
export function zoneNotices(all: CsvColumn[], options: ScanOptions): Notice[] {
  const zoneOf = ({ name }: CsvColumn): string | undefined => choiceFor(name, options).timeZone;
  const columns = all.filter((column) => column.type.kind === "Datetime" && zoneOf(column) !== "clock");
  const keepsClock = ({ members }: CsvColumn): boolean => members[0].reading.keepsClock === true;
  const converted = columns.filter((column) => !keepsClock(column) && zoneOf(column) === undefined);
  const moved = findAll(converted, (member) => detectedDates(member).find(movesDay));
  const named = findAll(
    converted.filter(({ name }) => !moved.some((found) => found.name === name)),
    (member) => zonesIn(detectedDates(member)).find(({ zone }) => zoneOffset(zone, null) !== 0),
  );
  return [
    ...unknownZones(columns.filter(keepsClock)),
    ...noticeOf("otherDay", "warning", moved, "is converted to UTC, where it falls on another day", [
      keepClock(moved),
      forColumns("Keep UTC", moved, () => ({ timeZone: "utc" })),
    ]),
    ...noticeOf("zoneNames", "info", named, "is converted to UTC", [keepClock(named)]),
  ];
}
