import { readdirSync, type Stats, statSync } from "node:fs";
import { resolve, sep } from "node:path";
import { comparePaths, isGlob, nameMatcher } from "../runtime/files/glob";
import type { IncomingFile } from "../runtime/files/registry";

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** `folder` is empty, for the current one, or ends with a slash. */
function entriesOf(folder: string): { name: string; isFolder: boolean }[] {
  try {
    return readdirSync(folder || ".", { withFileTypes: true }).map((entry) => ({
      name: entry.name,
      isFolder: entry.isDirectory(),
    }));
  } catch {
    return [];
  }
}

function expand(folder: string, [part, ...rest]: string[]): string[] {
  const goOn = (name: string): string[] => (rest.length === 0 ? [folder + name] : expand(`${folder}${name}/`, rest));
  if (!isGlob(part)) return goOn(part);
  const entries = entriesOf(folder).filter(({ name }) => !name.startsWith(".") || part.startsWith("."));
  if (part !== "**") {
    const matches = nameMatcher(part);
    return entries.filter(({ name }) => matches(name)).flatMap(({ name }) => goOn(name));
  }
  const deeper = entries
    .filter(({ isFolder }) => isFolder)
    .flatMap(({ name }) => expand(`${folder}${name}/`, [part, ...rest]));
  return [...expand(folder, rest.length > 0 ? rest : ["*"]), ...deeper];
}

function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

/** A folder stands for every file in it. */
export function asSource(path: string): string {
  return statOf(path)?.isDirectory()
    ? `${withSlashes(path).replace(/\/+$/, "").replace(/[*?[]/g, "[$&]")}/**/*`
    : withSlashes(path);
}

/** The files on disk that a scan's source names. A path into a zip names the zip. */
export function findFiles(source: string): IncomingFile[] {
  const archive = /^(.*?\.zip)\//i.exec(source)?.[1];
  const named = statOf(source)?.isFile() ? [source] : expand("", source.split("/"));
  const paths = [...named, ...(archive === undefined ? [] : expand("", archive.split("/")))];
  return [...new Set(paths)].sort(comparePaths).flatMap((path) => {
    const stats = statOf(path);
    return stats?.isFile() ? [{ path, blob: { diskPath: resolve(path), size: stats.size } }] : [];
  });
}
