import { type Column, entryCount, isValid, type Strings, type TextColumn, type WideColumn } from "../../table/column";
import { KeyTable } from "./key-table";
import { floatWords, NULL_WORD, WIDE_WORD } from "./words";

const UNSEEN = -2;

/** Numbers the values of one key column. */
class ColumnCoder {
  readonly table = new KeyTable();
  private wideTable: KeyTable | null = null;
  /** The ids of a dictionary's entries, so that each is hashed once. */
  private dictionary: Strings | null = null;
  private entryIds = new Int32Array(0);

  assign(column: Column): Int32Array {
    const ids = new Int32Array(column.length);
    if (column.layout === "text") {
      if (column.codes === null) this.assignPlain(column, ids);
      else this.assignCoded(column, column.codes, ids);
      return ids;
    }
    const words = floatWords(column);
    if (column.layout === "wide") this.nameWideValues(column, words);
    const { table } = this;
    for (let row = 0; row < ids.length; row++) ids[row] = table.idOfPair(words[2 * row], words[2 * row + 1]);
    return ids;
  }

  private assignPlain({ strings: { offsets, bytes }, validity }: TextColumn, ids: Int32Array): void {
    const { table } = this;
    for (let row = 0; row < ids.length; row++) {
      const isNull = validity !== null && ((validity[row >> 3] >> (row & 7)) & 1) === 0;
      ids[row] = isNull ? table.idOfPair(0, NULL_WORD) : table.idOfText(bytes, offsets[row], offsets[row + 1]);
    }
  }

  private assignCoded({ strings, validity }: TextColumn, codes: Int32Array, ids: Int32Array): void {
    if (strings !== this.dictionary) {
      this.dictionary = strings;
      this.entryIds = new Int32Array(entryCount(strings)).fill(UNSEEN);
    }
    const { table, entryIds } = this;
    const { offsets, bytes } = strings;
    for (let row = 0; row < ids.length; row++) {
      if (validity !== null && ((validity[row >> 3] >> (row & 7)) & 1) === 0) {
        ids[row] = table.idOfPair(0, NULL_WORD);
        continue;
      }
      const code = codes[row];
      if (entryIds[code] === UNSEEN) entryIds[code] = table.idOfText(bytes, offsets[code], offsets[code + 1]);
      ids[row] = entryIds[code];
    }
  }

  /** A value that no float holds exactly is first numbered in a table of its own. */
  private nameWideValues(column: WideColumn, words: Int32Array): void {
    const table = (this.wideTable ??= new KeyTable());
    table.frozen = this.table.frozen;
    const { values } = column;
    const halves = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
    for (let row = 0; row < column.length; row++) {
      if (!isValid(column, row) || Number.isSafeInteger(Number(values[row]))) continue;
      words[2 * row] = table.idOfPair(halves[2 * row], halves[2 * row + 1]);
      words[2 * row + 1] = WIDE_WORD;
    }
  }
}

/** Numbers the different rows of some key columns in first-seen order, over any number of batches. Null is a value. */
export class Grouper {
  private readonly coders: ColumnCoder[] = [];
  /** The table at `i` numbers the pairs of an id from the columns up to `i` and an id from the next one. */
  private readonly pairs: KeyTable[] = [];
  private readonly expectedKeys: number;

  constructor(expectedKeys = 0) {
    this.expectedKeys = expectedKeys;
  }

  get count(): number {
    return (this.pairs.at(-1) ?? this.coders.at(0)?.table)?.count ?? 1;
  }

  /** From now on a row that has not been seen gets -1. */
  freeze(): void {
    for (const table of [...this.coders.map((coder) => coder.table), ...this.pairs]) table.frozen = true;
  }

  /** With no columns, all rows are one group. */
  assign(columns: Column[], length: number): Int32Array {
    if (columns.length === 0) return new Int32Array(length);
    if (this.coders.length === 0) {
      for (const _ of columns) this.coders.push(new ColumnCoder());
      for (const _ of columns.slice(1)) this.pairs.push(new KeyTable());
      (this.pairs.at(-1) ?? this.coders[0].table).reserve(this.expectedKeys);
    }
    const ids = this.coders[0].assign(columns[0]);
    this.pairs.forEach((table, index) => {
      const next = this.coders[index + 1].assign(columns[index + 1]);
      for (let row = 0; row < length; row++) ids[row] = table.idOfPair(ids[row], next[row]);
    });
    return ids;
  }
}
