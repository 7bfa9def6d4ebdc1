import type { Strings, TextColumn } from "../../table/column";
import { gather, rowRange } from "../../table/take";
import { compareEntries } from "../kernels/compare";
import { firstRows, groupRows } from "../keys/groups";
import { type Digits, radixOrder } from "./radix";

const FEW = 48;
const PREFIX_BYTES = 8;

function wordAt({ offsets, bytes }: Strings, entry: number, skip: number): number {
  const end = offsets[entry + 1];
  let word = 0;
  for (let at = offsets[entry] + skip, last = at + 4; at < last; at++) word = (word << 8) | (at < end ? bytes[at] : 0);
  return word;
}

/** Sorts `items`, each of which names an entry, eight bytes at a time; those that tie go round again. */
function sortByBytes(strings: Strings, entries: Int32Array, items: Int32Array): void {
  const { offsets } = strings;
  const pending = [{ run: items, skip: 0 }];
  for (let job = pending.pop(); job !== undefined; job = pending.pop()) {
    const { run, skip } = job;
    if (run.length <= FEW || run.every((item) => offsets[entries[item] + 1] - offsets[entries[item]] <= skip)) {
      run.sort((a, b) => compareEntries(strings, entries[a], strings, entries[b], skip));
      continue;
    }
    const [high, low] = [new Uint32Array(run.length), new Uint32Array(run.length)];
    for (let i = 0; i < run.length; i++) {
      high[i] = wordAt(strings, entries[run[i]], skip);
      low[i] = wordAt(strings, entries[run[i]], skip + 4);
    }
    const order = radixOrder(
      [high, low].map((values) => ({ values: values.slice(), bits: 32 })),
      run.length,
    );
    run.set(gather(run, order));
    for (let start = 0, end = 1; start < run.length; start = end++) {
      while (end < run.length && high[order[end]] === high[order[start]] && low[order[end]] === low[order[start]])
        end++;
      if (end - start > 1) pending.push({ run: run.subarray(start, end), skip: skip + PREFIX_BYTES });
    }
  }
}

/** Each row's place among the column's different values, by their UTF-8 bytes. */
export function textRanks(column: TextColumn): Digits {
  const groups = groupRows([column], column.length);
  const firsts = firstRows(groups);
  const items = rowRange(0, groups.count);
  sortByBytes(column.strings, column.codes === null ? firsts : gather(column.codes, firsts), items);
  const ranks = new Int32Array(items.length);
  for (let rank = 0; rank < items.length; rank++) ranks[items[rank]] = rank;
  return { values: new Uint32Array(gather(ranks, groups.ids).buffer), bits: 32 - Math.clz32(groups.count) };
}
