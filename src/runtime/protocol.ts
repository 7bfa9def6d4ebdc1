import type { Problem } from "../plan/problem";
import type { NodeId, Query } from "../plan/query";
import type { ScanReading } from "../table/reading";
import type { Schema, Value } from "../table/types";

// What the page and the engine say to each other.

/** A file as dropped. `path` is its name, after any folders that came with it. */
export interface DroppedFile {
  path: string;
  blob: Blob;
}

export interface FileInfo {
  path: string;
  size: number;
  /** Why it cannot be read at all: a picture, a workbook, a broken archive. */
  refusal: string | null;
}

export interface AddedFiles {
  /** All that came in, archives unpacked and hidden files left out. A known path is replaced. */
  files: FileInfo[];
  /** The readable ones, put together where they have mostly the same columns. */
  groups: {
    paths: string[];
    /** For a scan: a glob that matches these and no other known file, or else their names. */
    sources: string[];
    columns: string[];
    /** A scan of the last query shown that has mostly these columns. */
    fitsScan: NodeId | null;
  }[];
}

/** What is known of a node without running it. */
export type NodeReport =
  /** Per file, `schema` has every column that any file's result has. */
  | { state: "ready"; schema: Schema; perFile: boolean; passedOver: boolean }
  | { state: "error"; problem: Problem }
  | { state: "blocked"; cause: NodeId; reason: string }
  /** Its columns come from data that is still being read. */
  | { state: "pending" };

export interface ScanReport extends ScanReading {
  /** The sources that no known file matches. */
  missing: string[];
}

export interface Analysis {
  /** The query that this describes, counted by calls to `show`. */
  revision: number;
  nodes: Record<NodeId, NodeReport>;
  scans: Record<NodeId, ScanReport>;
}

export interface ResultTable {
  /** `result`, or in per-file mode the file's path. */
  name: string;
  /** `partial`: rows from the start of the data, shown while the rest is read. */
  state: "waiting" | "partial" | "final" | "failed";
  /** Names the rows for `window`. It changes whenever they do. */
  id: number;
  schema: Schema;
  rowCount: number;
  nullCounts: number[];
  problem: Problem | null;
}

export interface RunState {
  revision: number;
  target: NodeId | null;
  /** `done` covers per-file runs in which some files failed. `failed` has a `problem`. */
  state: "idle" | "running" | "done" | "failed";
  perFile: boolean;
  tables: ResultTable[];
  problem: Problem | null;
  /** Rows that nodes give, where this run has shown it. */
  rowCounts: Record<NodeId, number>;
  seconds: number;
  workers: number;
}

export interface FileProgress {
  /** From 0 to 1. */
  read: number;
  /** Known once the file has been read to its end. */
  rows: number | null;
  problem: Problem | null;
}

/** `end`s are exclusive. */
export interface WindowRange {
  rowStart: number;
  rowEnd: number;
  columnStart: number;
  columnEnd: number;
}

/** A small result, whole. */
export interface Answer {
  name: string;
  schema: Schema;
  rows: Value[][];
  rowCount: number;
  problem: Problem | null;
}

export type EngineEvent =
  | { kind: "files"; files: FileInfo[] }
  | { kind: "analysis"; analysis: Analysis }
  | { kind: "run"; run: RunState }
  | { kind: "progress"; revision: number; changed: [path: string, progress: FileProgress][] };

/** The coordinator worker's face. */
export interface EngineApi {
  listen(listener: (event: EngineEvent) => void): void;
  addFiles(files: DroppedFile[]): Promise<AddedFiles>;
  removeFiles(paths: string[]): void;
  /** Cancels the run before, analyses the query and runs it as far as `target`. Events tell how it goes. */
  show(revision: number, query: Query, target: NodeId | null): void;
  /** Rows of a result table, or null once it has been let go. A table stays until newer rows replace it. */
  window(table: number, range: WindowRange): Value[][] | null;
  /** Runs a side query, such as a column's top values, without disturbing `show`. Null if it was cancelled. */
  ask(ticket: number, query: Query, maxRows: number): Promise<Answer[] | null>;
  cancelAsk(ticket: number): void;
  /** Reads every file of the query through, so that the types and spellings in its analysis are final. */
  survey(query: Query): Promise<Analysis>;
  /** A file's first lines, decoded and otherwise untouched. */
  rawLines(path: string, encoding: string, count: number): Promise<string[]>;
}
