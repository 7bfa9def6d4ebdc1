import type { ResolvedSource } from "../../formats/reading";
import { comparePaths, folderGlob, pathMatcher } from "./glob";

// Which files a scan reads, going by their names alone.

export interface Named {
  path: string;
  /** The path of the zip that it came in. */
  archive?: string | null;
}

export function isHidden(path: string): boolean {
  return /(^|\/)(\.[^./]|~\$|(__MACOSX|thumbs\.db|desktop\.ini)(\/|$))/i.test(path);
}

export function isNamedZip({ path }: Named): boolean {
  return /\.zip$/i.test(path);
}

/** What a host with a disk has found for a source. */
export interface Located extends ResolvedSource {
  paths: ReadonlySet<string>;
  /** The zips that the pattern looks into. */
  archives: ReadonlySet<string>;
  /** What the pattern matches, and is left unread on purpose. */
  passedOver: string[];
}

/** By source. Null where the files' folders are mostly unknown, as in a browser. */
export type Locations = ReadonlyMap<string, Located> | null;

export interface SourceMatch<File> extends ResolvedSource {
  /** In name order. */
  files: File[];
}

/** A browser seldom knows a file's folders, so the pattern may lie deeper, or only its last name may be known. */
function looserPatterns(pattern: string): string[] {
  return [pattern, `**/${pattern.replace(/^\.\//, "")}`, pattern.slice(pattern.lastIndexOf("/") + 1)];
}

/** Deeper than folders are ever dropped. It bounds the work that a source can ask for. */
const MAX_KNOWN_FOLDERS = 16;

/** The path, then less and less of its end: a dropped folder does not know those above it. */
function endsOf(path: string): string[] {
  const names = path
    .split("/")
    .filter((name) => name !== "" && name !== ".")
    .slice(-MAX_KNOWN_FOLDERS);
  return names.map((_, first) => names.slice(first).join("/"));
}

/** The patterns to try in a browser if the source names a folder. */
function folderPatterns(source: string): string[] {
  if (/^\.\/?$/.test(source)) return ["**/*"];
  const [whole, ...ends] = endsOf(source).map(folderGlob);
  return whole ? [whole, `**/${whole}`, ...ends] : [];
}

/** The files that a scan's source names. Naming a zip names its members. */
export function matchSource<File extends Named>(
  source: string,
  files: ReadonlyMap<string, File>,
  locations: Locations,
): SourceMatch<File> {
  const located = locations?.get(source);
  const exact = files.get(located?.pattern ?? source);
  const plain = { pattern: source, isFolder: false, followsLinks: false };
  if (exact) return { ...plain, files: [exact], pattern: exact.path };
  const where = (test: (file: File) => boolean): File[] =>
    [...files.values()].filter(test).sort((a, b) => comparePaths(a.path, b.path));
  if (located) {
    const { pattern, paths, archives, isFolder, followsLinks } = located;
    const matches = pathMatcher(pattern);
    const isNamed = ({ path, archive }: File): boolean =>
      paths.has(archive ?? path) || (archives.has(archive ?? "") && matches(path));
    return { files: where(isNamed), pattern, isFolder, followsLinks };
  }
  const slashed = source.replaceAll("\\", "/");
  const patterns = locations ? [source] : [...looserPatterns(source), ...looserPatterns(slashed), ...endsOf(slashed)];
  for (const pattern of new Set([...patterns, ...(locations ? [] : folderPatterns(slashed))])) {
    const matches = pathMatcher(pattern);
    const isMatch = (path?: string | null): boolean => typeof path === "string" && (path === source || matches(path));
    const found = where(({ path, archive }) => isMatch(path) || isMatch(archive));
    if (found.length > 0) return { ...plain, files: found, pattern, isFolder: !patterns.includes(pattern) };
  }
  return { ...plain, files: [] };
}

/** Two of a folder's files that differ in their extension, if there are any. Compression makes no difference. */
export function differInExtension(paths: string[]): [string, string] | null {
  const extensionOf = (path: string): string => /\.[^./]*$/.exec(path.toLowerCase().replace(/\.gz$/, ""))?.[0] ?? "";
  const other = paths.find((path) => extensionOf(path) !== extensionOf(paths[0]));
  return other === undefined ? null : [paths[0], other];
}
