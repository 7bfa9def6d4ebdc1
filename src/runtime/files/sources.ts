import type { Query } from "../../plan/query";
import type { ScanStep } from "../../plan/step";
import { comparePaths, pathMatcher } from "./glob";

// Which files a scan reads, going by their names alone.

export interface Named {
  path: string;
  /** The path of the zip that it came in. */
  archive?: string | null;
}

/** Per file, this many results get first rows. */
export const PREVIEWED_FILES = 6;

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

/** The files that a scan's first rows come from. */
export function leadingFiles<File extends Named>(
  { sources, mode, options }: ScanStep,
  match: (source: string) => File[],
): File[] {
  const excluded = new Set(options.excluded);
  const wanted = mode === "perFile" ? PREVIEWED_FILES : 1;
  const found = sources.slice(0, PREVIEWED_FILES).flatMap(match);
  return [...new Set(found)].filter(({ path }) => !excluded.has(path)).slice(0, wanted);
}

/** The few files of a drop that the query's first rows may come from. What a zip holds cannot be told from outside. */
export function filesToGlimpse<File extends Named>(query: Query, dropped: File[]): File[] {
  const visible = dropped.filter(({ path }) => !isHidden(path));
  const files = new Map(visible.map((file) => [file.path, file]));
  const leading = query.nodes.flatMap(({ step }) =>
    step.kind === "scan" ? leadingFiles(step, (source) => matchSource(source, files, false)) : [],
  );
  return [...new Set([...leading, ...visible.filter(isNamedZip).slice(0, 1)])];
}
