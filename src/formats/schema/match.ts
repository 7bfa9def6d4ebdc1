import type { FileColumn, FileMetadata, MatchedColumn } from "../format";
import type { CommonOptions } from "../options";
import { nameKey } from "./names";

/** A file that has both names keeps both, as merging would lose one of them. */
function mergedNames(columns: readonly FileColumn[], merges: Map<string, string>): string[] {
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
export function matchColumns(files: FileMetadata[], { merges = [] }: CommonOptions): MatchedColumn[] {
  const mergeTargets = new Map(merges.map(({ from, into }) => [nameKey(from), into]));
  const byName = new Map<string, MatchedColumn>();
  const byKey = new Map<string, MatchedColumn>();
  for (const file of files) {
    const { columns } = file;
    const names = merges.length > 0 ? mergedNames(columns, mergeTargets) : columns.map(({ name }) => name);
    columns.forEach((column, index) => {
      if (!column.isUsed) return;
      const name = names[index];
      let matched = byName.get(name);
      if (!matched) {
        const alike = byKey.get(nameKey(name));
        const isFree = alike && alike.members.at(-1)?.file !== file && !names.includes(alike.name);
        matched = isFree ? alike : { name, members: [] };
        byName.set(matched.name, matched);
        if (!alike) byKey.set(nameKey(name), matched);
      }
      matched.members.push({ file, index });
    });
  }
  return [...byName.values()];
}
