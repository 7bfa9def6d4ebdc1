import type { FileReading, ScanReading } from "../../formats/reading";
import type { ScanStep } from "../../plan/step";
import { fixedFolder, HIDDEN, isTidy, needsEmptyStar, reusableSources, spansFolders, withVisibleNames } from "../globs";
import { type Code, invoke, joined, list } from "../python/layout";
import { isGlob } from "../vocabulary";
import { quote } from "../write/literals";

const FIND_FILES = String.raw`def find_files(folder, pattern):
    """The files that match, in order and without hidden ones, as in Floe."""
    hidden = re.compile(r"${HIDDEN}")
    paths = filter(os.path.isfile, glob.glob(folder + pattern, recursive=True))
    return sorted(path for path in paths if not hidden.search(path[len(folder) :].replace(os.sep, "/")))`;

/** How a script names a scan's files. */
export interface ScanPaths {
  /** A list of the paths. */
  each(): Code;
  /** The first argument of a scan of them all, and whether Polars must be told that it holds no glob. */
  all(): { source: Code; isLiteral: boolean };
}

function oneOrList(texts: string[]): Code {
  return texts.length === 1 ? quote(texts[0]) : list(texts.map(quote));
}

/** Any function that the code needs is added to `functions`. */
export function pathsOf(step: ScanStep, reading: ScanReading, files: FileReading[], functions: Set<string>): ScanPaths {
  const names = files.map(({ path }) => path);
  const sources = reusableSources(step, reading, files);
  if (!sources)
    return {
      each: () => list(names.map(quote)),
      all: () => ({ source: oneOrList(names), isLiteral: names.some(isGlob) }),
    };
  const plain = (source: string): string | null =>
    spansFolders(source) || needsEmptyStar(source) ? null : withVisibleNames(source, names);
  const expand = (source: string): Code => {
    const [glob, folder] = [plain(source), fixedFolder(source)];
    if (glob !== null) return invoke("sorted", invoke("filter", "os.path.isfile", invoke("glob.glob", quote(glob))));
    functions.add(FIND_FILES);
    return invoke("find_files", quote(folder), quote(source.slice(folder.length)));
  };
  const each = (): Code =>
    sources.length === 1 && isGlob(sources[0])
      ? expand(sources[0])
      : list(sources.map((source) => (isGlob(source) ? joined("*", expand(source)) : quote(source))));
  const keepsNames = step.options.fileColumn === undefined || sources.every(isTidy);
  const globs = sources.flatMap((source) => plain(source) ?? []);
  return {
    each,
    all: () =>
      keepsNames && globs.length === sources.length
        ? { source: oneOrList(globs), isLiteral: false }
        : { source: each(), isLiteral: true },
  };
}
