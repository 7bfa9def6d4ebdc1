import { HEAP, type Allocator } from "../../table/allocator";
import type { Column } from "../../table/column";
import { ColumnCoder, PairCoder } from "./coders";

/** Numbers the different rows of some key columns in first-seen order, over any number of batches. Null is a value. */
export class Grouper {
  private readonly coders: ColumnCoder[] = [];
  /** The one at `i` numbers the pairs of an id from the columns up to `i` and an id from the next one. */
  private readonly pairs: PairCoder[] = [];

  constructor(private readonly expectedKeys = 0) {}

  get count(): number {
    return (this.pairs.at(-1) ?? this.coders.at(0))?.table.count ?? 1;
  }

  /** From now on a row that has not been seen gets -1. */
  freeze(): void {
    for (const { table } of [...this.coders, ...this.pairs]) table.frozen = true;
  }

  /** With no columns, all rows are one group. */
  assign(columns: Column[], length: number, allocator: Allocator = HEAP): Int32Array {
    if (columns.length === 0) return allocator.integers(length).fill(0);
    if (this.coders.length === 0) {
      for (const _ of columns) this.coders.push(new ColumnCoder());
      for (const _ of columns.slice(1)) this.pairs.push(new PairCoder());
      (this.pairs.at(-1) ?? this.coders[0]).table.reserve(this.expectedKeys);
    }
    const ids = this.coders[0].assign(columns[0], allocator);
    this.pairs.forEach((pair, index) => {
      const [before, next] = [this.pairs[index - 1] ?? this.coders[0], this.coders[index + 1]];
      const nextIds = next.assign(columns[index + 1], allocator);
      pair.assign(ids, before.table.count, nextIds, next.table.count);
    });
    return ids;
  }
}
