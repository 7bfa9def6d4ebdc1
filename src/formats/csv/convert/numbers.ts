import { COMMA, POINT } from "../../../io/ascii";
import type { Column } from "../../../table/column";
import { FLOAT64, INT64 } from "../../../table/types";
import type { Cells } from "../cells";
import { kernel } from "../kernel/kernel";
import { COMMA_FLOAT, COMMA_INTEGER, CODE, NULL_WORD, POINT_FLOAT, POINT_INTEGER, TWO_WAYS } from "../values/kind";
import { floatValue, integerValue } from "../values/number";
import { NumberOutput } from "./output";
import type { ColumnReading, TypeSampler } from "./type-sampler";

function convertOdd(
  cells: Cells,
  row: number,
  reading: ColumnReading,
  sampler: TypeSampler,
  output: NumberOutput,
): void {
  if (cells.ends[row] <= cells.starts[row]) return output.add(row);
  const kind = sampler.see(cells, row);
  if (kind & NULL_WORD) return output.add(row);
  const isInteger = reading.type.kind === "Int64";
  const isComma = reading.mark === ",";
  const needed = isInteger ? (isComma ? COMMA_INTEGER : POINT_INTEGER) : isComma ? COMMA_FLOAT : POINT_FLOAT;
  const forbidden = (reading.isChosen ? 0 : CODE) | (reading.mark === null ? TWO_WAYS : 0);
  if ((kind & needed) === 0 || (kind & forbidden) !== 0) {
    sampler.parseError(cells, row);
    return output.add(row);
  }
  const valueOf = isInteger ? integerValue : floatValue;
  output.set(row, valueOf(cells.bytes, sampler.cell.start, sampler.cell.end, isComma ? COMMA : POINT));
}

export function convertNumbers(cells: Cells, reading: ColumnReading, sampler: TypeSampler): Column {
  const isInteger = reading.type.kind === "Int64";
  const read = kernel?.readNumbers(isInteger ? "Integers" : "Floats", cells.count, reading.mark?.charCodeAt(0));
  const output = new NumberOutput(cells.count, read);
  for (const row of output.odd) convertOdd(cells, row, reading, sampler, output);
  return output.finish(isInteger ? INT64 : FLOAT64);
}
