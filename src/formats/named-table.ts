import type { Batch } from "../table/batch";
import type { Schema } from "../table/types";

/** All that a writer needs of a result. */
export interface RowSource {
  schema: Schema;
  /** Every row, in batches of at most `cells` cells. */
  stream(cells: number): AsyncGenerator<Batch>;
}

/** A result, or one file's share of it. */
export interface NamedResult<Source extends RowSource = RowSource> {
  name: string;
  result: { ok: true; value: Source } | { ok: false; problem: { message: string } };
}

export interface NamedTable<Source extends RowSource = RowSource> {
  name: string;
  table: Source;
}

export function tablesOf<Source extends RowSource>(results: NamedResult<Source>[]): NamedTable<Source>[] {
  return results.flatMap(({ name, result }) => (result.ok ? [{ name, table: result.value }] : []));
}

/** A file, a piece at a time. The reader may keep each piece. */
export type Pieces = AsyncGenerator<Uint8Array, void>;

/** As many as are turned into text at once. */
export const CELLS_PER_PIECE = 200_000;
