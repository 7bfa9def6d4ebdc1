import { pickColumns, rowCount, rowsOf, sliceBatches, type Table } from "../table/batch";
import { nullCount } from "../table/column";
import { rowRange } from "../table/take";
import type { Value } from "../table/types";
import type { ResultTable, WindowRange } from "./protocol";

type Summary = Pick<ResultTable, "id" | "schema" | "rowCount" | "nullCounts">;

/** The tables that the page can ask for rows of. */
export class ResultStore {
  private readonly tables = new Map<number, Table>();
  private readonly summaries = new WeakMap<Table, Summary>();
  private lastId = 0;

  publish(table: Table): Summary {
    const { schema, batches } = table;
    const summary = this.summaries.get(table) ?? {
      id: ++this.lastId,
      schema,
      rowCount: rowCount(batches),
      nullCounts: schema.map((_, index) => batches.reduce((sum, { columns }) => sum + nullCount(columns[index]), 0)),
    };
    this.summaries.set(table, summary);
    this.tables.set(summary.id, table);
    return summary;
  }

  keepOnly(ids: Set<number>): void {
    for (const id of this.tables.keys()) if (!ids.has(id)) this.tables.delete(id);
  }

  window(id: number, { rowStart, rowEnd, columnStart, columnEnd }: WindowRange): Value[][] | null {
    const table = this.tables.get(id);
    if (!table) return null;
    const indices = Array.from(rowRange(columnStart, Math.min(columnEnd, table.schema.length)));
    return sliceBatches(
      table.batches.map((batch) => pickColumns(batch, indices)),
      rowStart,
      rowEnd,
    ).flatMap(rowsOf);
  }
}
