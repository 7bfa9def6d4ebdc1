import type { ScanOptions } from "../../options";
import { nameKey } from "../sniff/names";
import type { ColumnProfile } from "../sniff/profile";
import type { KnownFile } from "./known";

/** One file's part of a column. */
export interface Member {
  file: KnownFile;
  index: number;
  column: ColumnProfile;
}

export interface MatchedColumn {
  name: string;
  members: Member[];
}

function isDropped({ isDroppable, evidence }: ColumnProfile): boolean {
  return isDroppable && evidence.every(({ text }) => text.trim() === "");
}

/** A file that has both names keeps both, as merging would lose one of them. */
function mergedNames(columns: ColumnProfile[], merges: Map<string, string>): string[] {
  const present = new Set(columns.map(({ name }) => nameKey(name)));
  return columns.map(({ name }) => {
    let merged = name;
    for (let step = 0; step < merges.size; step++) {
      const into = merges.get(nameKey(merged));
      if (into === undefined || present.has(nameKey(into))) break;
      merged = into;
    }
    present.add(nameKey(merged));
    return merged;
  });
}

/** The files' columns by name, in first-seen order. Letter case counts only between columns of one file. */
export function matchColumns(files: KnownFile[], { merges = [] }: ScanOptions): MatchedColumn[] {
  const mergeTargets = new Map(merges.map(({ from, into }) => [nameKey(from), into]));
  const byName = new Map<string, MatchedColumn>();
  const byKey = new Map<string, MatchedColumn>();
  for (const file of files) {
    const { columns } = file.profile;
    const names = merges.length > 0 ? mergedNames(columns, mergeTargets) : columns.map(({ name }) => name);
    columns.forEach((column, index) => {
      if (isDropped(column)) return;
      const name = names[index];
      let matched = byName.get(name);
      if (!matched) {
        const alike = byKey.get(nameKey(name));
        const isFree = alike && alike.members.at(-1)?.file !== file && !names.includes(alike.name);
        matched = isFree ? alike : { name, members: [] };
        byName.set(matched.name, matched);
        if (!alike) byKey.set(nameKey(name), matched);
      }
      matched.members.push({ file, index, column });
    });
  }
  return [...byName.values()];
}
