import { FORMAT_NAMES } from "../../formats/options";
import { nameKey } from "../../formats/schema/names";
import type { NodeId } from "../../plan/query";
import type { AddedFiles } from "../protocol";
import { comparePaths, sourcesFor } from "./glob";
import { familyOf } from "./leading";
import type { FileRegistry, StoredFile } from "./registry";
import type { ResolvedScan } from "./scan";

/** Ignores case and punctuation, so that a renamed `Country/Region` still counts as the same column. */
function columnKeys(names: string[]): Set<string> {
  return new Set(names.map((name) => nameKey(name).replace(/[^\p{L}\p{N}]/gu, "") || name));
}

interface Columned {
  path: string;
  columns: string[];
}

/** A header, and the name patterns of the files that have it. */
interface Shape {
  keys: Set<string>;
  families: () => Set<string>;
}

function byHeader(files: Columned[]): Columned[][] {
  const groups = new Map<string, Columned[]>();
  for (const file of files.filter(({ columns }) => columns.length > 0)) {
    const header = JSON.stringify(file.columns);
    const alike = groups.get(header);
    if (alike) alike.push(file);
    else groups.set(header, [file]);
  }
  return [...groups.values()];
}

function shapeOf(alike: Columned[]): Shape {
  let families: Set<string> | undefined;
  // Most drops have one header, and then thousands of names need not be looked at.
  return {
    keys: columnKeys(alike[0].columns),
    families: () => (families ??= new Set(alike.map(({ path }) => familyOf(path)))),
  };
}

/**
 * Most of the narrower table's columns are in the other, and it is not just a small lookup table for it. Files of one
 * name pattern may have grown by any number of columns.
 */
function areOneTable(a: Shape, b: Shape): boolean {
  const [narrow, wide] = a.keys.size <= b.keys.size ? [a.keys, b.keys] : [b.keys, a.keys];
  const shared = [...narrow].filter((key) => wide.has(key)).length;
  if (shared <= narrow.size * 0.6) return false;
  if (shared >= wide.size * (shared >= 5 ? 0.3 : 0.5)) return true;
  return shared > 1 && [...a.families()].some((family) => b.families().has(family));
}

/** As they were first inspected. A file that cannot be read is left out. */
function withColumns(files: StoredFile[], registry: FileRegistry): Columned[] {
  return files.flatMap((file) => {
    const outcome = registry.metadataOf(file, file.format, file.firstOptions[file.format]).current;
    const columns = outcome?.ok ? outcome.value.metadata.columns.filter(({ isUsed }) => isUsed) : null;
    return columns ? [{ path: file.path, columns: columns.map(({ name }) => name) }] : [];
  });
}

/**
 * Dropped files that are named like those that a scan reads, and that their columns have kept out of it.
 * One with fitting columns was left out by the user. So were all, where the user names the files to read.
 */
export function keptApartFrom(read: StoredFile[], registry: FileRegistry): string[] {
  const own = new Set(read);
  const others = registry.hasRealPaths ? [] : registry.all.filter((file) => !own.has(file));
  if (others.length === 0) return [];
  const sizes = new Map<string, number>();
  for (const family of [...own].map(({ path }) => familyOf(path))) sizes.set(family, (sizes.get(family) ?? 0) + 1);
  const kin = others.filter(({ path, format }) => format === read[0]?.format && sizes.has(familyOf(path)));
  // Two files make a pattern only if they are named by a year or a date, which table1 and table2 are not.
  const named = kin.filter(({ path }) => sizes.get(familyOf(path)) !== 1 || (kin.length === 1 && /\d{4}/.test(path)));
  if (named.length === 0) return [];
  const shapes = byHeader(withColumns(read, registry)).map(shapeOf);
  return byHeader(withColumns(named, registry))
    .filter((alike) => !shapes.some((shape) => areOneTable(shape, shapeOf(alike))))
    .flatMap((alike) => alike.map(({ path }) => path))
    .sort(comparePaths);
}

/** Puts together files with mostly the same columns, through any chain of drift. Empty files join the largest group. */
function groupByColumns(files: Columned[]): Columned[][] {
  const groups: { shapes: Shape[]; files: Columned[] }[] = [];
  for (const alike of byHeader(files)) {
    const own = shapeOf(alike);
    const [home, ...bridged] = groups.filter(({ shapes }) => shapes.some((shape) => areOneTable(shape, own)));
    const joining = [...bridged, { shapes: [own], files: alike }];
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
    const readable = withColumns(
      added.filter((file) => file.format === format),
      registry,
    );
    // Where a file fits several scans, the one with the most files is the main one.
    const candidates = [...scans]
      .sort(([, a], [, b]) => b.files.length - a.files.length)
      .map(([id, { report }]) => {
        const files = report.files
          .filter((file) => file.format === format)
          .map(({ path, columns }) => ({ path, columns: columns.map(({ ownName }) => ownName) }));
        return { id, shapes: byHeader(files).map(shapeOf) };
      });
    return groupByColumns(readable).map((group) => {
      const paths = group.map(({ path }) => path).sort(comparePaths);
      const own = new Set(paths);
      const [first] = byHeader(group).map(shapeOf);
      return {
        format,
        paths,
        sources: sourcesFor(paths, paths.length > 1 ? known.filter((path) => !own.has(path)) : []),
        columns: [...new Set(group.flatMap(({ columns }) => columns))],
        fitsScan:
          candidates.find(({ shapes }) => first && shapes.some((shape) => areOneTable(shape, first)))?.id ?? null,
      };
    });
  });
}
