import { HEAP } from "../../table/allocator";
import type { Batch } from "../../table/batch";
import { type Bitmap, emptyBitmap, validityBits } from "../../table/bitmap";
import {
  type Column,
  entryCount,
  type NumberColumn,
  numberColumn,
  type Strings,
  type TextColumn,
  textColumn,
} from "../../table/column";
import { concatColumns } from "../../table/concat";
import { checkTextSize } from "../../table/limits";
import { compact, copyEntries, gather, take, takeStrings, viewOf } from "../../table/take";
import { INT64, STRING } from "../../table/types";
import { textOf } from "../kernels/kernel";
import { firstRows, groupRows } from "../keys/groups";

/** Rows are dealt a block at a time, so that a block's values stay in cache while each partition takes its own. */
const BLOCK_ROWS = 1 << 14;

/** Some rows of one batch, which go to one partition from its row `at` on. */
interface Run {
  batch: number;
  rows: Int32Array;
  partition: number;
  at: number;
}

/** Where each row of some batches goes. */
export interface Route {
  runs: Run[];
  /** Each partition's number of rows. */
  sizes: number[];
}

/** A counting sort. It leaves the end of each partition's rows in `ends`. */
function sortBlock(targets: Int32Array, first: number, rows: Int32Array, ends: Int32Array): void {
  const last = first + rows.length;
  ends.fill(0);
  for (let row = first; row < last; row++) ends[targets[row]]++;
  for (let partition = 0, start = 0; partition < ends.length; partition++) {
    const size = ends[partition];
    ends[partition] = start;
    start += size;
  }
  for (let row = first; row < last; row++) rows[ends[targets[row]]++] = row;
}

/** Builds a route from the partition of each row of each batch, in order. */
export class Router implements Route {
  readonly runs: Run[] = [];
  readonly sizes: number[];
  private batches = 0;

  constructor(count: number) {
    this.sizes = Array.from({ length: count }, () => 0);
  }

  add(targets: Int32Array): void {
    const batch = this.batches++;
    const ends = new Int32Array(this.sizes.length);
    for (let first = 0; first < targets.length; first += BLOCK_ROWS) {
      const sorted = new Int32Array(Math.min(BLOCK_ROWS, targets.length - first));
      sortBlock(targets, first, sorted, ends);
      ends.forEach((end, partition) => {
        const start = partition === 0 ? 0 : ends[partition - 1];
        if (end > start)
          this.runs.push({ batch, rows: sorted.subarray(start, end), partition, at: this.sizes[partition] });
        this.sizes[partition] += end - start;
      });
    }
  }
}

function dealFloats(values: Float64Array, rows: Int32Array, dealt: Float64Array, at: number): void {
  for (let i = 0; i < rows.length; i++) dealt[at + i] = values[rows[i]];
}

function dealCodes(codes: Int32Array, recoded: Int32Array, rows: Int32Array, dealt: Int32Array, at: number): void {
  for (let i = 0; i < rows.length; i++) dealt[at + i] = recoded[codes[rows[i]]];
}

function dealEntries(recoded: Int32Array, rows: Int32Array, dealt: Int32Array, at: number): void {
  for (let i = 0; i < rows.length; i++) dealt[at + i] = recoded[rows[i]];
}

function dealBits(bits: Bitmap, rows: Int32Array, dealt: Bitmap, at: number): void {
  for (let i = 0; i < rows.length; i++)
    dealt[(at + i) >> 3] |= ((bits[rows[i] >> 3] >> (rows[i] & 7)) & 1) << ((at + i) & 7);
}

function dealNumbers(first: number, rows: Int32Array, dealt: Float64Array, at: number): void {
  for (let i = 0; i < rows.length; i++) dealt[at + i] = first + rows[i];
}

/** Continues the offsets after row `at`, and gives the bytes that it added. */
function dealOffsets(from: Int32Array, entries: Int32Array, offsets: Int32Array, at: number): number {
  let size = offsets[at];
  for (let i = 0; i < entries.length; i++) offsets[at + i + 1] = size += from[entries[i] + 1] - from[entries[i]];
  return size - offsets[at];
}

function scatterValidity(parts: Column[], { runs, sizes }: Route): (Bitmap | null)[] {
  if (parts.every(({ validity }) => validity === null)) return sizes.map(() => null);
  const dealt = sizes.map((size) => emptyBitmap(size));
  for (const { batch, rows, partition, at } of runs)
    dealBits(validityBits(parts[batch].validity, parts[batch].length), rows, dealt[partition], at);
  return dealt;
}

