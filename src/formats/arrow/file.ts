import { type ByteSource, packingOf, storedSize } from "../../io/source";
import { type DataType, STRING } from "../../table/types";
import type {
  FileColumn,
  FileFault,
  FileMetadata,
  FileScan,
  NamedMember,
  NamedSource,
  PlannedSplit,
  ResolvedMember,
} from "../format";
import type { ArrowFileReading, SkippedRows } from "../reading";
import { uniqueNames } from "../schema/names";
import { quoted } from "../wording";
import type { Losses } from "./decode-numbers";
import { type ArrowLayout, encodingsIn, isConverted, typeOfStored } from "./layout";

export interface ArrowMember extends ResolvedMember {
  file: ArrowFile;
  ownType: DataType;
}

export interface ArrowTypes {
  request: null;
  profile: ArrowLayout;
  layout: ArrowLayout;
  /** The type to read it as. */
  reading: DataType;
  splitFacts: null;
  columnFacts: Losses;
  metadata: ArrowFile;
  member: ArrowMember;
}

const PREVIEW_ROWS = 2000;

/** An Arrow IPC file. It states its types and its number of rows, so reading it changes neither. */
export class ArrowFile implements FileMetadata<ArrowTypes> {
  readonly path: string;
  readonly layout: ArrowLayout;
  readonly columns: FileColumn[];
  readonly rowCount: number;
  readonly fault = null;
  readonly nextRequest = null;
  /** The columns in which nanoseconds have been cut off. */
  readonly truncated = new Set<number>();
  private readonly source: ByteSource;

  constructor({ path, source }: NamedSource, layout: ArrowLayout) {
    const given = layout.fields.map(({ name }) => name);
    const names = new Set(given).size === given.length ? given : uniqueNames(given);
    this.path = path;
    this.source = source;
    this.layout = layout;
    this.columns = layout.fields.map(({ stored }, index) => ({
      name: names[index],
      isUsed: typeOfStored(stored) !== null,
    }));
    this.rowCount = layout.batches.reduce((sum, { rows }) => sum + rows, 0);
  }

  get version(): number {
    return this.truncated.size;
  }

  /** Splits are ranges of rows, cut between batches. A packed file is unpacked whole, so it is not cut. */
  splits(wanted: number): PlannedSplit[] {
    const share = this.rowCount / (packingOf(this.source, this.layout.isGzip) === "none" ? wanted : 1);
    const cuts = [0];
    let end = 0;
    for (const { rows } of this.layout.batches.slice(0, -1)) {
      end += rows;
      if (end >= cuts.length * share) cuts.push(end);
    }
    return cuts.map((start, index) => this.split(start, cuts[index + 1] ?? this.rowCount));
  }

  previewSplit(): PlannedSplit {
    return this.split(0, Math.min(PREVIEW_ROWS, this.rowCount));
  }

  startScan(): FileScan<ArrowTypes> {
    let fault: FileFault | null = null;
    return {
      start: 0,
      columnsToSample: () => [],
      add: ({ columns }) => {
        for (const { index, facts } of columns) {
          if (facts.hasLostDigits) this.truncated.add(index);
          if (facts.outOfRange !== null) fault ??= this.rangeFault(index, facts.outOfRange);
        }
        return fault === null;
      },
      complete: () => undefined,
      check: () => fault,
    };
  }

  describe(members: NamedMember<ArrowMember>[]): ArrowFileReading {
    const { path, layout, rowCount } = this;
    const byIndex = new Map(members.map((named) => [named.member.index, named]));
    const columns = layout.fields.map(({ stored }, index) => {
      const { name = null, member } = byIndex.get(index) ?? {};
      return {
        ownName: this.columns[index].name,
        name,
        ownType: member?.ownType ?? null,
        type: member?.type ?? STRING,
        isConverted: encodingsIn(stored).some(isConverted),
      };
    });
    return {
      format: "ipc",
      path,
      packing: packingOf(this.source, layout.isGzip),
      columns,
      isStream: layout.isStream,
      rowCount,
    };
  }

  skippedRows(): SkippedRows {
    return { count: 0, counts: {}, rows: [] };
  }

  private rangeFault(index: number, value: string): FileFault {
    const { path } = this;
    return {
      path,
      message: `${path}: column ${quoted(this.columns[index].name)} holds ${value}, which is outside the range of its type in Floe.`,
      remedies: [{ label: "Leave this file out", change: { kind: "exclude", paths: [path] } }],
    };
  }

  private split(start: number, end: number): PlannedSplit {
    return { start, end, isExact: true, bytes: storedSize(this.source) * ((end - start) / this.rowCount || 0) };
  }
}
