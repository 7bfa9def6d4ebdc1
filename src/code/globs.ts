import type { FileReading, ResolvedSource, ScanReading } from "../formats/reading";
import type { ScanStep } from "../plan/step";
import { isGlob } from "./vocabulary";

// An export keeps a scan's globs where it can, so that it reads files that come later. No engine's globs leave out
// hidden files as Floe's do, and each has faults of its own.

/** Finds a hidden file or folder in the part of a path that a glob stands for. Python, RE2 and Java read it alike. */
export const HIDDEN = String.raw`(?i)(^|/)(\.|~\$|(__MACOSX|thumbs\.db|desktop\.ini)(/|$))`;

const IS_HIDDEN = new RegExp(HIDDEN.slice("(?i)".length), "i");
const SYSTEM_FILES = ["thumbs.db", "desktop.ini"];

/** Stands for the first character of a name that is not hidden. */
const VISIBLE = "[!.~]";

/** The folders before the first wildcard: empty, or ending in a slash. */
export function fixedFolder(glob: string): string {
  return glob.replace(/[*?[].*/s, "").replace(/[^/]*$/, "");
}

export function spansFolders(glob: string): boolean {
  return isGlob(glob) && glob.slice(fixedFolder(glob).length).includes("/");
}

/** Polars and DuckDB drop `./`, `//` and `a/../` from the paths that a glob finds. */
export function isTidy(path: string): boolean {
  return !/(^|\/)\.\/|\/\/|\/\.\.\//.test(path.replace(/^(\.\.\/)+/, ""));
}

function matcherOf(glob: string): RegExp {
  const wildcards = new Map(Object.entries({ "**/": "(?:.*/)?", "*": "[^/]*", "?": "[^/]", [VISIBLE]: "[^.~/]" }));
  const spell = (part: string): string => wildcards.get(part) ?? part.replace(/[\\^$.+()[\]{}|]/, "\\$&");
  return new RegExp(`^${glob.replace(/\*\*\/|\[!\.~\]|[^\w/]/gu, spell)}$`, "su");
}

/** Whether it has only `*`, `?` and `**` between slashes, on which all the engines agree. */
function isPortable(glob: string): boolean {
  const names = glob.split("/");
  const hasOddStars = names.some((name, at) => name.includes("**") && (name !== "**" || at === names.length - 1));
  return !hasOddStars && !glob.replaceAll(VISIBLE, "").includes("[");
}

/** A folder's files share an extension, and naming it keeps the system's own files out of the glob. */
function narrowed({ pattern, isFolder }: ResolvedSource, paths: string[]): string {
  const own = isFolder ? paths.find((path) => path.startsWith(fixedFolder(pattern))) : undefined;
  const extension = /\.\w+(?=\.gz$)|\.\w+$/.exec(own ?? "")?.[0];
  return extension === undefined ? pattern : `${pattern}${extension}*`;
}

/** The scan's names and globs, if they find just these files in this order once hidden ones are left out. */
export function reusableSources({ options }: ScanStep, reading: ScanReading, files: FileReading[]): string[] | null {
  const paths = files.map(({ path }) => path);
  const sources = reading.sources.map((source) => narrowed(source, paths));
  const leavesSomeOut = reading.refused.length > 0 || reading.passedOver || options.excluded?.length;
  if (leavesSomeOut || files.length < reading.files.length) return null;
  if (files.some(({ packing }) => packing === "zip") || !sources.every(isPortable)) return null;
  // Floe takes a file that is named just as the glob is, and no other.
  if (sources.some((source) => isGlob(source) && paths.includes(source))) return null;
  const found = sources.flatMap((source) => {
    if (!isGlob(source)) return paths.filter((path) => path === source);
    const [matcher, start] = [matcherOf(source), fixedFolder(source).length];
    return paths.filter((path) => matcher.test(path) && !IS_HIDDEN.test(path.slice(start)));
  });
  return found.length === paths.length && found.every((path, index) => path === paths[index]) ? sources : null;
}

/**
 * The glob with a last part that no hidden file's name matches, or null if there is no such spelling that still finds
 * all of `paths`.
 */
export function withVisibleNames(glob: string, paths: string[]): string | null {
  if (!isGlob(glob)) return glob;
  const folder = glob.replace(/[^/]*$/, "");
  const name = glob.slice(folder.length).replace(/^\?/, VISIBLE).replace(/^\*/, `${VISIBLE}*`);
  const [before, after, lower] = [matcherOf(glob), matcherOf(folder + name), matcherOf(name.toLowerCase())];
  const isSafe = !/^[.~]/.test(name) && !SYSTEM_FILES.some((file) => lower.test(file));
  return isSafe && paths.every((path) => after.test(path) || !before.test(path)) ? folder + name : null;
}

/** Whether a likely name needs the first star to stand for nothing, as sales1.csv does in `*sales*.csv`. */
export function needsEmptyStar(glob: string): boolean {
  return /(^|\/)\*[^./][^/]*$/.test(glob);
}
