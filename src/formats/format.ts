import type { OpenedFile } from "../io/head";
import type { ByteSource, Opener } from "../io/source";
import type { Column } from "../table/column";
import type { DataType } from "../table/types";
import type { ScanOptions } from "./options";
import type { FileReading, Notice, Remedy, SkippedRows } from "./reading";
import type { Sketch } from "./schema/sketch";

/**
 * A file format. The runtime reads files through this interface alone.
 *
 * `detect`, `inspect` and `readSplit` touch bytes, and run in the workers. The rest runs in the coordinator.
 */
export interface Format<Own extends FormatTypes = FormatTypes> {
  /** As in "data.bin is not …". */
  title: string;
  /** Whether a file that starts with these bytes is of this format. */
  detect(head: Uint8Array): boolean;
  /** The options that bear on how one file is inspected. Equal requests share one inspection. */
  requestFor(path: string, options: ScanOptions): Own["request"];
  /** Reads as little as it takes to learn the file's columns. Throws `UnreadableFile`. */
  inspect(file: OpenedFile, request: Own["request"]): Promise<Own["profile"]>;
  metadataOf(file: NamedSource, request: Own["request"], profile: Own["profile"]): Own["metadata"];
  /** Decides a column's type, and how each file's values are read into it. */
  resolveColumn(
    column: MatchedColumn<Own["metadata"]>,
    options: ScanOptions,
    isPerFile: boolean,
  ): ResolvedColumn<Own["member"]>;
  /** The wording of notices is loaded on demand, since neither a warm-up nor a preview shows any. */
  loadNotices(): Promise<NoticeFinder<Own>>;
  /** Throws `UnreadableFile`. */
  readSplit(open: Opener, source: ByteSource, task: SplitTask<Own>, sink: ChunkSink): Promise<SplitResult<Own>>;
}

export interface NoticeFinder<Own extends FormatTypes = FormatTypes> {
  /** What the user should know about how these files were read. */
  find(
    files: Own["metadata"][],
    columns: ResolvedColumn<Own["member"]>[],
    options: ScanOptions,
    isPerFile: boolean,
  ): Notice[];
}

/** A format's own types. The first six are plain data that the runtime carries between threads and never looks into. */
export interface FormatTypes {
  request: unknown;
  /** What `inspect` found. */
  profile: unknown;
  /** What a worker must know of a file to read a split of it. */
  layout: unknown;
  /** How to read one column of one file. */
  reading: unknown;
  /** What reading a split showed, of the file and of each column. */
  splitFacts: unknown;
  columnFacts: unknown;
  metadata: FileMetadata;
  member: ResolvedMember;
}

export interface NamedSource {
  path: string;
  source: ByteSource;
}

export interface FileColumn {
  name: string;
  /** False for a column that has shown neither a name nor a value, and is left out of the table. */
  isUsed: boolean;
}

/** What is known of one file under one request. Reading the file may add to it. */
export interface FileMetadata<Own extends FormatTypes = FormatTypes> {
  readonly path: string;
  readonly columns: readonly FileColumn[];
  readonly layout: Own["layout"];
  /** Null until it is known, which for text takes a read of the whole file. */
  readonly rowCount: number | null;
  /** Rises whenever something is learned that could change the scan's schema or notices. */
  readonly version: number;
  /** A fault that stops every read of the file, once one has been met. */
  readonly fault: FileFault | null;
  /** Set when the rows contradict the inspection. The runtime then inspects the file again with this request. */
  readonly nextRequest: Own["request"] | null;
  /** The whole file, cut into at most `count` splits and at least one. */
  splits(count: number): PlannedSplit[];
  /** The file's first rows. */
  previewSplit(): PlannedSplit;
  /** Starts a pass over the file, whose columns the table uses as `members` say. */
  startScan(members: NamedMember<Own["member"]>[], options: ScanOptions): FileScan<Own>;
  describe(members: NamedMember<Own["member"]>[]): FileReading;
  skippedRows(): SkippedRows;
}

