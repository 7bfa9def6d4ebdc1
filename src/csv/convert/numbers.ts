import type { Column } from "../../table/column";
import { COMMA, MINUS, POINT, ZERO } from "../ascii";
import type { Cells } from "../cells";
import { COMMA_FLOAT, COMMA_INTEGER, CODE, NULL_WORD, POINT_FLOAT, POINT_INTEGER, TWO_WAYS } from "../values/kind";
import { floatValue, integerValue } from "../values/number";
import { NumberOutput, roomForOddRows } from "./output";
import type { ColumnReading, Witness } from "./witness";

// The loops take plain numbers of up to 15 digits, which a double holds exactly. Dividing one by an exact power of ten
// rounds once, so the float is the nearest one. Every other cell goes to `convertOdd`.
const FAST_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: FAST_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

function convertOdd(cells: Cells, row: number, reading: ColumnReading, witness: Witness, output: NumberOutput): void {
  if (cells.ends[row] <= cells.starts[row]) return output.add(row);
  const kind = witness.see(cells, row);
  if (kind & NULL_WORD) return output.add(row);
  const isInteger = reading.type === "Int64";
  const isComma = reading.mark === ",";
  const needed = isInteger ? (isComma ? COMMA_INTEGER : POINT_INTEGER) : isComma ? COMMA_FLOAT : POINT_FLOAT;
  const forbidden = (reading.isChosen ? 0 : CODE) | (reading.mark === null ? TWO_WAYS : 0);
  if ((kind & needed) === 0 || (kind & forbidden) !== 0) {
    witness.misfit(cells, row);
    return output.add(row);
  }
  const valueOf = isInteger ? integerValue : floatValue;
  output.set(row, valueOf(cells.bytes, witness.cell.start, witness.cell.end, isComma ? COMMA : POINT));
}

function readPlainIntegers({ bytes, count, starts, ends }: Cells, values: Float64Array, odd: Int32Array): number {
  let oddCount = 0;
  let isSeen = false;
  for (let row = 0; row < count; row++) {
    const end = ends[row];
    const isNegative = bytes[starts[row]] === MINUS;
    const first = starts[row] + (isNegative ? 1 : 0);
    let value = 0;
    let at = first;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    const digits = end - first;
    if (at !== end || digits < 1 || digits > FAST_DIGITS || (digits > 1 && bytes[first] === ZERO)) {
      odd[oddCount++] = row;
      continue;
    }
    values[row] = value * (isNegative ? -1 : 1) + 0;
    if (!isSeen) odd[oddCount++] = row;
    isSeen = true;
  }
  return oddCount;
}

function readPlainFloats(
  { bytes, count, starts, ends }: Cells,
  mark: number,
  values: Float64Array,
  odd: Int32Array,
): number {
  let oddCount = 0;
  let shapesSeen = 0;
  for (let row = 0; row < count; row++) {
    const end = ends[row];
    const isNegative = bytes[starts[row]] === MINUS;
    const first = starts[row] + (isNegative ? 1 : 0);
    let markAt = end;
    let value = 0;
    let at = first;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) value = value * 10 + digit;
      else if (bytes[at] === mark && markAt === end) markAt = at;
      else break;
    }
    const whole = markAt - first;
    const decimals = markAt === end ? 0 : end - markAt - 1;
    const startsWithZero = whole > 0 && bytes[first] === ZERO;
    if (
      at !== end ||
      whole < 1 ||
      markAt === end - 1 ||
      whole + decimals > FAST_DIGITS ||
      (whole > 1 && startsWithZero)
    ) {
      odd[oddCount++] = row;
      continue;
    }
    values[row] = (value * (isNegative ? -1 : 1)) / POWERS_OF_TEN[decimals];
    // An integer, a decimal that could be thousands, and one that could not are three kinds of cell.
    const shape = decimals === 0 ? 1 : decimals === 3 && whole <= 3 && !startsWithZero ? 2 : 4;
    if ((shapesSeen & shape) === 0) odd[oddCount++] = row;
    shapesSeen |= shape;
  }
  return oddCount;
}

export function convertNumbers(cells: Cells, reading: ColumnReading, witness: Witness): Column {
  const output = new NumberOutput(cells.count);
  const odd = roomForOddRows(cells.count);
  const isInteger = reading.type === "Int64";
  const mark = reading.mark === null ? -1 : reading.mark.charCodeAt(0);
  const oddCount = isInteger
    ? readPlainIntegers(cells, output.values, odd)
    : readPlainFloats(cells, mark, output.values, odd);
  for (let i = 0; i < oddCount; i++) convertOdd(cells, odd[i], reading, witness, output);
  return output.finish(isInteger ? "Int64" : "Float64");
}
