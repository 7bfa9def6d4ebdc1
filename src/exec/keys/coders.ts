import type { Allocator } from "../../table/allocator";
import { type Bitmap, getBit, validityBits } from "../../table/bitmap";
import {
  type BooleanColumn,
  type Column,
  entryCount,
  isValid,
  type NumberColumn,
  type Strings,
  type TextColumn,
  type WideColumn,
} from "../../table/column";
import { KeyTable } from "./key-table";
import { keyColumn } from "./row-encoding";
import { floatWords, NULL_WORD, textWords, WIDE_WORD } from "./words";

const UNSEEN = -2;

// These loops copy ids from a small lookup array, starting at row `first`. They return the first row whose id is
// missing.

function copyEntryIds(known: Int32Array, codes: Int32Array, validity: Bitmap, ids: Int32Array, first: number): number {
  const nullCode = known.length - 1;
  for (let row = first; row < ids.length; row++) {
    const nullMask = ((validity[row >> 3] >> (row & 7)) & 1) - 1;
    const id = known[(codes[row] & ~nullMask) | (nullCode & nullMask)];
    if (id === UNSEEN) return row;
    ids[row] = id;
  }
  return ids.length;
}

/** A valid row's code is 2 or 3, and a null's 0. */
function copyBooleanIds(known: Int32Array, values: Bitmap, validity: Bitmap, ids: Int32Array, first: number): number {
  for (let row = first; row < ids.length; row++) {
    const id = known[((validity[row >> 3] >> (row & 7)) & 1) * (2 | ((values[row >> 3] >> (row & 7)) & 1))];
    if (id === UNSEEN) return row;
    ids[row] = id;
  }
  return ids.length;
}

function copyPairIds(known: Int32Array, shift: number, ids: Int32Array, seconds: Int32Array, first: number): number {
  for (let row = first; row < ids.length; row++) {
    const id = known[((ids[row] + 1) << shift) + seconds[row] + 1];
    if (id === UNSEEN) return row;
    ids[row] = id;
  }
  return ids.length;
}

/** Up to this many possible pairs of ids, a direct array is used as a cache in front of the hash table. */
const MAX_DIRECT_PAIRS = 1 << 16;

/** Numbers pairs of ids. */
export class PairCoder {
  readonly table = new KeyTable();
  private direct = new Int32Array(0);
  private shift = 0;

  /** Writes over `firsts`. The ids are below the given counts, or -1. */
  assign(firsts: Int32Array, firstCount: number, seconds: Int32Array, secondCount: number): void {
    const { table } = this;
    const shift = 32 - Math.clz32(secondCount);
    const size = 2 ** (32 - Math.clz32(firstCount) + shift);
    if (size > MAX_DIRECT_PAIRS || (size > this.direct.length && size > 16 * firsts.length)) {
      return this.hashAll(firsts, seconds);
    }
    if (size !== this.direct.length || shift !== this.shift)
      [this.direct, this.shift] = [new Int32Array(size).fill(UNSEEN), shift];
    const { direct } = this;
    for (let row = 0; (row = copyPairIds(direct, shift, firsts, seconds, row)) < firsts.length;) {
      direct[((firsts[row] + 1) << shift) + seconds[row] + 1] = table.idOfPair(firsts[row], seconds[row]);
    }
  }

  private hashAll(firsts: Int32Array, seconds: Int32Array): void {
    for (let row = 0; row < firsts.length; row++) firsts[row] = this.table.idOfPair(firsts[row], seconds[row]);
  }
}

/** Numbers the values of one key column. */
export class ColumnCoder {
  readonly table = new KeyTable();
  private wideTable: KeyTable | null = null;
  /** The ids of a dictionary's entries, and last of null, so that each is hashed once. */
  private dictionary: Strings | null = null;
  private entryIds = new Int32Array(0);
  private readonly booleanIds = new Int32Array(4).fill(UNSEEN);

  assign(values: Column, allocator: Allocator): Int32Array {
    const column = keyColumn(values);
    const ids = allocator.integers(column.length);
    if (column.layout === "boolean") this.assignBooleans(column, ids);
    else if (column.layout !== "text") this.assignNumbers(column, ids);
    else if (column.codes === null) this.table.assign(textWords(column, allocator), ids, column.strings);
    else this.assignCoded(column, column.codes, ids);
    return ids;
  }

  private assignNumbers(column: NumberColumn | WideColumn, ids: Int32Array): void {
    const words = floatWords(column);
    if (column.layout === "wide") this.nameWideValues(column, words);
    this.table.assign(words, ids, null);
  }

  private assignBooleans({ values, validity }: BooleanColumn, ids: Int32Array): void {
    const valid = validityBits(validity, ids.length);
    for (let row = 0; (row = copyBooleanIds(this.booleanIds, values, valid, ids, row)) < ids.length;) {
      const code = getBit(valid, row) * (2 | getBit(values, row));
      this.booleanIds[code] = this.table.idOfPair(code, 0);
    }
  }

  private assignCoded({ strings, validity }: TextColumn, codes: Int32Array, ids: Int32Array): void {
    const nullCode = entryCount(strings);
    if (strings !== this.dictionary) {
      this.dictionary = strings;
      this.entryIds = new Int32Array(nullCode + 1).fill(UNSEEN);
    }
    const { entryIds } = this;
    const valid = validityBits(validity, ids.length);
    for (let row = 0; (row = copyEntryIds(entryIds, codes, valid, ids, row)) < ids.length;) {
      const code = getBit(valid, row) === 1 ? codes[row] : nullCode;
      entryIds[code] =
        code === nullCode
          ? this.table.idOfPair(0, NULL_WORD)
          : this.table.idOfText(strings.bytes, strings.offsets[code], strings.offsets[code + 1]);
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
