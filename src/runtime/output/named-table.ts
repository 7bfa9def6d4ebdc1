import type { Outcome } from "../../plan/binding";
import { type Batch, rowCount, sliceBatches, type Table } from "../../table/batch";

/** A result, or one file's share of it. */
export interface NamedResult {
  name: string;
  result: Outcome<Table>;
}

const CELLS_PER_PIECE = 200_000;

/** The rows in pieces small enough to turn into text at once. */
export function* piecesOfTable({ schema, batches }: Table): Generator<Batch> {
  const step = Math.ceil(CELLS_PER_PIECE / Math.max(1, schema.length));
  for (let start = 0, rows = rowCount(batches); start < rows; start += step)
    yield* sliceBatches(batches, start, start + step);
}
