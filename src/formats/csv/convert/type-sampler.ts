import { decodeText } from "../../../table/column";
import type { DataType } from "../../../table/types";
import type { Cells } from "../cells";
import type { LineText } from "../rows";
import { CellReader } from "../values/cell";
import { MAX_SAMPLE_BYTES, type TypeSample } from "../values/evidence";
import { type DateOrder, type DecimalMark, TEXT } from "../values/kind";

/** How to read one column of one file. */
export interface ColumnReading {
  type: DataType;
  /** Null where the column has not settled it; a cell that depends on it then does not fit. */
  mark: DecimalMark | null;
  order: DateOrder | null;
  dateFormat: string | null;
  /** The user chose the type, so a cell that does not fit is a fault and not a reason to widen. */
  isChosen: boolean;
  /** Such a cell becomes null instead. */
  ignoresErrors: boolean;
  /** Text for now, but later cells may yet give it a type. */
  isOpen: boolean;
  nullValues: string[];
  knowsNullWords: boolean;
}

/** What converting a column has shown. */
export interface ColumnFindings {
  evidence: TypeSample[];
  parseErrors: number;
  firstParseError: LineText | null;
  /** The first cell that is not UTF-8. */
  badBytes: LineText | null;
}

function lineText({ bytes, starts, ends, lines }: Cells, row: number): LineText {
  return {
    line: lines[row],
    text: decodeText(bytes, starts[row], Math.min(ends[row], starts[row] + MAX_SAMPLE_BYTES)),
  };
}

/** Reads the cells that a fast path passes over, and keeps the first of each kind. */
export class TypeSampler {
  readonly findings: ColumnFindings = { evidence: [], parseErrors: 0, firstParseError: null, badBytes: null };
  readonly cell: CellReader;
  private readonly kinds = new Set<number>();
  private lastKind = -1;

  constructor(knowsNullWords: boolean) {
    this.cell = new CellReader(knowsNullWords);
  }

  get hasSeenText(): boolean {
    return this.kinds.has(TEXT);
  }

  see(cells: Cells, row: number): number {
    const kind = this.cell.read(cells.bytes, cells.starts[row], cells.ends[row]);
    if (kind !== this.lastKind && !this.kinds.has(kind)) {
      this.kinds.add(kind);
      this.findings.evidence.push({ kind, ...lineText(cells, row) });
    }
    return (this.lastKind = kind);
  }

  /** Sees cells until one is text, after which no other could change the column's type. */
  sample(cells: Cells): void {
    for (let row = 0; row < cells.count && !this.hasSeenText; row++) {
      if (cells.ends[row] > cells.starts[row]) this.see(cells, row);
    }
  }

  parseError(cells: Cells, row: number): void {
    this.findings.parseErrors++;
    this.findings.firstParseError ??= lineText(cells, row);
  }

  badBytes(cells: Cells, row: number): void {
    this.findings.badBytes ??= lineText(cells, row);
  }
}
