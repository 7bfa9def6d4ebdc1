import { type Bitmap, clearBit, fullBitmap } from "../../table/bitmap";
import { type Column, numberColumn, type NumberType, wideColumn, wideValues } from "../../table/column";

let oddRows = new Int32Array(0);

/**
 * Room for the rows that a fast loop passes over: nulls, unusual spellings, and the first of each kind, which the witness
 * must see. Dealing with them afterwards keeps the loop small, so that it is compiled in milliseconds and only once.
 */
export function roomForOddRows(count: number): Int32Array {
  if (oddRows.length < count) oddRows = new Int32Array(count * 2);
  return oddRows;
}

/** A validity bitmap that exists only once a row is null. */
export class Nulls {
  validity: Bitmap | null = null;
  private readonly length: number;

  constructor(length: number) {
    this.length = length;
  }

  add(row: number): void {
    clearBit((this.validity ??= fullBitmap(this.length)), row);
  }
}

/** A numeric column being filled. It takes the wide layout if any value needs it. */
export class NumberOutput extends Nulls {
  readonly values: Float64Array;
  private readonly large = new Map<number, bigint>();

  constructor(length: number) {
    super(length);
    this.values = new Float64Array(length);
  }

  set(row: number, value: number | bigint): void {
    if (typeof value === "bigint") this.large.set(row, value);
    else this.values[row] = value;
  }

  finish(type: NumberType): Column {
    const column = numberColumn(type, this.values, this.validity);
    if (this.large.size === 0) return column;
    const wide = wideValues(column);
    for (const [row, value] of this.large) wide[row] = value;
    return wideColumn(type, wide, this.validity);
  }
}
