import { type Dirent, lstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { comparePaths, isGlob, nameMatcher } from "../runtime/files/glob";

/** What a pattern names on disk. Nothing that it could stand for is dropped without a word. */
export interface Walked {
  files: Map<string, Stats>;
  /** By path, why it cannot be read, as the rest of a sentence. */
  faults: Map<string, string>;
  /** By path, the folder that it is another way into. */
  repeats: Map<string, string>;
  followsLinks: boolean;
}

const ABSENT = new Set(["ENOENT", "ENOTDIR", "ENAMETOOLONG", "EINVAL", "ERR_INVALID_ARG_VALUE"]);

function attempt<Result>(work: () => Result): Result | NodeJS.ErrnoException {
  try {
    return work();
  } catch (error) {
    if (error instanceof Error) return error;
    throw error;
  }
}

export function statOf(path: string): Stats | undefined {
  const stats = attempt(() => statSync(path));
  return stats instanceof Error ? undefined : stats;
}

function reasonOf({ errno, message }: NodeJS.ErrnoException): string {
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** Null if there is simply nothing at the path. `isListed` says that its folder has an entry of that name. */
function faultOf(path: string, error: NodeJS.ErrnoException, isListed: boolean): string | null {
  const own = attempt(() => lstatSync(path));
  if (!(own instanceof Error) && own.isSymbolicLink()) return `is a link that cannot be followed (${reasonOf(error)}).`;
  if (!ABSENT.has(error.code ?? "")) return `cannot be opened (${reasonOf(error)}).`;
  return isListed && path.includes("\ufffd") ? "has a name that is not UTF-8, so it cannot be opened." : null;
}

/** In these methods a `folder` is empty, for the current one, or ends with a slash. */
class Walk implements Walked {
  readonly files = new Map<string, Stats>();
  readonly faults = new Map<string, string>();
  readonly repeats = new Map<string, string>();
  followsLinks = false;

  expand(folder: string, [part, ...rest]: string[]): void {
    if (part === "**") {
      for (const inner of this.foldersFrom(folder)) this.expand(inner, rest.length > 0 ? rest : ["*"]);
      return;
    }
    const isListed = isGlob(part);
    const names = isListed ? this.entriesOf(folder, part.startsWith(".")).map(({ name }) => name) : [part];
    for (const name of isListed ? names.filter(nameMatcher(part)) : names) {
      const path = folder + name;
      // The names that start a path from the root, or to a Windows server, are not folders that can be asked about.
      if (rest.length === 0) this.addFile(path, isListed);
      else if (name === "" || folder === "//" || this.isFolder(path)) this.expand(`${path}/`, rest);
    }
  }

  addFile(path: string, isListed: boolean): void {
    const stats = attempt(() => statSync(path));
    if (stats instanceof Error) this.addFault(path, stats, isListed);
    else if (stats.isFile() || (stats.isFIFO() && !isListed)) this.files.set(path, stats);
    else if (!stats.isDirectory()) this.faults.set(path, "is a pipe, a socket or a device, and not a file.");
  }

  private addFault(path: string, error: NodeJS.ErrnoException, isListed: boolean): void {
    const fault = faultOf(path, error, isListed);
    if (fault) this.faults.set(path, fault);
  }

  private isFolder(path: string): boolean {
    const stats = attempt(() => statSync(path));
    if (!(stats instanceof Error)) return stats.isDirectory();
    // A dangling link may have led to a folder, unless it is named like a file.
    if (stats.code === "EACCES" || !/\.[a-z][a-z\d]{0,7}$/i.test(path)) this.addFault(path, stats, true);
    return false;
  }

  private entriesOf(folder: string, withHidden = false): Dirent[] {
    const entries = attempt(() => readdirSync(folder || ".", { withFileTypes: true }));
    if (!(entries instanceof Error))
      return entries
        .filter(({ name }) => withHidden || !name.startsWith("."))
        .sort((a, b) => comparePaths(a.name, b.name));
    this.addFault(folder.replace(/(?<=.)\/$/, "") || ".", entries, false);
    return [];
  }

  /**
   * The folder and all below it, each once, so that a link can neither loop nor double any rows. Links are followed
   * last, which leaves a folder its own path if it has one here.
   */
  private foldersFrom(top: string): string[] {
    const byRealPath = new Map<string, string>();
    const starts = [top];
    const visit = (folder: string): void => {
      const found = attempt(() => realpathSync.native(folder || "."));
      const real = found instanceof Error ? folder : found;
      const first = byRealPath.get(real);
      if (first !== undefined) return void this.repeats.set(folder.slice(0, -1), first.slice(0, -1) || ".");
      byRealPath.set(real, folder);
      for (const entry of this.entriesOf(folder)) {
        const path = folder + entry.name;
        if (entry.isFile() || !this.isFolder(path)) continue;
        if (entry.isSymbolicLink()) starts.push(`${path}/`);
        else visit(`${path}/`);
      }
    };
    for (const start of starts) visit(start);
    this.followsLinks ||= starts.length > 1;
    return [...byRealPath.values()];
  }
}

/** A file whose name is the pattern, letter for letter, is taken alone. */
export function walk(pattern: string): Walked {
  const found = new Walk();
  if (statOf(pattern)?.isFile()) found.addFile(pattern, false);
  else found.expand("", pattern.split("/"));
  return found;
}
