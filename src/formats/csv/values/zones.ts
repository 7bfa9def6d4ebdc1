import { type Region, REGIONS } from "../options";

// The abbreviations of time zones, with their hours ahead of UTC.

/** Those that have one meaning in practice. */
const ZONES = new Map(
  `Z 0, UT 0, UTC 0, GMT 0, WET 0, WEST 1, CET 1, CEST 2, MEZ 1, MESZ 2, EET 2, EEST 3, MSK 3,
  EST -5, EDT -4, CDT -5, MST -7, MDT -6, PST -8, PDT -7, AKST -9, AKDT -8, HST -10, ADT -3, NST -3.5, NDT -2.5,
  BRT -3, ART -3, COT -5, WAT 1, CAT 2, SAST 2, EAT 3, IDT 3, TRT 3, PKT 5, ICT 7, WIB 7, HKT 8, SGT 8, MYT 8, PHT 8,
  JST 9, KST 9, AWST 8, ACST 9.5, ACDT 10.5, AEST 10, AEDT 11, NZST 12, NZDT 13`
    .split(/,\s+/)
    .map((entry) => entry.split(" "))
    .map(([name, hours]) => [name, Number(hours)]),
);

/** Those whose offset depends on the place. One that lists no place depends on the season, as `Europe/Paris` does. */
const AMBIGUOUS = new Map<string, Partial<Record<Region, number>>>(
  Object.entries({
    CST: { "North America": -6, China: 8, Cuba: -5 },
    IST: { India: 5.5, Ireland: 1, Israel: 2 },
    BST: { Britain: 1, Bangladesh: 6 },
    AST: { "North America": -4, Arabia: 3 },
    GST: { Arabia: 4, "South Georgia": -2 },
    ET: {},
    CT: {},
    MT: {},
    PT: {},
  }),
);

const AREA_AND_CITY = /^(Africa|America|Asia|Atlantic|Australia|Canada|Europe|Indian|Pacific|US)\//;

export function isZone(name: string): boolean {
  return ZONES.has(name.toUpperCase()) || AMBIGUOUS.has(name.toUpperCase()) || AREA_AND_CITY.test(name);
}

/** Minutes ahead of UTC, or NaN if the name and the region do not settle them. */
export function zoneOffset(name: string, region: Region | null): number {
  const key = name.toUpperCase();
  return 60 * (ZONES.get(key) ?? (region && AMBIGUOUS.get(key)?.[region]) ?? NaN);
}

/** The regions that give every one of these names an offset. */
export function regionsOf(names: string[]): Region[] {
  return REGIONS.filter((region) => names.every((name) => !Number.isNaN(zoneOffset(name, region))));
}
