import type { DataType, Schema } from "../table/types";
import type { Dialect } from "./csv/options";
import type { ReadingChange } from "./options";

// What was found out about a scan's files, and what is worth telling the user.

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
