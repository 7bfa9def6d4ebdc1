import type { CsvFileReading, ScanReading } from "../../../formats/reading";
import type { ScanStep } from "../../../plan/step";
import { needsOwnSplitter, type ScanConfig } from "../../polars/scan-configs";
import { isGlob } from "../../vocabulary";
import type { Names } from "../names";
import type { Sql } from "../syntax";

export interface Scan {
  step: ScanStep;
  reading: Omit<ScanReading, "files"> & { files: CsvFileReading[] };
}

/** Files that are read alike. */
export interface Read {
  scan: Scan;
  config: ScanConfig;
  /** Whether the query needs each row's file. */
  needsFile: boolean;
  /** Whether the query needs the order of the rows. */
  needsOrder: boolean;
  /** Whether these are all the files of the table, so that their order is its order. */
  isAlone: boolean;
}

/** Rows of text. If the read needs it, `from` has the column `_file`. */
export interface Cells {
  from: string;
  /** One for each column of the config. */
  cells: Sql[];
  /** An expression that increases with the order of the files and their rows. */
  row: Sql;
  conditions: Sql[];
}

/** How a target engine reads files. */
export interface Reader {
  /** Whether a read's rows come in the files' order by themselves. */
  keepsOrder(config: ScanConfig): boolean;
  /** The fewest reads that cover these files. */
  configs(scan: Scan, files: CsvFileReading[]): ScanConfig[];
  /** Whether the engine's own CSV reader splits these files as Floe does. */
  canSplit(config: ScanConfig): boolean;
  cells(read: Read): Cells;
  /** A table of whole files, with `_file`, `_rank` and `_text`. */
  texts(read: Read): string;
  /** A statement that gives `_file` and `_rank`. */
  list(scan: Scan, paths: string[]): string;
}

/** A row's place is its file's rank times this, plus its place in the file. */
export const ROWS_A_FILE = 2 ** 40;

/** Layouts that neither engine's CSV reader takes as Floe does. */
export function isIrregular(file: Omit<CsvFileReading, "path">): boolean {
  const { dialect, oddities } = file;
  return (
    needsOwnSplitter(file) ||
    dialect.skipLines > 0 ||
    dialect.commentPrefix !== null ||
    oddities.longRows ||
    file.leftOutLines !== null
  );
}

/** Floe has not seen the rows past a limit, and their layout must not stop an engine that reads on. */
export function hasRowLimit({ step }: Scan): boolean {
  return step.options.rowLimit !== undefined;
}

/** The note for a scan whose files an export cannot find by their globs. */
export function listedByName({ step, reading }: Scan): string[] {
  const paths = new Set(reading.files.map(({ path }) => path));
  const isOpenEnded = reading.sources.some(({ pattern }) => isGlob(pattern) && !paths.has(pattern));
  return isOpenEnded
    ? [`The files of ${step.sources.join(", ")} are listed by name, so others that come to match are not read.`]
    : [];
}

/** Whether a reader can go by the header's own names. */
export function hasPlainHeader({ columns }: ScanConfig, names: Names): boolean {
  return columns.every(({ header, name }) => name !== null && header === names.spelling(name));
}

/** Names for a file's columns that are unique even where one is dropped. */
export function slotNames({ columns }: ScanConfig, names: Names): string[] {
  return columns.map(({ name }, index) => (name === null ? `_unnamed${index + 1}` : names.spelling(name)));
}

/** The standard name of an encoding, whichever of its labels was given. */
export function encodingOf({ dialect: { encoding } }: Pick<ScanConfig, "dialect">): string {
  try {
    return new TextDecoder(encoding).encoding;
  } catch {
    return encoding;
  }
}
