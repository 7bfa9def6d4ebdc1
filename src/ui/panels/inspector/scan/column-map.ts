import type { FileColumnReading, FileReading, ScanReading } from "../../../../formats/reading";
import { type DataType, type Field, sameType, typeName, type TypeName, typeNamed } from "../../../../table/types";

/** Files that have the same columns, under the same names, with the same types of their own. */
export interface FileGroup {
  paths: string[];
  columns: Map<string | null, FileColumnReading>;
}

export type MapCell =
  | { kind: "missing" }
  /** The file lacks the column, but has one that looks like it renamed. */
  | { kind: "likely"; ownName: string; rename: { from: string; into: string } }
  /** `ownName` is set where the file calls it something else, `widens` where its values forced the column's type. */
  | { kind: "present"; ownName: string | null; widens: DataType | null; isEmpty: boolean };

export interface MapColumn extends Field {
  /** The files' own types that made the column wider than the other files need. */
  wideners: DataType[];
  renames: ScanReading["likelyRenames"];
  /** The column is not the same in all files. */
  differs: boolean;
}

export function groupFiles(files: FileReading[]): FileGroup[] {
  const groups = new Map<string, FileGroup>();
  for (const { path, columns } of files) {
    const signature = columns
      .map(({ name, ownName, ownType }) => `${name}\0${ownName}\0${ownType && typeName(ownType)}`)
      .join("\0");
    const group = groups.get(signature) ?? { paths: [], columns: new Map(columns.map((own) => [own.name, own])) };
    groups.set(signature, group);
    group.paths.push(path);
  }
  return [...groups.values()];
}

function widenersOf(type: DataType, filesByType: Map<TypeName, number>): DataType[] {
  if (filesByType.size < 2) return [];
  if (filesByType.has(typeName(type))) return [type];
  // Numbers in some files and dates in others widen to text, which no file has. The rarer types are then marked as the
  // cause.
  const ranked = [...filesByType].toSorted((a, b) => b[1] - a[1]);
  return ranked.slice(1).map(([own]) => typeNamed(own));
}

/** `chosen` names the columns whose type the user set, and no file forced. */
export function mapColumns(reading: ScanReading, groups: FileGroup[], chosen: Set<string>): MapColumn[] {
  return reading.schema.flatMap(({ name, type }) => {
    const filesByType = new Map<TypeName, number>();
    let holders = 0;
    let isRenamed = false;
    for (const { columns, paths } of groups) {
      const own = columns.get(name);
      if (!own) continue;
      holders++;
      isRenamed ||= own.ownName !== name;
      const ownType = own.ownType && typeName(own.ownType);
      if (ownType !== null) filesByType.set(ownType, (filesByType.get(ownType) ?? 0) + paths.length);
    }
    if (holders === 0) return [];
    const wideners = chosen.has(name) ? [] : widenersOf(type, filesByType);
    const renames = reading.likelyRenames.filter(({ from, into }) => from === name || into === name);
    return { name, type, wideners, renames, differs: holders < groups.length || isRenamed || wideners.length > 0 };
  });
}

export function mapCell({ columns }: FileGroup, { name, wideners, renames }: MapColumn): MapCell {
  const own = columns.get(name);
  if (own) {
    const widens = wideners.find((type) => sameType(type, own.ownType)) ?? null;
    return {
      kind: "present",
      ownName: own.ownName === name ? null : own.ownName,
      widens,
      isEmpty: own.ownType === null,
    };
  }
  for (const rename of renames) {
    const ownName = rename.from === name ? rename.into : rename.from;
    if (columns.has(ownName)) return { kind: "likely", ownName, rename };
  }
  return { kind: "missing" };
}
