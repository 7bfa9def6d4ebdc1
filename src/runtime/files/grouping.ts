import { nameKey } from "../../formats/csv/sniff/names";

/** Ignores case and punctuation, so that a renamed `Country/Region` still counts as the same column. */
export function columnKeys(names: string[]): Set<string> {
  return new Set(names.map((name) => nameKey(name).replace(/[^\p{L}\p{N}]/gu, "") || name));
}

/** Most of the narrower table's columns are in the other, and it is not just a small lookup table for it. */
export function haveMostlySameColumns(a: Set<string>, b: Set<string>): boolean {
  const [narrow, wide] = a.size <= b.size ? [a, b] : [b, a];
  const shared = [...narrow].filter((key) => wide.has(key)).length;
  return shared > narrow.size * 0.6 && shared >= wide.size * (shared >= 5 ? 0.3 : 0.5);
}

export interface Columned {
  path: string;
  columns: string[];
}

/** Puts together files with mostly the same columns, through any chain of drift. Empty files join the largest group. */
export function groupByColumns(files: Columned[]): Columned[][] {
  const groups: { shapes: Set<string>[]; files: Columned[] }[] = [];
  const byHeader = new Map<string, Columned[]>();
  for (const file of files.filter(({ columns }) => columns.length > 0)) {
    const header = JSON.stringify(file.columns);
    const alike = byHeader.get(header);
    if (alike) alike.push(file);
    else byHeader.set(header, [file]);
  }
  for (const alike of byHeader.values()) {
    const keys = columnKeys(alike[0].columns);
    const [home, ...bridged] = groups.filter(({ shapes }) =>
      shapes.some((shape) => haveMostlySameColumns(shape, keys)),
    );
    const joining = [...bridged, { shapes: [keys], files: alike }];
    if (!home) groups.push(joining[0]);
    else {
      home.shapes.push(...joining.flatMap(({ shapes }) => shapes));
      home.files = home.files.concat(...joining.map((group) => group.files));
    }
    for (const group of bridged) groups.splice(groups.indexOf(group), 1);
  }
  const [largest = [], ...rest] = groups.map((group) => group.files).sort((a, b) => b.length - a.length);
  return [largest.concat(files.filter(({ columns }) => columns.length === 0)), ...rest].filter(
    (group) => group.length > 0,
  );
}
