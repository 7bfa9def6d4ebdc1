import { fstatSync, type Stats } from "node:fs";
import { isAbsolute, resolve, sep } from "node:path";
import { folderGlob } from "../runtime/files/glob";
import type { IncomingFile } from "../runtime/files/registry";
import type { Located } from "../runtime/files/sources";
import { tell } from "./failure";
import { spellingsOf } from "./paths";
import { spool, STANDARD_INPUT } from "./spool";
import { statOf, walk, type Walked } from "./walk";

export interface Found {
  files: IncomingFile[];
  /** By source. */
  located: Map<string, Located>;
  /** The output of an earlier run is among the inputs, as when a shell has expanded a glob. */
  readsOutput: boolean;
}

interface Match extends Walked {
  pattern: string;
  isFolder: boolean;
  /** For a path into a zip, the zips. */
  archives: Walked | null;
}

/** A file that is really named `-` has always been read, and still is. */
export function isStandardInput(source: string): boolean {
  return source === "/dev/stdin" ? !statOf(source)?.isFile() : source === STANDARD_INPUT && !statOf(source)?.isFile();
}

function isEmpty(walked: Walked | null): boolean {
  return !walked || walked.files.size + walked.faults.size === 0;
}

function matchSpelling(spelling: string): Match {
  const isFolder = statOf(spelling)?.isDirectory() === true;
  const pattern = isFolder ? folderGlob(spelling) : spelling;
  const archive = /^(.*?\.zip)\//i.exec(pattern)?.[1];
  return { ...walk(pattern), pattern, isFolder, archives: archive === undefined ? null : walk(archive) };
}

function match(source: string): Match {
  const [literal, ...others] = spellingsOf(source);
  let found = matchSpelling(literal);
  for (const spelling of others) if (isEmpty(found) && isEmpty(found.archives)) found = matchSpelling(spelling);
  return found;
}

/** Outside Windows, `..` after a link leaves the folder that the link leads to, so it must not be folded away. */
function absolute(path: string): string {
  if (sep !== "/") return resolve(path);
  return isAbsolute(path) ? path : `${process.cwd()}/${path}`;
}

/** The file that the result goes to, be it through `--output` or the shell's `>`. */
function outputFile(output: string | undefined): Stats | undefined {
  const stats = output === undefined ? fstatSync(process.stdout.fd) : statOf(output);
  // Some file systems number no files.
  return stats?.isFile() && stats.ino !== 0 ? stats : undefined;
}

/** Windows' file numbers are too large to be exact, so the time is compared too. */
function isSameFile(a: Stats, b: Stats): boolean {
  return a.dev === b.dev && a.ino === b.ino && a.mtimeMs === b.mtimeMs;
}

/**
 * Takes the output of an earlier run out of what a glob or a folder matches, and gives its paths. A file that is named
 * outright, or is the only match, is being rewritten in place.
 */
function takeOutOutput({ files }: Match, output: Stats, hasOtherSources: boolean, notices: Set<string>): string[] {
  const paths = [...files].flatMap(([path, stats]) => (isSameFile(stats, output) ? path : []));
  if (paths.length === 0) return [];
  if (paths.length === files.size) {
    if (hasOtherSources && output.size > 0)
      notices.add(`${paths[0]} is the output, and is also named as an input, so its rows are read.`);
    return [];
  }
  if (output.size > 0) notices.add(`${paths[0]} is the output, so it is not read as an input.`);
  for (const path of paths) files.delete(path);
  return paths;
}

/** The files on disk that scans' sources name. Each list of `scans` holds one scan's sources. */
export async function findFiles(scans: string[][], outputName: string | undefined): Promise<Found> {
  const output = outputFile(outputName);
  const accompanied = new Set(scans.filter((sources) => sources.length > 1).flat());
  const files = new Map<string, IncomingFile>();
  const located = new Map<string, Located>();
  const notices = new Set<string>();
  let readsOutput = false;
  const add = async ({ files: found, faults }: Walked): Promise<Set<string>> => {
    for (const [path, stats] of found) {
      if (files.has(path)) continue;
      files.set(path, {
        path,
        blob: stats.isFIFO() ? await spool(path) : { diskPath: absolute(path), size: stats.size },
      });
    }
    for (const [path, fault] of faults)
      files.set(path, { path, blob: { diskPath: absolute(path), size: 0 }, refusal: `${path} ${fault}` });
    return new Set([...found.keys(), ...faults.keys()]);
  };
  for (const source of new Set(scans.flat())) {
    if (isStandardInput(source)) {
      files.set(source, { path: source, blob: await spool(STANDARD_INPUT) });
      located.set(source, {
        pattern: source,
        isFolder: false,
        followsLinks: false,
        paths: new Set([source]),
        archives: new Set(),
        passedOver: [],
      });
      continue;
    }
    if (source === STANDARD_INPUT) notices.add("There is a file named -, so it is read, and not standard input.");
    const found = match(source);
    const { pattern, isFolder, followsLinks, repeats, archives } = found;
    const passedOver = [
      ...repeats.keys(),
      ...(output ? takeOutOutput(found, output, accompanied.has(source), notices) : []),
    ];
    if (output && output.size > 0 && accompanied.has(source))
      readsOutput ||= [...found.files.values()].some((stats) => isSameFile(stats, output));
    for (const [path, first] of repeats)
      notices.add(`${path} is the same folder as ${first}, whose files are read once.`);
    // A zip that cannot be opened stands for its members.
    const paths = new Set([...(await add(found)), ...(archives?.faults.keys() ?? [])]);
    located.set(source, {
      pattern,
      isFolder,
      followsLinks,
      paths,
      archives: archives ? await add(archives) : new Set(),
      passedOver,
    });
  }
  for (const notice of notices) tell("notice", notice);
  return { files: [...files.values()], located, readsOutput };
}
