import { type Batch, takeRows } from "../../table/batch";
import { type Column, numberColumn, textColumn } from "../../table/column";
import { take, takeBits } from "../../table/take";

// Gathering a large column in random order misses the cache on every row. So the rows are first scattered, in input
// order, into cache-sized blocks of the result, and each block is then put in order on its own.

const BLOCK_BITS = 15;
const BLOCK = 1 << BLOCK_BITS;
const MIN_ROWS = 16 * BLOCK;

interface Route {
  /** Where each row of the input is dealt to. */
  dealt: Int32Array;
  /** Where within its block each dealt row belongs. */
  settled: Uint16Array;
}

function routeOf(order: Int32Array): Route {
  const dealt = new Int32Array(order.length);
  for (let place = 0; place < order.length; place++) dealt[order[place]] = place;
  const next = Int32Array.from({ length: Math.ceil(order.length / BLOCK) }, (_, block) => block * BLOCK);
  const settled = new Uint16Array(order.length);
  for (let row = 0; row < dealt.length; row++) {
    const place = dealt[row];
    dealt[row] = next[place >> BLOCK_BITS]++;
    settled[dealt[row]] = place & (BLOCK - 1);
  }
  return { dealt, settled };
}

function moveFloats(values: Float64Array, { dealt, settled }: Route): Float64Array {
  const [moved, block] = [new Float64Array(values.length), new Float64Array(BLOCK)];
  for (let row = 0; row < values.length; row++) moved[dealt[row]] = values[row];
  for (let start = 0; start < moved.length; start += BLOCK) {
    const end = Math.min(moved.length, start + BLOCK);
    for (let i = start; i < end; i++) block[settled[i]] = moved[i];
    moved.set(block.subarray(0, end - start), start);
  }
  return moved;
}

/** A copy of `moveFloats`, because a loop that has seen two kinds of typed array is slow on both. */
function moveCodes(codes: Int32Array, { dealt, settled }: Route): Int32Array {
  const [moved, block] = [new Int32Array(codes.length), new Int32Array(BLOCK)];
  for (let row = 0; row < codes.length; row++) moved[dealt[row]] = codes[row];
  for (let start = 0; start < moved.length; start += BLOCK) {
    const end = Math.min(moved.length, start + BLOCK);
    for (let i = start; i < end; i++) block[settled[i]] = moved[i];
    moved.set(block.subarray(0, end - start), start);
  }
  return moved;
}

/** As `takeRows`, for an order that names every row once. */
export function permute(batch: Batch, order: Int32Array): Batch {
  if (batch.length < MIN_ROWS || batch.columns.length < 2) return takeRows(batch, order);
  const route = routeOf(order);
  const move = (column: Column): Column => {
    const validity = (): Uint8Array | null => column.validity && takeBits(column.validity, order);
    if (column.layout === "number") return numberColumn(column.type, moveFloats(column.values, route), validity());
    if (column.layout !== "text" || column.codes === null) return take(column, order);
    return textColumn(column.strings, moveCodes(column.codes, route), validity());
  };
  return { length: batch.length, columns: batch.columns.map(move) };
}
