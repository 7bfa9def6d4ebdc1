import { emptyBitmap } from "../../table/bitmap";
import { booleanColumn, type Column } from "../../table/column";
import { spells } from "../ascii";
import type { Cells } from "../cells";
import { BOOLEAN, NULL_WORD } from "../values/kind";
import { Nulls } from "./output";
import type { Witness } from "./witness";

export function convertBooleans(cells: Cells, witness: Witness): Column {
  const { bytes, count, starts, ends } = cells;
  const values = emptyBitmap(count);
  const nulls = new Nulls(count);
  let isSeen = false;
  for (let row = 0; row < count; row++) {
    let length = ends[row] - starts[row];
    if (!isSeen || !spells(bytes, starts[row], ends[row], length === 4 ? "true" : "false")) {
      const kind = length > 0 ? witness.see(cells, row) : NULL_WORD;
      if ((kind & (BOOLEAN | NULL_WORD)) === 0) witness.misfit(cells, row);
      if ((kind & (BOOLEAN | NULL_WORD)) !== BOOLEAN) {
        nulls.add(row);
        continue;
      }
      length = witness.cell.end - witness.cell.start;
      isSeen = true;
    }
    values[row >> 3] |= (length === 4 ? 1 : 0) << (row & 7);
  }
  return booleanColumn(count, values, nulls.validity);
}
