import { comparePaths, pathMatcher } from "./glob";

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

/**
 * The files that a scan's source names, in name order. Naming a zip names its members. Without real paths, as in a
 * browser, a source that matches nothing may match by file name alone.
 */
export function matchSource<File extends Named>(
  source: string,
  files: ReadonlyMap<string, File>,
  hasRealPaths: boolean,
): File[] {
  const exact = files.get(source);
  if (exact) return [exact];
  const matching = (pattern: string): File[] => {
    const matches = pathMatcher(pattern);
    const isMatch = (path?: string | null): boolean => typeof path === "string" && (path === source || matches(path));
    return [...files.values()].filter(({ path, archive }) => isMatch(path) || isMatch(archive));
  };
  let found = matching(source);
  if (found.length === 0 && !hasRealPaths) found = matching(`**/${source.replace(/^\.\//, "")}`);
  if (found.length === 0 && !hasRealPaths) found = matching(source.slice(source.lastIndexOf("/") + 1));
  return found.sort((a, b) => comparePaths(a.path, b.path));
}
