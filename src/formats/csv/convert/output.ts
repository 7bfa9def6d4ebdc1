import { type Bitmap, clearBit, fullBitmap } from "../../../table/bitmap";
import { type Column, numberColumn, type NumberType, wideColumn, wideValues } from "../../../table/column";
import { rowRange } from "../../../table/take";
import { kernel, type Reading } from "../kernel/kernel";

/** A validity bitmap that exists only once a row is null. It starts with the located cells' nulls, or gets them later. */
export class Nulls {
  validity: Bitmap | null;
  private readonly length: number;

  constructor(length: number) {
    this.length = length;
    this.validity = kernel?.validity(length) ?? null;
  }

  add(row: number): void {
    clearBit((this.validity ??= fullBitmap(this.length)), row);
  }
}

/** A numeric column being filled. It takes the wide layout if any value needs it. */
export class NumberOutput extends Nulls {
  /** The rows still to be read: unusual spellings, and the first of each kind, which the type sampler must see. */
  readonly odd: Int32Array;
  readonly values: Float64Array;
  private readonly large = new Map<number, bigint>();

  constructor(length: number, read?: Reading<Float64Array>) {
    super(length);
    this.values = read?.values ?? new Float64Array(length);
    this.odd = read?.odd ?? rowRange(0, length);
  }

  set(row: number, value: number | bigint): void {
    if (typeof value === "bigint") this.large.set(row, value);
    else this.values[row] = value;
  }

  setNull(row: number): void {
    this.values[row] = 0;
    this.add(row);
  }

  finish(type: NumberType): Column {
    const column = numberColumn(type, this.values, this.validity);
    if (this.large.size === 0) return column;
    const wide = wideValues(column);
    for (const [row, value] of this.large) wide[row] = value;
    return wideColumn(type, wide, this.validity);
  }
}
