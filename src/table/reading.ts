import type { DataType, Schema } from "./types";

// How files are read, as plain data: what a user chose, what was detected, and what is worth saying about it.

/** What to do with a row that has values past the last column. `keep` adds columns for them. */
export type LongRows = "error" | "truncate" | "skip" | "keep";

/** Choices about a file's layout. One left out is detected. */
export interface FileChoices {
  /** One ASCII character. */
  separator?: string;
  /** One ASCII character, or null when quotes are plain text. */
  quote?: string | null;
  /** How a quote is written inside quotes: `""` or `\"`. */
  escape?: "double" | "backslash";
  /** Spaces after a separator are not part of the field, so a quote may follow them. */
  skipSpaces?: boolean;
  hasHeader?: boolean;
  /** Lines above the header, quotes or not. */
  skipLines?: number;
  /** Records above the header. */
  skipRows?: number;
  commentPrefix?: string | null;
  /** A label that `TextDecoder` knows, or Polars' `utf8` and `utf8-lossy`. */
  encoding?: string;
  decimalComma?: boolean;
  longRows?: LongRows;
}

export interface ColumnChoice {
  name: string;
  type?: DataType;
  /** A strftime pattern such as `%d/%m/%Y`. */
  dateFormat?: string;
  /** Settles `03/04/2024` while the rest of the spelling is still detected. */
  dateOrder?: "dmy" | "mdy";
  /** Settles `1,234`; the other mark then separates thousands. */
  decimalMark?: "." | ",";
  /** Words for null in this column alone. */
  nullValues?: string[];
}

export interface ScanOptions extends FileChoices {
  nullValues?: string[];
  /** By the column's name in the scan's result. */
  columns?: ColumnChoice[];
  /** False reads every column without a chosen type as text. */
  inferTypes?: boolean;
  /** Off unless set, as in Polars. Dropped files set it. */
  parseDates?: boolean;
  newColumns?: string[];
  rowLimit?: number;
  /** Adds the file's path as a last column of this name. */
  fileColumn?: string;
  missingColumns?: "insert" | "raise";
  /** A value that does not fit its column's chosen type becomes null, with a notice. */
  ignoreErrors?: boolean;
  /** Files that have the column `from` give it as `into`. */
  merges?: { from: string; into: string }[];
  /** Choices for single files, over the scan's. */
  files?: { path: string; choices: FileChoices }[];
  /** Files that match the scan and are left out of it. */
  excluded?: string[];
}

/** A file's layout with every choice made. `skipLines` covers all above the header, a `sep=` line too. */
export type Dialect = Required<Omit<FileChoices, "skipRows" | "decimalComma">> & {
  lineEnd: "lf" | "crlf" | "cr";
  hasByteOrderMark: boolean;
};

export interface FileColumnReading {
  /** The header cell as written, or null where the file has none. */
  header: string | null;
  /** Its name within the file: trimmed, made unique, or made up. */
  ownName: string;
  /** Its name in the scan's result, or null for an unnamed empty column, which is dropped. */
  name: string | null;
  /** The type that this file alone would give it; null while it has shown no value. */
  ownType: DataType | null;
  /** The type that it is read as. */
  type: DataType;
  /** For numbers. */
  decimalMark: "." | ",";
  /** Some number here has marks between its thousands. */
  hasThousands: boolean;
  /** Some number here starts with the typographic minus, U+2212. */
  hasMinusSigns: boolean;
  /** Some number, date or boolean here has spaces round it. */
  hasPadding: boolean;
  /** For dates: strftime patterns that between them cover the values seen. */
  dateFormats: string[];
  /** Words such as `NA` seen here and read as null. */
  nullWords: string[];
}

export interface FileReading {
  path: string;
  /** `gzip`, or `zip` for a member of an archive, whose path is then `archive.zip/member.csv`. */
  packing: "none" | "gzip" | "zip";
  dialect: Dialect;
  /** In the file's order. Empty for an empty file. */
  columns: FileColumnReading[];
  /** Rows seen so far that Floe mends and a stricter reader would not. */
  oddities: {
    blankRows: boolean;
    shortRows: boolean;
    longRows: boolean;
    bareQuotes: boolean;
    /** Some lines end in a lone CR, and others do not. */
    mixedLineEnds: boolean;
    /** Spaces in a blank row, or after a closing quote. */
    straySpaces: boolean;
  };
}

/** A click that changes a scan's options; see `applyRemedy`. */
export type ReadingChange =
  | { kind: "files"; paths: string[]; choices: FileChoices }
  | { kind: "columns"; choices: ColumnChoice[] }
  | { kind: "merge"; merges: { from: string; into: string }[] }
  | { kind: "exclude"; paths: string[] }
  | { kind: "ignoreErrors" };

export interface Remedy {
  label: string;
  change: ReadingChange;
}

/** One cause, however many files share it. */
export interface Notice {
  /** Stable while the cause lasts. */
  id: string;
  /** `warning`: the table may not be what the user expects. `info`: something was mended. */
  level: "info" | "warning";
  /** A whole sentence that names the first file, line and value. */
  message: string;
  paths: string[];
  remedies: Remedy[];
}

export interface SkippedRow {
  path: string;
  line: number;
  text: string;
}

/** All that is known of how one scan reads its files. */
export interface ScanReading {
  /** The files stacked into one table, file column included. */
  schema: Schema;
  files: FileReading[];
  /** Files that match but cannot be read at all. */
  refused: { path: string; message: string }[];
  notices: Notice[];
  /** Pairs of columns that look like one renamed. */
  likelyRenames: { from: string; into: string }[];
  /** Rows left out by `longRows: "skip"` or by `commentPrefix`: how many, and the first thousand. */
  skipped: { count: number; rows: SkippedRow[] };
}

function replaceWhere<Item>(items: Item[] | undefined, isOld: (item: Item) => boolean, added: Item[]): Item[] {
  return [...(items ?? []).filter((item) => !isOld(item)), ...added];
}

export function applyRemedy(options: ScanOptions, change: ReadingChange): ScanOptions {
  switch (change.kind) {
    case "files": {
      const before = new Map(options.files?.map(({ path, choices }) => [path, choices]));
      const paths = new Set(change.paths);
      const added = change.paths.map((path) => ({ path, choices: { ...before.get(path), ...change.choices } }));
      return { ...options, files: replaceWhere(options.files, ({ path }) => paths.has(path), added) };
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
    case "ignoreErrors":
      return { ...options, ignoreErrors: true };
  }
}
