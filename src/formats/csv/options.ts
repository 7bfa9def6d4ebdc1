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

/** A file's layout with every choice made. `skipLines` covers all above the header, a `sep=` line too. */
export type Dialect = Required<Omit<FileChoices, "skipRows" | "decimalComma">> & {
  lineEnd: "lf" | "crlf" | "cr";
  hasByteOrderMark: boolean;
};
