import type { Packing } from "../io/source";
import type { DataType, Schema } from "../table/types";
import type { ColumnSpelling, Dialect, LeftOutLines, Oddities } from "./csv/options";
import type { Merge, ReadingChange } from "./options";

// What was found out about a scan's files, and what is worth telling the user.

export interface FileColumnReading {
  /** Its name within the file: trimmed, made unique, or made up. */
  ownName: string;
  /** Its name in the scan's result, or null if it is left out. */
  name: string | null;
  /** The type that this file alone would give it; null while it has shown no value. */
  ownType: DataType | null;
  /** The type that it is read as. */
  type: DataType;
  /** It numbers the file's rows, or says when the file was made, so one row has other values in another export. */
  isOfExport?: boolean;
}

interface CommonReading<Column extends FileColumnReading> {
  path: string;
  packing: Packing;
  /** In the file's order. Empty for an empty file. */
  columns: Column[];
}

export type CsvColumnReading = FileColumnReading & ColumnSpelling;

export interface CsvFileReading extends CommonReading<CsvColumnReading> {
  format: "csv";
  dialect: Dialect;
  oddities: Oddities;
  leftOutLines: LeftOutLines | null;
  /** The file holds more than this table and its titles. */
  isOneOfSeveral: boolean;
}

export interface ArrowColumnReading extends FileColumnReading {
  /** Stored as another type than `type`, such as a narrower number, a dictionary or nanoseconds. */
  isConverted: boolean;
}

export interface ArrowFileReading extends CommonReading<ArrowColumnReading> {
  format: "ipc";
  /** In Arrow's streaming layout, which has no footer. */
  isStream: boolean;
  rowCount: number;
}

export type FileReading = CsvFileReading | ArrowFileReading;

export function csvFilesOf({ files }: Pick<ScanReading, "files">): CsvFileReading[] {
  return files.filter((file) => file.format === "csv");
}

export interface Remedy {
  label: string;
  change: ReadingChange;
}

/** One cause, however many files share it. */
export interface Notice {
  /** Stable while the cause lasts. */
  id: string;
  /** `warning`: it bears on the figures, as a doubt or as rows or values that detection left out. `info`: it does not. */
  level: "info" | "warning";
  /** A whole sentence that names the first file, line and value. */
  message: string;
  paths: string[];
  remedies: Remedy[];
  /** Set if it tells of rows that were left out, which the scan's `skipped` then lists under this reason. */
  skipped?: SkipReason;
}

export const SKIP_REASONS = [
  "comment",
  "longRow",
  "title",
  "labels",
  "total",
  "balance",
  "header",
  "note",
  "table",
  "repeat",
] as const;
export type SkipReason = (typeof SKIP_REASONS)[number];

export interface SkippedRow {
  reason: SkipReason;
  path: string;
  /** For a repeat, its number among the file's rows, since those are compared by their values. */
  line: number;
  text: string;
}

export const MAX_LISTED_ROWS = 1000;

/** Rows that are left out: how many, and the first `MAX_LISTED_ROWS` for each reason. */
export interface SkippedRows {
  count: number;
  counts: Partial<Record<SkipReason, number>>;
  rows: SkippedRow[];
}

/** Two columns that look like one renamed. A sure pair's names differ only in spelling or by an abbreviation. */
export interface LikelyRename extends Merge {
  isSure: boolean;
}

/** A column that is merged into itself keeps its name, and is not offered again. */
export function keepingApart(renames: LikelyRename[]): Merge[] {
  return renames.map(({ from }) => ({ from, into: from }));
}

export function sureMerges(renames: LikelyRename[]): Merge[] {
  return renames.filter(({ isSure }) => isSure).map(({ from, into }) => ({ from, into }));
}

/** What one of a scan's sources turned out to mean. */
export interface ResolvedSource {
  /** The name or glob that found the files, with any `~`, backslashes or folder spelled out. */
  pattern: string;
  isFolder: boolean;
  /** Its `**` went through a link to a folder. */
  followsLinks: boolean;
}

/** All that is known of how one scan reads its files. */
export interface ScanReading {
  /** The files stacked into one table, file column included. */
  schema: Schema;
  sources: ResolvedSource[];
  files: FileReading[];
  /** Files that match but cannot be read at all. */
  refused: { path: string; message: string }[];
  /** Paths that match and are left unread on purpose: the output, a second way into a folder, a folder's empty files. */
  passedOver?: string[];
  notices: Notice[];
  likelyRenames: LikelyRename[];
  skipped: SkippedRows;
}
