import type { FileMetadata, ResolvedColumn } from "../format";
import type { Notice } from "../reading";
import { andOthers, counted, listed, quoted } from "../wording";
import { nameKey } from "./names";

/** `files` are those that have any column. */
export function findGap(columns: ResolvedColumn[], files: FileMetadata[]): { names: string[]; paths: string[] } | null {
  const counts = new Map<FileMetadata, number>();
  for (const { members } of columns) for (const { file } of members) counts.set(file, (counts.get(file) ?? 0) + 1);
  const lacking = files.filter((file) => (counts.get(file) ?? 0) < columns.length);
  if (lacking.length === 0) return null;
  const absent = columns.filter(({ members }) => !members.some(({ file }) => file === lacking[0]));
  return { names: absent.map(({ name }) => name), paths: lacking.map(({ path }) => path) };
}

function gaps(columns: ResolvedColumn[], files: FileMetadata[], isPerFile: boolean): Notice | null {
  const gap = findGap(columns, files);
  if (!gap) return null;
  const { names, paths } = gap;
  const others = paths.length > 1 ? ` In all, ${counted(paths.length, "file")} lack a column that another has.` : "";
  const effect = isPerFile ? "" : `, so ${names.length > 1 ? "they are" : "it is"} null in its rows`;
  const message = `${paths[0]} has no column ${listed(names)}${effect}.${others}`;
  return { id: "gaps", level: "info", message, paths, remedies: [] };
}

function reordered(columns: ResolvedColumn[]): Notice | null {
  const lastIndex = new Map<FileMetadata, number>();
  const moved = new Set<string>();
  const widest = Math.max(0, ...columns.map(({ members }) => members.length));
  for (const { members } of columns.filter((column) => column.members.length === widest)) {
    for (const { file, index } of members) {
      if (index < (lastIndex.get(file) ?? 0)) moved.add(file.path);
      lastIndex.set(file, index);
    }
  }
  const paths = [...moved];
  const message = `${paths[0]} has its columns in another order. They are matched by name.${andOthers(paths.length)}`;
  return paths.length > 0 ? { id: "order", level: "info", message, paths, remedies: [] } : null;
}

function letterCase(columns: ResolvedColumn[]): Notice | null {
  const variants = columns.flatMap(({ name, members }) =>
    members
      .map(({ file, index }) => ({ name, ownName: file.columns[index].name, path: file.path }))
      .filter(({ ownName }) => ownName !== name && nameKey(ownName) === nameKey(name)),
  );
  if (variants.length === 0) return null;
  const paths = [...new Set(variants.map(({ path }) => path))];
  const [{ name, ownName, path }] = variants;
  const message = `${path} spells ${quoted(name)} as ${quoted(ownName)}. They are read as one column.`;
  return { id: "letterCase", level: "info", message: message + andOthers(paths.length), paths, remedies: [] };
}

function renamed(columns: ResolvedColumn[], merges: { from: string; into: string }[]): Notice | null {
  if (merges.length === 0) return null;
  const renames = merges.map(({ from }) => columns.find(({ name }) => name === from)?.members ?? []);
  const paths = [...new Set(renames.flat().map(({ file }) => file.path))];
  const [{ from, into }] = merges;
  const more = merges.length > 1 ? ` Other likely renames: ${listed(merges.slice(1).map((merge) => merge.from))}.` : "";
  const label = merges.length > 1 ? `Merge all ${merges.length} pairs` : `Merge into ${quoted(into)}`;
  return {
    id: "renames",
    level: "warning",
    message: `${quoted(from)} in ${paths[0]} looks like ${quoted(into)} renamed.${more}`,
    paths,
    remedies: [{ label, change: { kind: "merge", merges } }],
  };
}

/** How the files' columns differ from each other. */
export function driftNotices(
  columns: ResolvedColumn[],
  files: FileMetadata[],
  renames: { from: string; into: string }[],
  isPerFile: boolean,
): Notice[] {
  return [renamed(columns, renames), gaps(columns, files, isPerFile), reordered(columns), letterCase(columns)].filter(
    (notice) => notice !== null,
  );
}
