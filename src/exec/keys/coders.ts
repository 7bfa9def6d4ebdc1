import { type Bitmap, getBit } from "../../table/bitmap";
import {
  type BooleanColumn,
  type Column,
  entryCount,
  isValid,
  type Strings,
  type TextColumn,
  type WideColumn,
} from "../../table/column";
import { KeyTable } from "./key-table";
import { floatWords, LONG_WORD, NULL_WORD, packTexts, WIDE_WORD } from "./words";

const UNSEEN = -2;
/** Rows whose slots are fetched together. */
const CHUNK = 256;
const chunkWords = new Int32Array(2 * CHUNK);

/** Gives rows the ids of their entries, from `first` until a row whose entry has none yet, and says which row that is. */
function copyKnown(
  entryIds: Int32Array,
  codes: Int32Array,
  validity: Bitmap | null,
  ids: Int32Array,
  first: number,
): number {
  const nullCode = entryIds.length - 1;
  for (let row = first; row < ids.length; row++) {
    const nullMask = validity === null ? 0 : ((validity[row >> 3] >> (row & 7)) & 1) - 1;
    const id = entryIds[(codes[row] & ~nullMask) | (nullCode & nullMask)];
    if (id === UNSEEN) return row;
    ids[row] = id;
  }
  return ids.length;
}

/** While there are this few possible pairs of ids, an array of them all stands in front of the hash table. */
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
      for (let row = 0; row < firsts.length; row++) firsts[row] = table.idOfPair(firsts[row], seconds[row]);
      return;
    }
    if (size !== this.direct.length || shift !== this.shift)
      [this.direct, this.shift] = [new Int32Array(size).fill(UNSEEN), shift];
    const { direct } = this;
    for (let row = 0; row < firsts.length; row++) {
      const at = ((firsts[row] + 1) << shift) + seconds[row] + 1;
      if (direct[at] === UNSEEN) direct[at] = table.idOfPair(firsts[row], seconds[row]);
      firsts[row] = direct[at];
    }
  }
}

/** Numbers the values of one key column. */
export class ColumnCoder {
  readonly table = new KeyTable();
  private wideTable: KeyTable | null = null;
  /** The ids of a dictionary's entries, and last of null, so that each is hashed once. */
  private dictionary: Strings | null = null;
  private entryIds = new Int32Array(0);

  assign(column: Column): Int32Array {
    const ids = new Int32Array(column.length);
    if (column.layout === "boolean") this.assignBooleans(column, ids);
    else if (column.layout !== "text") this.assignNumbers(column, ids);
    else if (column.codes === null) this.assignPlain(column, ids);
    else this.assignCoded(column, column.codes, ids);
    return ids;
  }

  private assignNumbers(column: Column, ids: Int32Array): void {
    const words = floatWords(column);
    if (column.layout === "wide") this.nameWideValues(column, words);
    const { table } = this;
    for (let first = 0; first < ids.length; first += CHUNK) {
      const last = Math.min(ids.length, first + CHUNK);
      table.prefetch(words, first, last);
      for (let row = first; row < last; row++) ids[row] = table.idOfPair(words[2 * row], words[2 * row + 1]);
    }
  }

  private assignBooleans({ values, validity }: BooleanColumn, ids: Int32Array): void {
    const known = new Int32Array(3).fill(UNSEEN);
    for (let row = 0; row < ids.length; row++) {
      const isNull = validity !== null && ((validity[row >> 3] >> (row & 7)) & 1) === 0;
      const code = isNull ? 2 : (values[row >> 3] >> (row & 7)) & 1;
      if (known[code] === UNSEEN) known[code] = this.table.idOfPair(code, 0);
      ids[row] = known[code];
    }
  }

  private assignPlain({ strings, validity }: TextColumn, ids: Int32Array): void {
    const { table } = this;
    const { offsets, bytes } = strings;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    const words = chunkWords;
    for (let first = 0; first < ids.length; first += CHUNK) {
      const last = Math.min(ids.length, first + CHUNK);
      packTexts(strings, view, first, last, words);
      table.prefetch(words, 0, last - first);
      for (let row = first, at = 0; row < last; row++, at += 2) {
        if (validity !== null && ((validity[row >> 3] >> (row & 7)) & 1) === 0) ids[row] = table.idOfPair(0, NULL_WORD);
        else if (words[at + 1] === LONG_WORD) ids[row] = table.idOfText(bytes, offsets[row], offsets[row + 1]);
        else ids[row] = table.idOfPair(words[at], words[at + 1]);
      }
    }
  }

  private assignCoded({ strings, validity }: TextColumn, codes: Int32Array, ids: Int32Array): void {
    const nullCode = entryCount(strings);
    if (strings !== this.dictionary) {
      this.dictionary = strings;
      this.entryIds = new Int32Array(nullCode + 1).fill(UNSEEN);
    }
    const { entryIds } = this;
    for (let row = 0; (row = copyKnown(entryIds, codes, validity, ids, row)) < ids.length;) {
      const code = validity === null || getBit(validity, row) === 1 ? codes[row] : nullCode;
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
