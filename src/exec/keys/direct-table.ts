import { type Allocator, prefaulted } from "../../table/allocator";
import { type CodeRange, OTHER } from "./coders";

/** Every code of a column has a digit: first those of its range, then the others. */
function digitCount({ span, others }: CodeRange): number {
  return Math.max(1, span + others);
}

export function slotCount(ranges: CodeRange[]): number {
  return ranges.reduce((size, range) => size * digitCount(range), 1);
}

// Each loop below appends one column's digit to the slot number that the columns before it have made.

function addDigits(slots: Int32Array, codes: Int32Array, radix: number, least: number, span: number): void {
  for (let row = 0; row < slots.length; row++) {
    const code = codes[row];
    slots[row] = (Math.imul(slots[row], radix) + (code >= OTHER ? code - OTHER + span : code - least)) | 0;
  }
}

/** For codes that may lie outside the range. Such a row's slot is -1. */
function addCheckedDigits(slots: Int32Array, codes: Int32Array, radix: number, least: number, span: number): void {
  for (let row = 0; row < slots.length; row++) {
    const code = codes[row];
    const digit = (code - least) | 0;
    const start = Math.imul(slots[row], radix);
    if (code >= OTHER) slots[row] = (start + code - OTHER + span) | (start >> 31);
    else slots[row] = (start + digit) | ((start | digit | (span - 1 - digit)) >> 31);
  }
}

/** Turns slots into ids, and gives the new number of ids. */
function numberSlots(table: Int32Array, slots: Int32Array, known: number): number {
  let count = known;
  for (let row = 0; row < slots.length; row++) {
    let id = table[slots[row]];
    if (id === 0) table[slots[row]] = id = ++count;
    slots[row] = id - 1;
  }
  return count;
}

/** The table's last slot is always empty, and stands for -1. */
function findSlots(table: Int32Array, slots: Int32Array): void {
  const { length } = table;
  for (let row = 0; row < slots.length; row++) slots[row] = table[slots[row] + (length & (slots[row] >> 31))] - 1;
}

/** Numbers rows of codes that lie in small ranges. It has a slot for every possible row, so nothing is hashed. */
export class DirectTable {
  count = 0;
  /** Each slot holds its id plus one. */
  private readonly table: Int32Array;

  constructor(readonly ranges: CodeRange[]) {
    this.table = prefaulted(new Int32Array(slotCount(ranges) + 1));
  }

  /** Unless it may add them, rows that it does not hold get -1. If it may, the codes must be in its ranges. */
  assign(codes: Int32Array[], mayAdd: boolean, allocator: Allocator): Int32Array {
    const [first] = this.ranges;
    const areDigits = mayAdd && first.least === 0 && first.others === 0;
    const slots = areDigits ? codes[0] : allocator.integers(codes[0].length).fill(0);
    this.ranges.forEach((range, index) => {
      if (index > 0 || !areDigits)
        (mayAdd ? addDigits : addCheckedDigits)(slots, codes[index], digitCount(range), range.least, range.span);
    });
    if (mayAdd) this.count = numberSlots(this.table, slots, this.count);
    else findSlots(this.table, slots);
    return slots;
  }

  /** For each column, the code of each id. */
  codes(): Int32Array[] {
    const { table } = this;
    const slots = new Int32Array(this.count);
    for (let slot = 0; slot < table.length; slot++) if (table[slot] !== 0) slots[table[slot] - 1] = slot;
    const columns = this.ranges.toReversed().map((range) => {
      const [radix, codes] = [digitCount(range), new Int32Array(slots.length)];
      for (let id = 0; id < slots.length; id++) {
        const digit = slots[id] % radix;
        slots[id] = (slots[id] - digit) / radix;
        codes[id] = digit < range.span ? range.least + digit : OTHER + digit - range.span;
      }
      return codes;
    });
    return columns.toReversed();
  }
}
