import { type Bitmap, validityBits } from "../../table/bitmap";
import { columnFromValues } from "../../table/build";
import { type Column, numberColumn, type NumberType } from "../../table/column";
import { constantColumn } from "../../table/constant";
import { compact } from "../../table/take";
import { FLOAT64, INT64, integerValue, isInt64, NULL } from "../../table/types";
import { bitsWhere, floatsOf, isSet, overflow, integersFrom } from "../kernels/kernel";
import type { Groups } from "../keys/groups";
import { type Accumulator, grown } from "./accumulator";

function floats(values: Float64Array, count: number): Column {
  return numberColumn(FLOAT64, grown(values, count).slice(0, count), null);
}

/** A statistic worked out in floats, as a column of the type that it has. */
export function statistic(type: NumberType, values: Float64Array, isDefined: (group: number) => boolean): Column {
  const validity = bitsWhere(values.length, isDefined);
  return type.kind === "Float64" ? numberColumn(type, values, validity) : integersFrom(type, values, validity);
}

function countRows(counts: Float64Array, ids: Int32Array): void {
  for (let row = 0; row < ids.length; row++) counts[ids[row]]++;
}

function countWhere(counts: Float64Array, ids: Int32Array, bits: Bitmap, flip: number): void {
  for (let row = 0; row < ids.length; row++) counts[ids[row]] += ((bits[row >> 3] >> (row & 7)) & 1) ^ flip;
}

/** `cells` has, for each group, its sum and then what the additions have rounded away. */
function addFloats(cells: Float64Array, ids: Int32Array, values: Float64Array, validity: Bitmap): void {
  for (let row = 0; row < ids.length; row++) {
    if (((validity[row >> 3] >> (row & 7)) & 1) === 0) continue;
    const at = 2 * ids[row];
    const value = values[row];
    const before = cells[at];
    const sum = before + value;
    const added = sum - before;
    cells[at] = sum;
    cells[at + 1] += before - (sum - added) + (value - added);
  }
}

/** Adds from row `first` on, and returns the first row at which a sum would pass 2^53. */
function addIntegers(
  sums: Float64Array,
  ids: Int32Array,
  values: Float64Array,
  validity: Bitmap,
  first: number,
): number {
  for (let row = first; row < ids.length; row++) {
    if (((validity[row >> 3] >> (row & 7)) & 1) === 0) continue;
    const sum = sums[ids[row]] + values[row];
    if (Math.abs(sum) > Number.MAX_SAFE_INTEGER) return row;
    sums[ids[row]] = sum;
  }
  return ids.length;
}

export class Count implements Accumulator {
  readonly stateWidth = 1;
  private counts: Float64Array = new Float64Array(0);

  constructor(private readonly counted: "rows" | "values" | "nulls") {}

  add({ validity }: Column, { ids, count }: Groups): void {
    const counts = (this.counts = grown(this.counts, count));
    if (this.counted !== "rows" && validity !== null)
      countWhere(counts, ids, validity, this.counted === "nulls" ? 1 : 0);
    else if (this.counted !== "nulls") countRows(counts, ids);
  }

  merge([state]: Column[], { ids, count }: Groups): void {
    const counts = (this.counts = grown(this.counts, count));
    const more = floatsOf(state);
    for (let row = 0; row < ids.length; row++) counts[ids[row]] += more[row];
  }

  state(count: number): Column[] {
    return [this.result(count)];
  }

  result(count: number): Column {
    return numberColumn(INT64, grown(this.counts, count).slice(0, count), null);
  }
}

/** A compensated sum, so that the result hardly depends on the order of its terms. */
export class FloatSum implements Accumulator {
  readonly stateWidth = 1;
  private cells: Float64Array = new Float64Array(0);

  add(column: Column, { ids, count }: Groups): void {
    this.cells = grown(this.cells, 2 * count);
    addFloats(this.cells, ids, floatsOf(column), validityBits(column.validity, ids.length));
  }

  stateOfEach(column: Column): Column[] {
    return [compact(numberColumn(FLOAT64, floatsOf(column), column.validity))];
  }

  merge([state]: Column[], groups: Groups): void {
    this.add(state, groups);
  }

  state(count: number): Column[] {
    return [this.result(count)];
  }

  result(count: number): Column {
    const cells = grown(this.cells, 2 * count);
    const sums = new Float64Array(count);
    for (let group = 0; group < count; group++) {
      const error = cells[2 * group + 1];
      sums[group] = Number.isFinite(error) ? cells[2 * group] + error : cells[2 * group];
    }
    return numberColumn(FLOAT64, sums, null);
  }
}

const WORD = 2 ** 32;

/** An exact sum. Only the final result must fit in Int64, so batch boundaries cannot cause an overflow. */
export class IntegerSum implements Accumulator {
  readonly stateWidth = 2;
  private low: Float64Array = new Float64Array(0);
  /** In units of 2^32; empty until some sum passes 2^53. */
  private high: Float64Array = new Float64Array(0);

