import type { FormatName, OutputFormat } from "../formats/options";
import type { FileReading, ScanReading } from "../formats/reading";
import type { Actuals, PhysicalLine } from "../physical/describe";
import type { OneOrPerFile, Outcome } from "../plan/binding";
import type { Firing, RuleName } from "../plan/optimizer/optimize";
import type { Plan } from "../plan/plan";
import type { Problem } from "../plan/problem";
import type { NodeId, Query } from "../plan/query";
import type { NamedField, Schema, Value } from "../table/types";

// What the page and the engine say to each other.

/** A file as dropped. `path` is its name, after any folders that came with it. */
export interface DroppedFile {
  path: string;
  blob: Blob;
}

export interface FileInfo {
  path: string;
  size: number;
  format: FormatName;
  /** Why it cannot be read at all: a picture, a workbook, a broken archive. */
  refusal: string | null;
}

export interface AddedFiles {
  /** All that came in, archives unpacked and hidden files left out. A known path is replaced. */
  files: FileInfo[];
  /** The readable ones, put together where they have the same format and mostly the same columns. */
  groups: {
    format: FormatName;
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

export interface FullAnalysis extends Analysis {
  /** The plans of the query's output, as written. */
  plans: Outcome<OneOrPerFile<Plan>>;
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
  /** By column, the unit that the files gave its numbers, if any column has one. */
  units?: (string | undefined)[];
  /** Too large to hold: its rows are read from the files again as they are asked for, and so is any side query's. */
  isOnDemand: boolean;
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
  /** Its rows are a preview of files that are still being added, and no run has started on them yet. */
  isDropPreview?: boolean;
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

/** The grid asks for rows in tiles of this size. */
export const TILE_ROWS = 100;
export const TILE_COLUMNS = 32;

export function tileRange({ rowCount, schema }: ResultTable, rowStart: number, columnStart: number): WindowRange {
  return {
    rowStart,
    rowEnd: Math.min(rowStart + TILE_ROWS, rowCount),
    columnStart,
    columnEnd: Math.min(columnStart + TILE_COLUMNS, schema.length),
  };
}

/** A small result, whole. */
export interface Answer {
  name: string;
  schema: Schema;
  rows: Value[][];
  rowCount: number;
  problem: Problem | null;
}

export interface DownloadRequest {
  /** Final result tables: one, or for an archive any number. */
  tables: Pick<ResultTable, "id" | "name">[];
  format: OutputFormat;
  isArchive: boolean;
}

export interface ShowOptions {
  /** Optimizer rules to leave out. */
  disabledRules?: RuleName[];
  /** What the document remembers of scans whose files are not here. Steps after them are checked and planned, not run. */
  knownScans?: Record<NodeId, { paths: string[]; schema: NamedField[] }>;
}

export interface FileCost {
  path: string;
  rows: number;
  /** How much was decoded, after any unpacking. */
  bytes: number;
  ms: number;
  isFromCache: boolean;
}

/** Measured, never estimated. A scan's rows in are those it read, and a join's those of its left side. */
export interface NodeCost extends Actuals {
  rowsIn: number;
  bytesOut: number;
  /** Summed over the workers, without waits for the disk. */
  ms: number;
  /** It ran batch by batch in one pass with its neighbours, so its output was never held whole. */
  isFused: boolean;
  /** A build side that another file's plan ran. Its figures are there; these are all zero. */
  isShared: boolean;
  /** For a scan. */
  files: FileCost[];
}

/** One task on the timeline, in milliseconds from the start of the run. Small files overlap on a lane. */
export interface Span {
  pool: "reader" | "blocking" | "coordinator";
  lane: number;
  kind: "read" | "cache" | "merge" | "compute";
  label: string;
  start: number;
  end: number;
}

export interface InspectedPlan {
  name: string;
  written: Plan;
  /** Once it has run, this is the object that ran, which `costs` refers to. */
  optimized: Plan;
  firings: Firing[];
  /** By node of `optimized`. Empty until it has run without a fault. */
  costs: Map<Plan, NodeCost>;
  physical: PhysicalLine[];
}

export interface Inspection {
  revision: number;
  perFile: boolean;
  /** Every table of the result, with its rows once it has run. */
  parts: { name: string; rows: number | null; problem: Problem | null }[];
  /** Of the parts asked for. */
  plans: InspectedPlan[];
  spans: Span[];
}

export type EngineEvent =
  | { kind: "files"; files: FileInfo[] }
  | { kind: "analysis"; analysis: Analysis }
  | { kind: "run"; run: RunState }
  | { kind: "progress"; revision: number; changed: [path: string, progress: FileProgress][] };

/** Items of a list, from place `at` on. */
export interface Block<Item> {
  at: number;
  items: Item[];
}

type WithCount<Whole, List extends keyof Whole> = Omit<Whole, List> & Record<List, number>;

/** Events as they travel to the page: with counts in place of their long lists, which go ahead in blocks. */
export type Delta =
  | ({ kind: "fileBlock" } & Block<FileInfo>)
  | ({ kind: "tableBlock" } & Block<ResultTable>)
  | ({ kind: "readingBlock"; scan: NodeId } & Block<FileReading>)
  | { kind: "files"; count: number }
  | { kind: "analysis"; analysis: Omit<Analysis, "scans"> & { scans: Record<NodeId, WithCount<ScanReport, "files">> } }
  | { kind: "run"; run: WithCount<RunState, "tables"> }
  | Extract<EngineEvent, { kind: "progress" }>;

/** What the coordinator worker exposes. */
export interface EngineApi {
  sendDeltas(send: (delta: Delta) => void): void;
  /** First rows of the query from these files and the known ones. Nothing is added, and the current run goes on. */
  previewDrop(files: DroppedFile[], query: Query, target: NodeId): Promise<RunState | null>;
  /** Fails if files with these paths would be too many. */
  checkFileLimit(paths: string[]): void;
  /**
   * Starts to open some files of a large drop, for the `addFiles` with the same ticket to add with its own. It ends when
   * the engine is ready for more.
   */
  stageFiles(ticket: number, files: DroppedFile[]): Promise<void>;
  addFiles(files: DroppedFile[], ticket?: number): Promise<AddedFiles>;
  removeFiles(paths: string[]): void;
  /** The paths of the files that are no longer on disk as they were added. */
  changedFiles(): Promise<string[]>;
  /** Cancels the run before, analyses the query and runs it as far as `target`. Events tell how it goes. */
  show(revision: number, query: Query, target: NodeId | null, options?: ShowOptions): void;
  /** The plans of the last `show`, for the named parts or the first few. Null if its target has none. */
  inspect(parts?: string[]): Inspection | null;
  /** Rows of a result table, or null once it has been released. A table stays until newer rows replace it. */
  window(table: number, range: WindowRange): Promise<Value[][] | null>;
  /** Runs a side query, such as a column's top values, without disturbing `show`. Null if it was cancelled. */
  ask(ticket: number, query: Query, maxRows: number): Promise<Answer[] | null>;
  /** Writes tables as a file, whatever is shown meanwhile. Null if it was cancelled. */
  download(ticket: number, request: DownloadRequest, onProgress: (share: number) => void): Promise<Blob | null>;
  /** The result of a small query with one table, as a file. */
  writeResult(query: Query, format: OutputFormat): Promise<Blob>;
  /** Cancels a side query or a download. */
  cancelAsk(ticket: number): void;
  /** Reads every file of the query through, so that the types and spellings in its analysis are final. */
  analyseFully(query: Query): Promise<FullAnalysis>;
  /** A file's first lines, decoded and cut at `width` bytes. */
  rawLines(path: string, encoding: string, count: number, width?: number): Promise<string[]>;
}
