import type { FileChoices } from "../options";
import type { LineText } from "../rows";
import type { Layout } from "../scan";
import type { EncodingGuess } from "./encoding";
import type { ColumnSample } from "./types";
import type { Unsplit } from "./unsplit";

/** The choices that bear on one file. */
export interface SniffRequest {
  choices: FileChoices;
  /** Given, they replace the usual words for null. */
  nullValues?: string[];
  columnNullValues?: [nameKey: string, words: string[]][];
  newColumns?: string[];
  rowLimit?: number;
  hints?: SniffHints;
}

/** What a scan found further into the file than the sniffer had looked. */
export interface SniffHints {
  hasLateBadBytes?: boolean;
  hasBackslashQuotes?: boolean;
  width?: number;
}

export interface ColumnProfile extends ColumnSample {
  header: string | null;
  name: string;
  /** It has no name of its own, and is dropped unless it holds a value. */
  isDroppable: boolean;
  nullValues: string[];
}

/** A file as its first rows show it. Lines count from 1. */
export interface FileProfile {
  layout: Layout;
  dataLine: number;
  columns: ColumnProfile[];
  mayGroupWithPoints: boolean;
  /** The first of the lines that were taken for titles. */
  title: LineText | null;
  /** The first row, if it was taken for data. */
  headless: LineText | null;
  /** The header, if it was detected and could be data. */
  doubtfulHeader: LineText | null;
  /** A row near the top that says what the header says. */
  repeatedHeader: LineText | null;
  /** The first two rows below the header, which may be more of it, or units. */
  firstRows: LineText[];
  /** The header, if each row has just one value more. */
  shortHeader: LineText | null;
  unsplit: Unsplit | null;
  encodingGuess: EncodingGuess | null;
  isSpacedOut: boolean;
}
