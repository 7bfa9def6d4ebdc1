import { isInArena } from "../../table/allocator";
import { type Bitmap, intersectValidity, validityBits } from "../../table/bitmap";
import { type Column, isValid, numberColumn, type NumberType } from "../../table/column";
import { concatColumns } from "../../table/concat";
import { gather, compact, take, takeOrNull } from "../../table/take";
import type { DataType } from "../../table/types";
import { beats } from "../kernels/compare";
import { bitsOf, bitsWhere, booleansWhere, floatsOf, invert } from "../kernels/kernel";
import { groupPerRow, type Groups } from "../keys/groups";
import { rowsWhere } from "../selection";
import { type Accumulator, grown } from "./accumulator";
import { Count } from "./sums";

/** Sets each group's chosen row, in an array that starts as -1. */
export type Chooser = (column: Column, ids: Int32Array, chosen: Int32Array) => void;

export function extreme(sign: number): Chooser {
  return (column, ids, chosen) => {
    const wins = beats(column, column, sign);
    for (let row = 0; row < ids.length; row++) {
      const best = chosen[ids[row]];
      if (isValid(column, row) && (best < 0 || wins(row, best))) chosen[ids[row]] = row;
    }
  };
}

export function atEnd(end: "first" | "last", ignoreNulls: boolean): Chooser {
  return (column, ids, chosen) => {
    for (let row = 0; row < ids.length; row++) {
      if ((end === "last" || chosen[ids[row]] < 0) && (!ignoreNulls || isValid(column, row))) chosen[ids[row]] = row;
    }
  };
}

const MIN_ROWS_HELD = 1 << 15;

/**
 * An aggregate that picks one of its values, of any type. It buffers rows, and reduces them once they far outnumber the
 * groups.
 */
export class Pick implements Accumulator {
  readonly stateWidth = 2;
  private held: { values: Column; ids: Int32Array }[] = [];
  private rows = 0;

  constructor(
    private readonly type: DataType,
    private readonly choose: Chooser,
  ) {}

  add(values: Column, { ids, count }: Groups): void {
    this.held.push({ values: compact(values), ids: isInArena(ids) ? ids.slice() : ids });
    this.rows += ids.length;
    if (this.rows < MIN_ROWS_HELD + 3 * count) return;
    const [best, present] = this.state(count);
    const groups = rowsWhere(bitsOf(present), count);
    this.held = [{ values: take(best, groups), ids: groups }];
    this.rows = groups.length;
  }

  merge([values, present]: Column[], { ids, count }: Groups): void {
    const rows = rowsWhere(bitsOf(present), ids.length);
    this.add(take(values, rows), { ids: gather(ids, rows), count });
  }

  state(count: number): Column[] {
    const parts = this.held.map((part) => part.values);
    const values = concatColumns(this.type, parts);
    const ids = new Int32Array(this.rows);
    let at = 0;
    for (const part of this.held) {
      ids.set(part.ids, at);
      at += part.ids.length;
    }
    const chosen = new Int32Array(count).fill(-1);
    this.choose(values, ids, chosen);
    return [compact(takeOrNull(values, chosen)), booleansWhere(count, null, (group) => chosen[group] >= 0)];
  }

  result(count: number): Column {
    return this.state(count)[0];
  }
}

/** `cells` has, for each group, its best value times `sign`, and 1 once it has one. Any number beats NaN. */
function keepBest(cells: Float64Array, ids: Int32Array, values: Float64Array, validity: Bitmap, sign: number): void {
  for (let row = 0; row < ids.length; row++) {
    if (((validity[row >> 3] >> (row & 7)) & 1) === 0) continue;
    const at = 2 * ids[row];
    const value = values[row] * sign;
    const best = cells[at];
    if (value > best || best !== best || cells[at + 1] === 0) {
      cells[at] = value;
      cells[at + 1] = 1;
    }
  }
}

/** The least (sign -1) or greatest (1) number of each group. Batches with integers past 2^53 go through a `Pick`. */
export class NumberExtreme implements Accumulator {
  readonly stateWidth = 1;
  private cells: Float64Array = new Float64Array(0);
  private wide: Pick | null = null;

  constructor(
    private readonly type: NumberType,
    private readonly sign: number,
  ) {}

  add(column: Column, groups: Groups): void {
    if (column.layout === "wide") return (this.wide ??= new Pick(this.type, extreme(this.sign))).add(column, groups);
    const { ids, count } = groups;
    this.cells = grown(this.cells, 2 * count);
    keepBest(this.cells, ids, floatsOf(column), validityBits(column.validity, ids.length), this.sign);
  }

  stateOfEach(column: Column): Column[] {
    return [compact(column)];
  }

  merge([state]: Column[], groups: Groups): void {
    this.add(state, groups);
  }

  state(count: number): Column[] {
    return [this.result(count)];
  }

  result(count: number): Column {
    const [cells, values] = [grown(this.cells, 2 * count), new Float64Array(count)];
    for (let group = 0; group < count; group++) values[group] = cells[2 * group] * this.sign;
    const column = numberColumn(
      this.type,
      values,
      bitsWhere(count, (group) => cells[2 * group + 1] === 1),
    );
    this.wide?.add(column, groupPerRow(count));
    return this.wide?.result(count) ?? column;
  }
}

/** `any` looks for a true value and `all` for a false one. Where none is found, a null can leave the answer unknown. */
export class Search implements Accumulator {
  readonly stateWidth = 2;
  private readonly found = new Count("values");
  private readonly nulls = new Count("nulls");

  constructor(
    private readonly sought: boolean,
    private readonly ignoreNulls: boolean,
  ) {}

  add(values: Column, groups: Groups): void {
    const hits = this.sought ? bitsOf(values) : invert(bitsOf(values));
    this.found.add({ ...values, validity: intersectValidity(hits, values.validity) }, groups);
    this.nulls.add(values, groups);
  }

  merge([found, nulls]: Column[], groups: Groups): void {
    this.found.merge([found], groups);
    this.nulls.merge([nulls], groups);
  }

  state(count: number): Column[] {
    return [this.found.result(count), this.nulls.result(count)];
  }

  result(count: number): Column {
    const [found, nulls] = this.state(count).map(floatsOf);
    const known = this.ignoreNulls ? null : bitsWhere(count, (group) => found[group] > 0 || nulls[group] === 0);
    return booleansWhere(count, known, (group) => found[group] > 0 === this.sought);
  }
}
