import type { TypeName } from "../table/types";
import type { FileChoices } from "./csv/options";

// What a user chooses about how a scan reads its files. Documents store it as it is.

export interface ColumnChoice {
  name: string;
  type?: TypeName;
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

/** A click that changes a scan's options; see `applyRemedy`. */
export type ReadingChange =
  | { kind: "files"; paths: string[]; choices: FileChoices }
  | { kind: "columns"; choices: ColumnChoice[] }
  | { kind: "merge"; merges: { from: string; into: string }[] }
  | { kind: "exclude"; paths: string[] }
  | { kind: "ignoreErrors" };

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