function scatterNumbers(parts: NumberColumn[], route: Route): Column[] {
  const dealt = route.sizes.map((size) => new Float64Array(size));
  for (const { batch, rows, partition, at } of route.runs) dealFloats(parts[batch].values, rows, dealt[partition], at);
  return scatterValidity(parts, route).map((validity, index) => numberColumn(parts[0].type, dealt[index], validity));
}

function scatterPlainText(parts: TextColumn[], route: Route): Column[] {
  const entries = route.runs.map(({ batch, rows }) => {
    const { codes } = parts[batch];
    return codes === null ? rows : gather(codes, rows, HEAP);
  });
  const offsets = route.sizes.map((size) => new Int32Array(size + 1));
  let total = 0;
  route.runs.forEach(({ batch, partition, at }, index) => {
    total += dealOffsets(parts[batch].strings.offsets, entries[index], offsets[partition], at);
    checkTextSize(total);
  });
  const bytes = offsets.map((own) => new Uint8Array(own[own.length - 1]));
  const [readers, writers] = [parts.map(({ strings }) => viewOf(strings.bytes)), bytes.map(viewOf)];
  route.runs.forEach(({ batch, partition, at }, index) =>
    copyEntries(
      readers[batch],
      parts[batch].strings.offsets,
      entries[index],
      writers[partition],
      offsets[partition],
      at,
    ),
  );
  return scatterValidity(parts, route).map((validity, index) =>
    textColumn({ offsets: offsets[index], bytes: bytes[index] }, null, validity),
  );
}

/** One dictionary of the different entries of several, and for each of them its entries' new codes. */
function unite(dictionaries: Strings[]): [Strings, Map<Strings, Int32Array>] {
  const columns = dictionaries.map((strings) => textColumn(strings, null, null));
  const all = textOf(concatColumns(STRING, columns));
  const groups = groupRows([all], all.length);
  let at = 0;
  const recoded = dictionaries.map(
    (strings) => [strings, groups.ids.subarray(at, (at += entryCount(strings)))] as const,
  );
  return [takeStrings(all.strings, firstRows(groups)), new Map(recoded)];
}

/** Text that repeats stays coded, if a dictionary for every partition is small beside the rows. */
function scatterText(parts: TextColumn[], route: Route): Column[] {
  const dictionaries = [...new Set(parts.map(({ strings }) => strings))];
  const length = route.sizes.reduce((sum, size) => sum + size, 0);
  if (dictionaries.reduce((sum, strings) => sum + entryCount(strings), 0) > length / 2)
    return scatterPlainText(parts, route);
  const [united, recoded] = unite(dictionaries);
  if (entryCount(united) * route.sizes.length > length) return scatterPlainText(parts, route);
  const dealt = route.sizes.map((size) => new Int32Array(size));
  const tables = parts.map(({ strings }) => recoded.get(strings) ?? new Int32Array(0));
  for (const { batch, rows, partition, at } of route.runs) {
    const { codes } = parts[batch];
    if (codes === null) dealEntries(tables[batch], rows, dealt[partition], at);
    else dealCodes(codes, tables[batch], rows, dealt[partition], at);
  }
  return scatterValidity(parts, route).map((validity, index) => textColumn(united, dealt[index], validity));
}

function scatterColumn(parts: Column[], route: Route): Column[] {
  if (parts.every((part) => part.layout === "number")) return scatterNumbers(parts, route);
  if (parts.every((part) => part.layout === "text")) return scatterText(parts, route);
  const pieces = route.sizes.map((): Column[] => []);
  for (const { batch, rows, partition } of route.runs) pieces[partition].push(compact(take(parts[batch], rows)));
  return pieces.map((own) => concatColumns(parts[0].type, own));
}

/** Each row's number among the rows of all the batches. */
function scatterRowNumbers(batches: Batch[], { runs, sizes }: Route): Column[] {
  let next = 0;
  const firsts = batches.map(({ length }) => (next += length) - length);
  const dealt = sizes.map((size) => new Float64Array(size));
  for (const { batch, rows, partition, at } of runs) dealNumbers(firsts[batch], rows, dealt[partition], at);
  return dealt.map((values) => numberColumn(INT64, values, null));
}

/**
 * Deals the rows of at least one batch into a batch for each partition, and keeps their order. The results share
 * nothing with the input, and only dictionaries with each other. With `addsPlaces`, a last column numbers the rows.
 */
export function scatter(batches: Batch[], route: Route, addsPlaces: boolean): Batch[] {
  const columns = batches[0].columns.map((_, index) =>
    scatterColumn(
      batches.map((batch) => batch.columns[index]),
      route,
    ),
  );
  if (addsPlaces) columns.push(scatterRowNumbers(batches, route));
  return route.sizes.map((length, partition) => ({ length, columns: columns.map((dealt) => dealt[partition]) }));
}
