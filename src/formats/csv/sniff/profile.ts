import type { SkipReason } from "../../reading";
import type { FileChoices } from "../options";
import type { LineText } from "../rows";
import type { Layout } from "../scan";
import type { ScreenPolicy, SummedColumn, SuspectKind } from "../screen/suspects";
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
  /** The whole file is to be searched for tables. */
  mayHoldTables?: boolean;
  screen?: ScreenPolicy;
}

export interface ColumnProfile extends ColumnSample {
  header: string | null;
  name: string;
  /** It has no name of its own, and is dropped unless it holds a value. */
  isDroppable: boolean;
  nullValues: string[];
}

export interface FoundTables {
  count: number;
  /** The first of them, each by its header. */
  listed: (LineText & { rows: number })[];
  /** The place among them of the one to read, and its first line. */
  chosen: number;
  line: number;
  /** False under the first rules, which read the file as if it held one. */
  isApplied: boolean;
}

/** Lines that no scan reaches: how many, and the first of them. */
export interface PassedOver {
  reason: SkipReason;
  count: number;
  rows: LineText[];
}

/** The columns' names under each choice about the header that a notice may offer. */
export type OtherNames = Partial<Record<"headed" | "joined" | "numbered", string[]>>;

/** A file as its first rows show it. Lines count from 1. */
export interface FileProfile {
  layout: Layout;
  dataLine: number;
  columns: ColumnProfile[];
  otherNames: OtherNames;
  mayGroupWithPoints: boolean;
  /** The first of the lines that were taken for titles. */
  title: LineText | null;
  /** The first row, if it was taken for data. */
  headless: LineText | null;
  /** The header, if it was detected and could be data. */
  doubtfulHeader: LineText | null;
  labelRows: { rows: LineText[]; isMisfit: boolean } | null;
  /** Set if a search for tables has overruled the first rows, or under the first rules would. */
  tables: FoundTables | null;
  /** Where the table ends, if another follows, and how many lines the file has. */
  cutOff: { line: number; lineCount: number } | null;
  passedOver: PassedOver[];
  /** What it takes to plan another pass. A small file can afford one for the slightest doubt. */
  screening: { summable: SummedColumn[]; ordinaryKinds: SuspectKind[]; isSmall: boolean; startsWithGroup: boolean };
  hasQuotedLines: boolean;
  /** The header, or else the first row, takes more than one line. */
  hasBrokenFirstRow: boolean;
  /** Every field is in quotes, and some text is `""`. */
  hasQuotedEmpty: boolean;
  /** The header, if each row has just one value more. */
  shortHeader: LineText | null;
  unsplit: Unsplit | null;
  encodingGuess: EncodingGuess | null;
  isSpacedOut: boolean;
}
