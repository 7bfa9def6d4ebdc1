import { decodeText } from "../../../table/column";
import type { EpochName } from "../../../table/epochs";
import type { DataType } from "../../../table/types";
import type { Cells } from "../cells";
import { kernel } from "../kernel/kernel";
import type { Rules, Region } from "../options";
import type { LineText } from "../rows";
import { CellReader } from "../values/cell";
import { MAX_SAMPLE_BYTES, sampleKey, type TypeSample } from "../values/evidence";
import type { Form } from "../values/form";
import { ANY_DATE, type DateOrder, type DecimalMark, EVERY_READING, NULL_WORD, type Side, TEXT } from "../values/kind";

/** What few columns need. */
export interface ValueReading {
  /** A point and a comma both mark decimals. */
  eitherMark?: boolean;
  negativeSide?: Side;
  /** Which part of a cell such as `5.1 p` or `€5` this column is. */
  split?: "number" | "tag";
  unwraps?: boolean;
  trims?: boolean;
  /** It may hold both `3.1` and `3.10`. */
  watchesTwins?: boolean;
}

/** How to read dates whose spelling is detected. */
export interface DateReading {
  latestYear?: number;
  /** Offsets and zones are dropped, and not applied. */
  keepsClock?: boolean;
  region?: Region | null;
  epoch?: EpochName;
}

/** How to read one column of one file. */
export interface ColumnReading extends ValueReading, DateReading {
  type: DataType;
  rules: Rules;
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

/** Most text shows itself within this many cells, and is not worth the making of templates. */
const FIRST_CELLS = 9;
const ISO_DATE_BYTES = 10;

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
  /** A cell that is no value, and does not stand for a missing one either. */
  hasSeenText = false;
  private readonly keys = new Set<number | string>();
  private readonly variants = new Map<number, Set<number | string>>();
  private lastKey: number | string = -1;

  constructor(knowsNullWords: boolean, rules: Rules = 1) {
    this.cell = new CellReader(knowsNullWords, rules);
  }

  see(cells: Cells, row: number): number {
    const kind = this.cell.read(cells.bytes, cells.starts[row], cells.ends[row]);
    const { form } = this.cell;
    this.hasSeenText ||= kind === TEXT && (form === null || form.look === "formula");
    this.keep(cells, row, kind, form);
    return kind;
  }

  noteTwin(cells: Cells, row: number, value: number): void {
    const kind = this.see(cells, row);
    this.keep(cells, row, kind, { look: "twin", kind, tag: String(value) });
  }

  /** The sample fits every reading, so that it has no say in the column's type. */
  notePadding(cells: Cells, row: number, tag: string): void {
    const kind = EVERY_READING | NULL_WORD;
    this.keep(cells, row, kind, { look: "padded", kind, tag });
  }

  /** Sees cells until one is text, after which no other could change the column's type. */
  sample(cells: Cells): void {
    if (!this.hasSeenText) this.poll(cells, () => !this.hasSeenText, Boolean);
  }

  /**
   * Sees each cell that may be of a new kind, and has `judge` say what to make of it. `take` is then given that answer
   * for this cell and for all that are like it, until it gives false.
   */
  poll<Answer>(cells: Cells, judge: (kind: number) => Answer, take: (answer: Answer) => boolean): void {
    let groups: Int32Array | undefined;
    const answers: (Answer | undefined)[] = [];
    let isDates = false;
    for (let row = 0; row < cells.count; row++) {
      if (row === FIRST_CELLS) {
        isDates = (this.cell.kind & EVERY_READING) === ANY_DATE && this.cell.end - this.cell.start === ISO_DATE_BYTES;
        groups = isDates ? kernel?.findIsoDates(cells.count) : kernel?.findTemplates(cells.count);
      }
      if (cells.ends[row] <= cells.starts[row]) continue;
      const group = groups?.[row] ?? 0;
      let answer = answers[group];
      if (answer === undefined) {
        answer = judge(this.see(cells, row));
        if (group > 0 && (isDates || this.cell.followsTemplate)) answers[group] = answer;
      }
      if (!take(answer)) return;
    }
  }

  /** Spares a column of dates the making of a key for every cell. */
  private isNewVariant(kind: number, variant: number | string): boolean {
    const seen = this.variants.get(kind) ?? new Set();
    if (seen.has(variant)) return false;
    this.variants.set(kind, seen.add(variant));
    return true;
  }

  private keep(cells: Cells, row: number, kind: number, form: Form | null): void {
    if (form?.variant !== undefined && !this.isNewVariant(form.kind, form.variant)) return;
    const key = sampleKey(kind, form);
    if (key !== this.lastKey && !this.keys.has(key)) {
      this.keys.add(key);
      this.findings.evidence.push({ kind, ...lineText(cells, row), ...(form && { form }) });
    }
    this.lastKey = key;
  }

  parseError(cells: Cells, row: number): void {
    this.findings.parseErrors++;
    this.findings.firstParseError ??= lineText(cells, row);
  }

  badBytes(cells: Cells, row: number): void {
    this.findings.badBytes ??= lineText(cells, row);
  }
}
