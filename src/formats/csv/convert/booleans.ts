import { emptyBitmap, setBit } from "../../../table/bitmap";
import { booleanColumn, type Column } from "../../../table/column";
import { rowRange } from "../../../table/take";
import type { Cells } from "../cells";
import { kernel } from "../kernel/kernel";
import { TRUE_OR_FALSE, NULL_WORD } from "../values/kind";
import { Nulls } from "./output";
import type { TypeSampler } from "./type-sampler";

export function convertBooleans(cells: Cells, sampler: TypeSampler): Column {
  const { count } = cells;
  const { values, odd } = kernel?.readBooleans(count) ?? { values: emptyBitmap(count), odd: rowRange(0, count) };
  const nulls = new Nulls(count);
  for (const row of odd) {
    const kind = cells.ends[row] > cells.starts[row] ? sampler.see(cells, row) : NULL_WORD;
    if ((kind & (TRUE_OR_FALSE | NULL_WORD)) === 0) sampler.parseError(cells, row);
    if ((kind & (TRUE_OR_FALSE | NULL_WORD)) !== TRUE_OR_FALSE) nulls.add(row);
    else if (sampler.cell.end - sampler.cell.start === "true".length) setBit(values, row);
  }
  return booleanColumn(count, values, nulls.validity);
}
