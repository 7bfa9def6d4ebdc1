import { shown } from "../plan/binder/errors";
import { positionOf } from "../plan/bound";
import type { OperationOf, Operator } from "../plan/plan";
import { QueryError } from "../plan/problem";
import { type Column, isValid, type ListColumn, valueAt } from "../table/column";
import { take, takeOrNull } from "../table/take";
import { withErrorContext } from "./evaluate";
import { checkSize } from "./join";
import { describeValue, listsOf } from "./kernels/kernel";
import type { Transform } from "./transforms";

type Explode = OperationOf<"explode">;

/** Stands for the length of a list whose row gives one row of nulls. */
const ONE_NULL = -1;

function lengthsOf(lists: ListColumn, { emptyAsNull, keepNulls }: Explode): Int32Array {
  const { offsets } = lists;
  const [ofNull, ofEmpty] = [keepNulls, emptyAsNull].map((isKept) => (isKept ? ONE_NULL : 0));
  const lengths = new Int32Array(lists.length);
  for (let row = 0; row < lengths.length; row++)
    lengths[row] = isValid(lists, row) ? offsets[row + 1] - offsets[row] || ofEmpty : ofNull;
  return lengths;
}

/** The row of the input that each row of the result comes from. */
function sourceRows(lengths: Int32Array, size: number): Int32Array {
  const rows = new Int32Array(size);
  for (let row = 0, at = 0; row < lengths.length; row++)
    for (const end = at + Math.abs(lengths[row]); at < end; at++) rows[at] = row;
  return rows;
}

/** The item that each row of the result holds, or -1. */
function itemRows(offsets: Int32Array, lengths: Int32Array, size: number): Int32Array {
  const rows = new Int32Array(size);
  for (let row = 0, at = 0; row < lengths.length; row++) {
    if (lengths[row] === ONE_NULL) rows[at++] = -1;
    for (let item = 0; item < lengths[row]; item++) rows[at++] = offsets[row] + item;
  }
  return rows;
}

function unequalLengths(names: string[], lists: Column[], row: number, { origins }: Operator): QueryError {
  const [first, other] = lists.map(
    (list, index) => `${shown(names[index])} is ${describeValue(valueAt(list, row), list.type)}`,
  );
  const message = `explode needs lists of equal length in each row, and in one ${first} and ${other}; explode them in separate steps`;
  return new QueryError({ kind: "value", message, node: origins.at(0) });
}

export function explodeTransform(explode: Explode, operator: Operator): Transform {
  const names = explode.columns;
  const positions = names.map((name) => positionOf(operator.inputSchemas[0], name));
  return ({ columns }) => {
    const lists = positions.map((position) => listsOf(columns[position]));
    const [lengths, ...others] = lists.map((list) => lengthsOf(list, explode));
    others.forEach((other, index) => {
      const row = other.findIndex((length, at) => length !== lengths[at]);
      if (row >= 0) throw unequalLengths([names[0], names[index + 1]], [lists[0], lists[index + 1]], row, operator);
    });
    const size = lengths.reduce((sum, length) => sum + Math.abs(length), 0);
    checkSize(size, operator, "explode", "drop some columns, filter the table first");
    const rows = sourceRows(lengths, size);
    const pickItems = lengths.includes(ONE_NULL) ? takeOrNull : take;
    const exploded = (column: Column, position: number): Column => {
      if (!positions.includes(position)) return take(column, rows);
      const { offsets, items } = listsOf(column);
      return pickItems(items, itemRows(offsets, lengths, size));
    };
    return { length: size, columns: withErrorContext(null, operator.origins.at(0), () => columns.map(exploded)) };
  };
}
