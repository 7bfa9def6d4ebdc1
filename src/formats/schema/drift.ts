import type { FileMetadata, ResolvedColumn } from "../format";
import type { Merge } from "../options";
import { keepingApart, type LikelyRename, type Notice, type Remedy, sureMerges } from "../reading";
import { andOthers, counted, listed, quoted } from "../wording";
import { nameKey } from "./names";

const MAX_SINGLE_MERGES = 4;

/** `files` are those that have any column. */
export function findGap(columns: ResolvedColumn[], files: FileMetadata[]): { names: string[]; paths: string[] } | null {
  const counts = new Map<FileMetadata, number>();
  for (const { members } of columns) for (const { file } of members) counts.set(file, (counts.get(file) ?? 0) + 1);
  const lacking = files.filter((file) => (counts.get(file) ?? 0) < columns.length);
  if (lacking.length === 0) return null;
  const absent = columns.filter(({ members }) => !members.some(({ file }) => file === lacking[0]));
  return { names: absent.map(({ name }) => name), paths: lacking.map(({ path }) => path) };
}

/** Names the files that stand out: those that lack what most have, or else those that have something extra. */
function gaps(columns: ResolvedColumn[], files: FileMetadata[], isPerFile: boolean): Notice | null {
  const gappy = columns.filter(({ members }) => members.length < files.length);
  const isExtra = ({ members }: ResolvedColumn): boolean =>
    members.length * 2 < files.length || members[0].file !== files[0];
  const extra = gappy.filter(isExtra);
  const gap = findGap(
    gappy.filter((column) => !isExtra(column)),
    files,
  );
  const nullIn = (count: number, where: string): string =>
    isPerFile ? "" : `, so ${count > 1 ? "they are" : "it is"} null in ${where}`;
  const sentences: string[] = [];
  if (gap) {
    const { names, paths } = gap;
    sentences.push(`${paths[0]} has no column ${listed(names)}${nullIn(names.length, "its rows")}.`);
    if (paths.length > 1) sentences.push(`In all, ${counted(paths.length, "file")} lack a column that most have.`);
  }
  if (extra.length > 0) {
    const { file } = extra[0].members[0];
    const names = extra.filter(({ members }) => members[0].file === file).map(({ name }) => name);
    const what = names.length > 1 ? "extra columns" : "an extra column";
    sentences.push(`${file.path} has ${what} ${listed(names)}${nullIn(names.length, "the other files' rows")}.`);
    if (extra.length > names.length) sentences.push(`Other files add ${extra.length - names.length} more.`);
  }
  const holders = extra.flatMap(({ members }) => members.map(({ file }) => file.path));
  const paths = [...new Set([...(gap?.paths ?? []), ...holders])];
  return paths.length > 0 ? { id: "gaps", level: "info", message: sentences.join(" "), paths, remedies: [] } : null;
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

function renamed(columns: ResolvedColumn[], renames: LikelyRename[]): Notice | null {
  if (renames.length === 0) return null;
  const members = renames.flatMap(({ from }) => columns.find(({ name }) => name === from)?.members ?? []);
  const paths = [...new Set(members.map(({ file }) => file.path))];
  const [{ from, into }] = renames;
  const more = renames.length > 1 ? ` Other likely renames: ${listed(renames.slice(1).map((one) => one.from))}.` : "";
  const merging = (label: string, merges: Merge[]): Remedy => ({ label, change: { kind: "merge", merges } });
  const sure = sureMerges(renames);
  const all = sure.length < renames.length ? `Merge the ${sure.length} sure pairs` : `Merge all ${sure.length} pairs`;
  const single = renames.filter(({ isSure }) => !isSure || sure.length === 1).slice(0, MAX_SINGLE_MERGES);
  return {
    id: "renames",
    level: "warning",
    message: `${quoted(from)} in ${paths[0]} looks like ${quoted(into)} renamed.${more}`,
    paths,
    remedies: [
      ...(sure.length > 1 ? [merging(all, sure)] : []),
      ...single.map((one) => merging(`Merge into ${quoted(one.into)}`, [{ from: one.from, into: one.into }])),
      merging("Keep the columns apart", keepingApart(renames)),
    ],
  };
}

/** How the files' columns differ from each other. The gaps that a rename leaves are the rename's to tell. */
export function driftNotices(
  columns: ResolvedColumn[],
  files: FileMetadata[],
  renames: LikelyRename[],
  isPerFile: boolean,
): Notice[] {
  const told = new Set(renames.flatMap(({ from, into }) => [from, into]));
  const others = columns.filter(({ name }) => !told.has(name));
  return [renamed(columns, renames), gaps(others, files, isPerFile), reordered(columns), letterCase(columns)].filter(
    (notice) => notice !== null,
  );
}
