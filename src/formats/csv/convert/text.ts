import { isUtf8 } from "../../../io/utf8";
import { StringsBuilder } from "../../../table/build";
import { type Strings, type TextColumn, textColumn } from "../../../table/column";
import type { Cells } from "../cells";
import { kernel, type Text } from "../kernel/kernel";
import { Nulls } from "./output";
import type { TypeSampler } from "./type-sampler";

function copyPlainly({ bytes, count, starts, ends }: Cells, nulls: Nulls): Text {
  const builder = new StringsBuilder(count);
  for (let row = 0; row < count; row++) {
    if (ends[row] < 0) nulls.add(row);
    builder.pushBytes(bytes, starts[row], ends[row]);
  }
  return { strings: builder.finish(), codes: null, isChecked: false };
}

function firstBadEntry({ offsets, bytes }: Strings): number {
  for (let entry = 0; entry < offsets.length - 1; entry++)
    if (!isUtf8(bytes, offsets[entry], offsets[entry + 1])) return entry;
  return -1;
}

/** As a dictionary, if the text repeats. That of the chunk before says whether it may. */
export function convertText(cells: Cells, before: TextColumn | null, sampler: TypeSampler): TextColumn {
  const { count, ends } = cells;
  const nulls = new Nulls(count);
  const repeated = before?.codes === null ? null : kernel?.readRepeatedText(count, before?.strings ?? null);
  const { strings, codes, isChecked } = repeated ?? kernel?.readPlainText(count) ?? copyPlainly(cells, nulls);
  const bad = isChecked ? -1 : firstBadEntry(strings);
  if (bad >= 0) sampler.badBytes(cells, codes?.findIndex((code, row) => code === bad && ends[row] >= 0) ?? bad);
  return textColumn(strings, codes, nulls.validity);
}