  constructor(private readonly type: NumberType) {}

  add(column: Column, { ids, count }: Groups): void {
    const low = (this.low = grown(this.low, count));
    const { validity } = column;
    if (column.layout === "wide") {
      column.values.forEach((value, row) => {
        if (isSet(validity, row)) this.carry(ids[row], Number(value >> 32n), Number(BigInt.asUintN(32, value)));
      });
      return;
    }
    const values = floatsOf(column);
    const valid = validityBits(validity, ids.length);
    for (let row = 0; (row = addIntegers(low, ids, values, valid, row)) < ids.length; row++) {
      this.carry(ids[row], Math.trunc(values[row] / WORD), values[row] % WORD);
    }
  }

  merge([low, high]: Column[], groups: Groups): void {
    this.add(low, groups);
    const words = floatsOf(high);
    for (let row = 0; row < words.length; row++) if (words[row] !== 0) this.carry(groups.ids[row], words[row], 0);
  }

  state(count: number): Column[] {
    return [floats(this.low, count), floats(this.high, count)];
  }

  result(count: number): Column {
    if (this.type.kind === "Null") return constantColumn(NULL, null, count);
    const low = grown(this.low, count).slice(0, count);
    if (this.high.length === 0) return numberColumn(this.type, low, null);
    const high = grown(this.high, count);
    const sums = Array.from(low, (rest, group) => (BigInt(high[group]) << 32n) + BigInt(rest));
    const excess = sums.find((sum) => !isInt64(sum));
    if (excess !== undefined) throw overflow(`the sum ${excess}`);
    return columnFromValues(this.type, sums.map(integerValue));
  }

  private carry(group: number, high: number, low: number): void {
    this.high = grown(this.high, group + 1);
    this.high[group] += high + Math.trunc(this.low[group] / WORD);
    this.low[group] = (this.low[group] % WORD) + low;
  }
}

export class Mean implements Accumulator {
  readonly stateWidth: number;
  private readonly sum: Accumulator;
  private readonly count = new Count("values");

  constructor(private readonly type: NumberType) {
    // A temporal mean is truncated to microseconds. It is summed exactly, or batch boundaries could change its last
    // digit.
    this.sum = type.kind === "Float64" ? new FloatSum() : new IntegerSum(INT64);
    this.stateWidth = 1 + this.sum.stateWidth;
  }

  add(values: Column, groups: Groups): void {
    this.count.add(values, groups);
    this.sum.add(values, groups);
  }

  merge([counts, ...sums]: Column[], groups: Groups): void {
    this.count.merge([counts], groups);
    this.sum.merge(sums, groups);
  }

  state(count: number): Column[] {
    return [...this.count.state(count), ...this.sum.state(count)];
  }

  result(count: number): Column {
    const [counts, sums, high] = this.state(count).map(floatsOf);
    const total = (group: number): number =>
      this.type.kind === "Float64" ? sums[group] : high[group] * WORD + sums[group];
    const means = counts.map((size, group) => total(group) / (size || 1));
    return statistic(this.type, means, (group) => counts[group] > 0);
  }
}

/** Welford's method, which does not lose the spread of large values. */
export class Variance implements Accumulator {
  readonly stateWidth = 3;
  private parts: Float64Array[] = [0, 0, 0].map(() => new Float64Array(0));

  constructor(
    private readonly type: NumberType,
    private readonly ddof: number,
    private readonly root: boolean,
  ) {}

  add(column: Column, { ids, count }: Groups): void {
    const [counts, means, squares] = this.grow(count);
    const values = floatsOf(column);
    for (let row = 0; row < ids.length; row++) {
      if (!isSet(column.validity, row)) continue;
      const group = ids[row];
      const gap = values[row] - means[group];
      means[group] += gap / ++counts[group];
      squares[group] += gap * (values[row] - means[group]);
    }
  }

  merge(state: Column[], { ids, count }: Groups): void {
    const [counts, means, squares] = this.grow(count);
    const [moreCounts, moreMeans, moreSquares] = state.map(floatsOf);
    for (let row = 0; row < ids.length; row++) {
      if (moreCounts[row] === 0) continue;
      const group = ids[row];
      const gap = moreMeans[row] - means[group];
      const share = moreCounts[row] / (counts[group] + moreCounts[row]);
      squares[group] += moreSquares[row] + gap * counts[group] * share * gap;
      means[group] += gap * share;
      counts[group] += moreCounts[row];
    }
  }

  state(count: number): Column[] {
    return this.parts.map((part) => floats(part, count));
  }

  result(count: number): Column {
    const [counts, , squares] = this.state(count).map(floatsOf);
    const variances = squares.map((sum, group) => sum / (counts[group] - this.ddof));
    return statistic(this.type, this.root ? variances.map(Math.sqrt) : variances, (group) => counts[group] > this.ddof);
  }

  private grow(count: number): Float64Array[] {
    return (this.parts = this.parts.map((part) => grown(part, count)));
  }
}
