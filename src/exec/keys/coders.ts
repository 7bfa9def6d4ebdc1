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
import { take, viewOf } from "../../table/take";
import type { DataType } from "../../table/types";
import { floatsOf } from "../kernels/kernel";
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

/** Codes from here up name values that were numbered in a table. Those below are integers, less the column's base. */
export const OTHER = 2 ** 30;
const MAX_OFFSET = 2 ** 28;

/** The codes that a column has had: `span` of them from `least` up, and `others` from `OTHER` up. */
export interface CodeRange {
  least: number;
  span: number;
  others: number;
}

/** Codes integers by their distance from `base`, and widens `bounds` to them. Gives how many rows got `OTHER` instead. */
function offsetIntegers(
  values: Float64Array,
  validity: Bitmap,
  base: number,
  codes: Int32Array,
  bounds: Int32Array,
): number {
  let least = bounds[0];
  let most = bounds[1];
  let others = 0;
  for (let row = 0; row < codes.length; row++) {
    const offset = values[row] - base;
    if (Math.abs(offset) < MAX_OFFSET && ((validity[row >> 3] >> (row & 7)) & 1) === 1) {
      const code = offset | 0;
      codes[row] = code;
      if (code < least) least = code;
      if (code > most) most = code;
    } else {
      codes[row] = OTHER;
      others++;
    }
  }
  bounds[0] = least;
  bounds[1] = most;
  return others;
}

function listOthers(codes: Int32Array, rows: Int32Array): Int32Array {
  for (let row = 0, at = 0; at < rows.length; row++) if (codes[row] === OTHER) rows[at++] = row;
  return rows;
}

/** Gives the values of one key column 32-bit codes, which are equal when the values are. */
export class ColumnCoder {
  /** Whether its codes count up from 0 in first-seen order. Otherwise they are integers near the first one, unhashed. */
  readonly givesIds: boolean;
  private readonly table = new KeyTable();
  private wideTable: KeyTable | null = null;
  /** The ids of a dictionary's entries, and last of null, so that each is hashed once. */
  private dictionary: Strings | null = null;
  private lastStrings: Strings | null = null;
  private entryIds = new Int32Array(0);
  private readonly booleanIds = new Int32Array(4).fill(UNSEEN);
  private base: number | null = null;
  private readonly bounds = Int32Array.of(MAX_OFFSET, -MAX_OFFSET);

  constructor({ kind }: DataType, expectedValues = 0) {
    this.givesIds = kind !== "Int64" && kind !== "Date";
    if (this.givesIds) this.table.reserve(expectedValues);
  }

  get range(): CodeRange {
    const { count } = this.table;
    if (this.givesIds) return { least: 0, span: count, others: 0 };
    const [least, most] = this.bounds;
    return least > most ? { least: 0, span: 0, others: count } : { least, span: most - least + 1, others: count };
  }

  /** From now on a value that has not been seen gets a code that no seen value has. If it gives ids, that is -1. */
  freeze(): void {
    this.table.frozen = true;
  }

  encode(values: Column, allocator: Allocator): Int32Array {
    const column = keyColumn(values);
    const codes = allocator.integers(column.length);
    if (column.layout === "boolean") this.assignBooleans(column, codes);
    else if (column.layout === "text") this.assignText(column, codes, allocator);
    else if (this.givesIds) this.assignNumbers(column, codes, allocator);
    else this.encodeIntegers(column, codes, allocator);
    return codes;
  }

  private encodeIntegers(column: NumberColumn | WideColumn, codes: Int32Array, allocator: Allocator): void {
    const values = floatsOf(column);
    // The base keeps well within 2^53, so that no value near it has been rounded.
    this.base ??= values.find((value, row) => isValid(column, row) && Math.abs(value) < 2 ** 52) ?? 0;
    const validity = validityBits(column.validity, codes.length);
    const count = offsetIntegers(values, validity, this.base, codes, this.bounds);
    if (count === 0) return;
    const rows = listOthers(codes, allocator.integers(count));
    const others = count === codes.length ? column : take(column, rows, allocator);
    const ids = allocator.integers(count);
    if (others.layout === "number" || others.layout === "wide") this.assignNumbers(others, ids, allocator);
    for (let i = 0; i < count; i++) codes[rows[i]] = OTHER + ids[i];
  }

  private assignNumbers(column: NumberColumn | WideColumn, ids: Int32Array, allocator: Allocator): void {
    const words = floatWords(column, allocator);
    if (column.layout === "wide") this.nameWideValues(column, words);
    this.table.assign(words, ids, null);
  }

  private assignText(column: TextColumn, ids: Int32Array, allocator: Allocator): void {
    const { strings, codes } = column;
    // A join's build side brings one large dictionary with every batch, so it counts as repeating when it comes again.
    const isRepeating = strings === this.lastStrings || entryCount(strings) <= ids.length / 2;
    this.lastStrings = strings;
    if (codes !== null && isRepeating) return this.assignCoded(column, codes, ids);
    this.table.assign(textWords(column, allocator), ids, column);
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
    const view = viewOf(strings.bytes);
    const valid = validityBits(validity, ids.length);
    for (let row = 0; (row = copyEntryIds(entryIds, codes, valid, ids, row)) < ids.length;) {
      const code = getBit(valid, row) === 1 ? codes[row] : nullCode;
      entryIds[code] =
        code === nullCode
          ? this.table.idOfPair(0, NULL_WORD)
          : this.table.idOfText(view, strings.offsets[code], strings.offsets[code + 1]);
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
