import { DROP_OPTIONS, FORMAT_NAMES } from "../../formats/options";
import { nameKey } from "../../formats/schema/names";
import type { NodeId } from "../../plan/query";
import type { AddedFiles } from "../protocol";
import { comparePaths, sourcesFor } from "./glob";
import type { FileRegistry, StoredFile } from "./registry";
import type { ResolvedScan } from "./scan";

/** Ignores case and punctuation, so that a renamed `Country/Region` still counts as the same column. */
function columnKeys(names: string[]): Set<string> {
  return new Set(names.map((name) => nameKey(name).replace(/[^\p{L}\p{N}]/gu, "") || name));
}

/** Most of the narrower table's columns are in the other, and it is not just a small lookup table for it. */
function haveMostlySameColumns(a: Set<string>, b: Set<string>): boolean {
  const [narrow, wide] = a.size <= b.size ? [a, b] : [b, a];
  const shared = [...narrow].filter((key) => wide.has(key)).length;
  return shared > narrow.size * 0.6 && shared >= wide.size * (shared >= 5 ? 0.3 : 0.5);
}

interface Columned {
  path: string;
  columns: string[];
}

/** Puts together files with mostly the same columns, through any chain of drift. Empty files join the largest group. */
function groupByColumns(files: Columned[]): Columned[][] {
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

/** Sorts a drop's readable files into the tables that they seem to be, and finds a scan in `scans` that each would fit. */
export function groupFiles(
  added: StoredFile[],
  registry: FileRegistry,
  scans: Iterable<[NodeId, ResolvedScan]>,
): AddedFiles["groups"] {
  const known = registry.all.filter(({ refusal }) => refusal === null).map(({ path }) => path);
  return FORMAT_NAMES.flatMap((format) => {
    const readable = added.flatMap((file) => {
      const outcome = file.format === format ? registry.metadataOf(file, format, DROP_OPTIONS[format]).current : null;
      const columns = outcome?.ok ? outcome.value.metadata.columns.filter(({ isUsed }) => isUsed) : null;
      return columns ? [{ path: file.path, columns: columns.map(({ name }) => name) }] : [];
    });
    const candidates = [...scans].map(([id, { report }]) => {
      const headers = new Set(report.files.flatMap((file) => (file.format === format ? [file.columns] : [])));
      return { id, shapes: [...headers].map((columns) => columnKeys(columns.map(({ ownName }) => ownName))) };
    });
    return groupByColumns(readable).map((group) => {
      const paths = group.map(({ path }) => path).sort(comparePaths);
      const own = new Set(paths);
      const keys = columnKeys(group[0].columns);
      return {
        format,
        paths,
        sources: sourcesFor(paths, paths.length > 1 ? known.filter((path) => !own.has(path)) : []),
        columns: [...new Set(group.flatMap(({ columns }) => columns))],
        fitsScan:
          candidates.find(({ shapes }) => shapes.some((shape) => haveMostlySameColumns(shape, keys)))?.id ?? null,
      };
    });
  });
}
