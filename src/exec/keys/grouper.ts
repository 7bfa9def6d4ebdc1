import { HEAP, type Allocator } from "../../table/allocator";
import type { Column } from "../../table/column";
import { type CodeRange, ColumnCoder } from "./coders";
import { DirectTable, slotCount } from "./direct-table";
import { TupleTable } from "./tuple-table";

/** A direct table may have this many slots for each row that it serves, within these bounds. */
const SLOTS_PER_ROW = 8;
const [FEW_SLOTS, MAX_SLOTS] = [1 << 10, 1 << 25];

function covers(held: CodeRange, { least, span, others }: CodeRange): boolean {
  return others <= held.others && (span === 0 || (least >= held.least && least + span <= held.least + held.span));
}

/** A range that has grown gets half as much again, so that a rising key is laid out only a few times. */
function withHeadroom(held: CodeRange, { least, span, others }: CodeRange): CodeRange {
  if (held.span === 0) return { least, span, others: others > held.others ? others + (others >> 1) : held.others };
  const [end, heldEnd] = [least + span, held.least + held.span];
  const start = least < held.least ? least - (span >> 1) : held.least;
  return {
    least: start,
    span: (end > heldEnd ? end + (span >> 1) : heldEnd) - start,
    others: others > held.others ? others + (others >> 1) : held.others,
  };
}

/**
 * Numbers the different rows of some key columns in first-seen order, over any number of batches. Null is a value.
 * Each column is turned into 32-bit codes, and one table numbers the rows of codes: a direct one while their ranges
 * are small, and otherwise a hash table.
 */
export class Grouper {
  private coders: ColumnCoder[] = [];
  private table: DirectTable | TupleTable | null = null;
  private rows = 0;
  private isFrozen = false;

  /** `expectedLookups` are the rows that will be looked up once it is frozen. */
  constructor(
    private readonly expectedKeys = 0,
    private readonly expectedLookups = 0,
  ) {}

  get count(): number {
    return this.table?.count ?? this.coders.at(0)?.range.span ?? 1;
  }

  /** From now on a row that has not been seen gets -1. */
  freeze(): void {
    this.isFrozen = true;
    for (const coder of this.coders) coder.freeze();
  }

  /** With no columns, all rows are one group. */
  assign(columns: Column[], length: number, allocator: Allocator = HEAP): Int32Array {
    if (columns.length === 0) return allocator.integers(length).fill(0);
    if (this.coders.length === 0) {
      const expectedKeys = columns.length === 1 ? this.expectedKeys : 0;
      this.coders = columns.map(({ type }) => new ColumnCoder(type, expectedKeys));
    }
    const codes = columns.map((column, index) => this.coders[index].encode(column, allocator));
    if (codes.length === 1 && this.coders[0].givesIds) return codes[0];
    this.rows += length;
    const table = this.isFrozen && this.table ? this.table : (this.table = this.fittingTable());
    return table.assign(codes, !this.isFrozen, allocator);
  }

  private fittingTable(): DirectTable | TupleTable {
    const { table } = this;
    const needed = this.coders.map(({ range }) => range);
    if (table instanceof DirectTable && table.ranges.every((range, at) => covers(range, needed[at]))) return table;
    const ranges =
      table instanceof DirectTable ? table.ranges.map((held, at) => withHeadroom(held, needed[at])) : needed;
    const served = Math.max(this.rows, this.expectedKeys) + this.expectedLookups;
    const limit = Math.min(MAX_SLOTS, Math.max(FEW_SLOTS, SLOTS_PER_ROW * served));
    // Going back to a direct table takes a margin, or a rising key would change tables with every batch.
    const isDense = slotCount(ranges) * (table instanceof TupleTable ? 2 : 1) <= limit;
    if (table instanceof TupleTable && !isDense) return table;
    const next = isDense
      ? new DirectTable(ranges)
      : new TupleTable(ranges.length, Math.max(this.expectedKeys, table?.count ?? 0));
    if (table) next.assign(table.codes(), true, HEAP);
    return next;
  }
}
