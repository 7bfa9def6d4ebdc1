import { StringsBuilder } from "../../../table/build";
import { type Column, textColumn } from "../../../table/column";
import type { Cells } from "../cells";
import { kernel } from "../kernel/kernel";
import type { CellReader } from "../values/cell";
import { hashOfText, isFormula, spaceAt, spaceBefore, WIDE_PADDING } from "../values/form";
import { Nulls } from "./output";
import type { TypeSampler } from "./type-sampler";

/** Longer text is prose, where a space at the end splits no group and misses no match. */
const MAX_PADDED_BYTES = 48;

/** Takes `="0012"` for `0012`. What is then empty is null. */
export function unwrapFormulas({ bytes, count, starts, ends }: Cells): void {
  for (let row = 0; row < count; row++) {
    if (isFormula(bytes, starts[row], ends[row])) {
      starts[row] += 2;
      ends[row] -= 1;
    }
    if (ends[row] === starts[row]) ends[row] = -1;
  }
}

function withoutPadding(bytes: Uint8Array, from: number, to: number): [start: number, end: number] {
  let [start, end] = [from, to];
  while (start < end && spaceAt(bytes, start) > 0) start += spaceAt(bytes, start);
  while (start < end && spaceBefore(bytes, end) > 0) end -= spaceBefore(bytes, end);
  return [start, end];
}

/** What is then empty is null. */
export function trimCells({ bytes, count, starts, ends }: Cells): void {
  for (let row = 0; row < count; row++) {
    const [start, end] = withoutPadding(bytes, starts[row], ends[row]);
    starts[row] = start;
    ends[row] = start < end ? end : -1;
  }
}

/** Looks through text, whose cells are otherwise not sampled, for the first formula and the first padded values. */
export class TextWatcher {
  private readonly sampler: TypeSampler;
  private hasFormula = false;
  /** Enough has been found for a notice: wide padding, or two values with a stray space. */
  private hasPadding = false;
  private readonly paddings = new Set<string>();

  constructor(sampler: TypeSampler) {
    this.sampler = sampler;
  }

  watch(cells: Cells): void {
    const { bytes, count, starts, ends } = cells;
    if (kernel?.hasOddEdges(count, !this.hasFormula, !this.hasPadding) === false) return;
    for (let row = 0; row < count; row++) {
      if (!this.hasFormula && isFormula(bytes, starts[row], ends[row])) {
        this.hasFormula = true;
        this.sampler.see(cells, row);
      }
      if (this.hasPadding || ends[row] <= starts[row]) continue;
      if (spaceAt(bytes, starts[row]) === 0 && spaceBefore(bytes, ends[row]) === 0) continue;
      const [start, end] = withoutPadding(bytes, starts[row], ends[row]);
      if (start === end || end - start > MAX_PADDED_BYTES) continue;
      const isWide = ends[row] - starts[row] > end - start + 1;
      const tag = isWide ? WIDE_PADDING : String(hashOfText(bytes, start, end));
      if (!this.paddings.has(tag)) this.sampler.notePadding(cells, row, tag);
      this.paddings.add(tag);
      this.hasPadding = isWide || this.paddings.size > 1;
    }
  }
}

/** The units or flags of a column that is split, as a column of their own. */
export function convertTags(cells: Cells, cell: CellReader): Column {
  const { bytes, count, starts, ends } = cells;
  const nulls = new Nulls(count);
  const templates = kernel?.findTemplates(count);
  const entries = new Map([["", 0]]);
  const byTemplate: (number | undefined)[] = [];
  const entryOf = (row: number): number => {
    if (ends[row] <= starts[row]) return 0;
    cell.read(bytes, starts[row], ends[row]);
    const tag = cell.amount?.tag ?? "";
    if (!entries.has(tag)) entries.set(tag, entries.size);
    return entries.get(tag) ?? 0;
  };
  const codes = new Int32Array(count);
  for (let row = 0; row < count; row++) {
    codes[row] = templates?.[row] ? (byTemplate[templates[row]] ??= entryOf(row)) : entryOf(row);
    if (codes[row] === 0) nulls.add(row);
  }
  const builder = new StringsBuilder(entries.size);
  for (const tag of entries.keys()) builder.push(tag);
  return textColumn(builder.finish(), codes, nulls.validity);
}
