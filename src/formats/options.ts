import { type ColumnChoice, type CsvOptions, type FileChoices, LATEST_RULES, type Rules } from "./csv/options";

// What a user chooses about how a scan reads its files. Documents store it as it is.

/** As in Polars' `scan_csv` and `scan_ipc`. */
export const FORMAT_NAMES = ["csv", "ipc"] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

/** The format of a scan that names none, and of a file that no format recognises. */
export const DEFAULT_FORMAT = "csv" satisfies FormatName;

/** For a file that has not been opened yet, such as one at a web address. */
export function formatByExtension(path: string): FormatName {
  return /\.(arrows?|ipc|feather)(\.gz)?$/i.test(path) ? "ipc" : DEFAULT_FORMAT;
}

/** What a result can be written as. `spreadsheet` is CSV with a byte-order mark, in which no text can run as a formula. */
export type OutputFormat = "csv" | "spreadsheet" | "json" | "arrow" | "parquet";

/** Files that have the column `from` give it as `into`. */
export interface Merge {
  from: string;
  into: string;
}

export const REPEATED_ROWS = ["keep", "once"] as const;
export type RepeatedRows = (typeof REPEATED_ROWS)[number];

/** The options that every format takes. */
export interface CommonOptions {
  rowLimit?: number;
  /** Adds the file's path as a last column of this name. */
  fileColumn?: string;
  missingColumns?: "insert" | "raise";
  merges?: Merge[];
  /** Files that match the scan and are left out of it. */
  excluded?: string[];
  /** Files that are named like the scan's and that the user has said are another table. */
  unrelated?: string[];
  /** What to do with a row that an earlier file has too. Unless this is set, it is kept with a warning. */
  repeatedRows?: RepeatedRows;
}

export type ScanOptions = CommonOptions & CsvOptions;

/** The detection that is on for dropped files and for `floe run FILE`, but not for code. */
export const DROP_OPTIONS: Record<FormatName, ScanOptions> = {
  csv: { parseDates: true, rules: LATEST_RULES },
  ipc: {},
};

/** A column that gets another name when its file's header is read another way. */
export interface Rename extends Merge {
  /** Another file goes on using the old name. */
  isCopy: boolean;
}

/** A click that changes a scan's options; see `applyRemedy`. */
export type ReadingChange =
  | { kind: "files"; paths: string[]; choices: FileChoices; renames?: Rename[] }
  | { kind: "columns"; choices: ColumnChoice[] }
  | { kind: "merge"; merges: Merge[] }
  | { kind: "exclude"; paths: string[] }
  /** It may change the scan's sources too; see `withRemedy`. */
  | { kind: "include"; paths: string[] }
  | { kind: "unrelated"; paths: string[] }
  | { kind: "repeatedRows"; repeatedRows: RepeatedRows }
  | { kind: "ignoreErrors" }
  | { kind: "rules"; rules: Rules };

function replaceWhere<Item>(items: Item[] | undefined, isOld: (item: Item) => boolean, added: Item[]): Item[] {
  return [...(items ?? []).filter((item) => !isOld(item)), ...added];
}

/** Choices are stored by name, so they have to move with their columns. */
export function followRenames(options: ScanOptions, renames: Rename[]): ScanOptions {
  const byOldName = new Map<string, Rename[]>();
  for (const rename of renames) byOldName.set(rename.from, [...(byOldName.get(rename.from) ?? []), rename]);
  const namesOf = (name: string): string[] => {
    const own = byOldName.get(name) ?? [];
    return [...(own.every(({ isCopy }) => isCopy) ? [name] : []), ...own.map(({ into }) => into)];
  };
  const { columns, merges } = options;
  const moved = columns?.flatMap((choice) => namesOf(choice.name).map((name) => ({ ...choice, name })));
  // A merge into a renamed column goes to its new name, unless some file still has the old one.
  const merged = merges?.flatMap(({ from, into }) =>
    namesOf(from).map((name) => ({ from: name, into: from === into ? name : namesOf(into)[0] })),
  );
  return {
    ...options,
    ...(moved && { columns: [...new Map(moved.map((choice) => [choice.name, choice])).values()] }),
    ...(merged && { merges: [...new Map(merged.map((merge) => [merge.from, merge])).values()] }),
  };
}

export function applyRemedy(options: ScanOptions, change: ReadingChange): ScanOptions {
  switch (change.kind) {
    case "files": {
      const before = new Map(options.files?.map(({ path, choices }) => [path, choices]));
      const paths = new Set(change.paths);
      const added = change.paths.map((path) => ({ path, choices: { ...before.get(path), ...change.choices } }));
      const files = replaceWhere(options.files, ({ path }) => paths.has(path), added);
      return followRenames({ ...options, files }, change.renames ?? []);
    }
    case "columns": {
      const before = new Map(options.columns?.map((choice) => [choice.name, choice]));
      const added = new Map(change.choices.map((choice) => [choice.name, { ...before.get(choice.name), ...choice }]));
      return { ...options, columns: replaceWhere(options.columns, ({ name }) => added.has(name), [...added.values()]) };
    }
    case "merge": {
      const merged = new Set(change.merges.map(({ from }) => from));
      return { ...options, merges: replaceWhere(options.merges, ({ from }) => merged.has(from), change.merges) };
    }
    case "exclude":
      return { ...options, excluded: [...new Set([...(options.excluded ?? []), ...change.paths])] };
    case "include": {
      const { excluded = [], ...others } = options;
      const included = new Set(change.paths);
      const left = excluded.filter((path) => !included.has(path));
      return left.length > 0 ? { ...others, excluded: left } : others;
    }
    case "unrelated":
      return { ...options, unrelated: [...new Set([...(options.unrelated ?? []), ...change.paths])] };
    case "repeatedRows":
      return { ...options, repeatedRows: change.repeatedRows };
    case "ignoreErrors":
      return { ...options, ignoreErrors: true };
    case "rules":
      return { ...options, rules: change.rules };
  }
}