/** One pass over a file. It is given the splits' results in order, and passes on to the metadata what they show. */
export interface FileScan<Own extends FormatTypes = FormatTypes> {
  /** Where the first split starts. */
  readonly start: number;
  /** The columns that a task should examine without keeping their values: all, or those that later cells may yet change. */
  columnsToSample(all: boolean): ColumnRequest<Own>[];
  /** False if the rest of the file cannot be read. */
  add(result: SplitResult<Own>): boolean;
  /** Says that the whole file has been added. */
  complete(): void;
  /** The first fault in what has been added. */
  check(): FileFault | null;
}

/** Why a file cannot be read on, and the ways past it. */
export interface FileFault {
  message: string;
  path: string;
  line?: number;
  remedies: Remedy[];
}

/** One file's part of a table's column: its column number `index`. */
export interface Member<Metadata extends FileMetadata = FileMetadata> {
  file: Metadata;
  index: number;
}

export interface MatchedColumn<Metadata extends FileMetadata = FileMetadata> {
  name: string;
  members: Member<Metadata>[];
}

export interface ResolvedMember extends Member {
  /** The type that this file alone would give it; null while it has shown no value. */
  ownType: DataType | null;
  /** The type that it is read as. Per file, that may be narrower than the column's. */
  type: DataType;
  /** What its numbers were written with, such as `$`, if that was always the same. */
  unit?: string;
  reading: unknown;
  /** The part of `reading` that bears on the values. A query runs again when it changes. */
  readingKey: unknown;
}

export interface ResolvedColumn<Own extends ResolvedMember = ResolvedMember> {
  name: string;
  type: DataType;
  members: Own[];
  /** A second column that is read from the same cells, and follows this one in the table. */
  derived?: ResolvedColumn<Own>;
}

export interface NamedMember<Own extends ResolvedMember = ResolvedMember> {
  /** The column's name in the table. */
  name: string;
  member: Own;
}

/** The part of a file from `start` up to `end`, in the format's own unit, such as bytes or rows. */
export interface Split {
  start: number;
  end: number;
  /** False if `start` may be inside a row. The reader then guesses where the next begins, and the runtime checks it. */
  isExact: boolean;
}

export interface PlannedSplit extends Split {
  /** About how much of the stored file it covers. */
  bytes: number;
}

export interface ColumnRequest<Own extends FormatTypes = FormatTypes> {
  index: number;
  reading: Own["reading"];
  /** False asks only for the column's facts. */
  wantsValues: boolean;
}

export interface SplitTask<Own extends FormatTypes = FormatTypes> {
  layout: Own["layout"];
  split: Split;
  columns: ColumnRequest<Own>[];
  maxRows: number;
  /** Asks for the result's `sketch`. */
  wantsSketch?: boolean;
  /** Overrides how much is read at once. No answer depends on it. */
  chunkBytes?: number;
}

/** A run of `length` rows. A split is cut into the same chunks every time, and a new one can start at any `end`. */
export interface Chunk {
  end: number;
  length: number;
}

export interface ChunkSink {
  /** `columns` follow the task's, with null where no values were wanted. */
  push(chunk: Chunk, columns: (Column | null)[], hasErrors: boolean): void;
  /** Called between chunks. False stops the read. */
  goOn(): Promise<boolean>;
}

export interface ColumnResult<Own extends FormatTypes = FormatTypes> {
  index: number;
  facts: Own["columnFacts"];
  /** Some value did not fit, so the query will fail or run again with a wider type. */
  hasErrors: boolean;
}

export interface SplitResult<Own extends FormatTypes = FormatTypes> {
  /** Where the first row was taken to start. It is right if the split before ends there. */
  start: number;
  end: number;
  rows: number;
  /** How much was decoded, after any unpacking. */
  bytes: number;
  /** False if the read was stopped early. */
  isWhole: boolean;
  /** Spent decoding, not waiting for bytes. */
  ms: number;
  facts: Own["splitFacts"];
  /** Of its rows, whole. A format leaves it out where it would have to read more than the task does. */
  sketch?: Sketch;
  /** In the task's order. */
  columns: ColumnResult<Own>[];
}
