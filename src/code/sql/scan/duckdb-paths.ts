import {
  fixedFolder,
  HIDDEN,
  isTidy,
  needsEmptyStar,
  reusableSources,
  spansFolders,
  withVisibleNames,
} from "../../globs";
import { isGlob } from "../../vocabulary";
import type { Dialect } from "../dialect";
import { FILE } from "../names";
import { fn, listed, not, refusal, type Sql } from "../syntax";
import { listedByName, type Scan } from "./reader";

/** Globs by which DuckDB finds a scan's files. */
export interface Globs {
  patterns: string[];
  /** Set if the matches must be sifted and sorted: how many characters of each come before the wildcards. */
  visibleFrom?: number;
}

/** DuckDB's globs take a backslash for a slash, and a first `~` for the home folder. */
function defeatsGlobs(path: string): boolean {
  return path.includes("\\") || path.startsWith("~");
}

/** The globs that find just the scan's files, if it has such and `count` files with columns are all being read. */
export function globsOf({ step, reading }: Scan, count: number): Globs | null {
  const isAll = count === reading.files.filter(({ columns }) => columns.length > 0).length;
  // In per-file mode an empty file has a schema of its own, so a glob cannot stand for it.
  const isWhole = isAll && (step.mode === "oneTable" || count === reading.files.length);
  const sources = isWhole ? reusableSources(step, reading, reading.files) : null;
  const paths = reading.files.map(({ path }) => path);
  if (!sources?.some(isGlob) || paths.some(defeatsGlobs)) return null;
  // DuckDB's `**` does not follow a link to a folder.
  if (reading.sources.some(({ followsLinks }) => followsLinks)) return null;
  // DuckDB sniffs every match before any filter, and stops at a hidden file that is not text.
  const patterns = sources.flatMap((source) => withVisibleNames(source, paths) ?? []);
  if (patterns.length < sources.length) return null;
  const isExact = !sources.some(spansFolders);
  const usesNames = !isExact || step.mode === "perFile" || step.options.fileColumn !== undefined;
  if (usesNames && !sources.every(isTidy)) return null;
  if (isExact) return { patterns };
  return sources.length === 1 ? { patterns, visibleFrom: Array.from(fixedFolder(sources[0])).length } : null;
}

/** A path as DuckDB must be given it to open that one file. */
function literally(path: string): string {
  if (!isGlob(path)) return path.replace(/^~/, "./~");
  if (defeatsGlobs(path) || !isTidy(path))
    throw refusal(`DuckDB takes the path ${path} for a glob, which does not find it; rename it without *, ? and [`);
  return path.replace(/[*?[]/g, "[$&]");
}

/** The SQL that names, lists and ranks files. */
export class DuckdbPaths {
  constructor(
    private readonly dialect: Dialect,
    private readonly notes: Set<string>,
  ) {}

  private spell(paths: string[]): Sql {
    return paths.length === 1 ? this.dialect.text(paths[0]) : this.textList(paths);
  }

  matching({ reading }: Scan, { patterns }: Globs): Sql {
    for (const { pattern } of reading.sources.filter((source) => needsEmptyStar(source.pattern)))
      this.notes.add(
        `To leave out hidden files, the * that starts the names of ${pattern} needs at least one character.`,
      );
    return this.spell(patterns);
  }

  named(scan: Scan, paths: string[]): Sql {
    for (const note of listedByName(scan)) this.notes.add(note);
    return this.spell(paths.map(literally));
  }

  /** Floe's path for one of the `named` files, given DuckDB's. */
  asInFloe(file: Sql, paths: string[]): Sql {
    return paths.some((path) => path.startsWith("~")) ? this.dialect.replaceFirst(file, String.raw`^\./~`, "~") : file;
  }

  isVisible(file: Sql, from: number): Sql {
    return not(this.dialect.matches(from === 0 ? file : fn("substr", file, from + 1), HIDDEN));
  }

  rankOf({ reading }: Scan, file: Sql): Sql {
    const paths = reading.files.map(({ path }) => path);
    return paths.length === 1 ? "1" : fn("list_position", this.textList(paths), file);
  }

  listMatches({ patterns, visibleFrom }: Globs): string {
    const [order, filter] =
      visibleFrom === undefined ? ["", ""] : ["ORDER BY file", `\nWHERE ${this.isVisible("file", visibleFrom)}`];
    return `SELECT file AS ${FILE}, row_number() OVER (${order}) AS _rank\nFROM glob(${this.spell(patterns)})${filter}`;
  }

  listNamed(scan: Scan, paths: string[]): string {
    const list = listed("SELECT", [FILE, `${this.rankOf(scan, FILE)} AS _rank`]);
    return `${list}\nFROM unnest(${this.textList(paths)}) AS _files(${FILE})`;
  }

  private textList(texts: string[]): Sql {
    return `[${texts.map((text) => this.dialect.text(text)).join(", ")}]`;
  }
}
