import { rowsOf } from "../table/batch";
import { rowRange } from "../table/take";
import type { Value } from "../table/types";
import type { ResultTable, WindowRange } from "./protocol";
import type { Rows } from "./rows";

type Summary = Pick<ResultTable, "id" | "schema" | "rowCount" | "nullCounts" | "isOnDemand">;

/** The tables that the page can ask for rows of. */
export class ResultStore {
  private readonly tables = new Map<number, { rows: Rows; release(): void }>();
  private readonly summaries = new WeakMap<Rows, Summary>();
  private lastId = 0;

  publish(rows: Rows): Summary {
    const { schema, count: rowCount, isOnDemand } = rows;
    const summary = this.summaries.get(rows) ?? {
      id: ++this.lastId,
      schema,
      rowCount,
      nullCounts: rows.nullCounts(),
      isOnDemand,
    };
    this.summaries.set(rows, summary);
    if (!this.tables.has(summary.id)) this.tables.set(summary.id, { rows, release: rows.hold() });
    return summary;
  }

  get(id: number): Rows | undefined {
    return this.tables.get(id)?.rows;
  }

  keepOnly(ids: Set<number>): void {
    for (const [id, table] of this.tables) {
      if (ids.has(id)) continue;
      this.tables.delete(id);
      table.release();
    }
  }

  async window(id: number, { rowStart, rowEnd, columnStart, columnEnd }: WindowRange): Promise<Value[][] | null> {
    const rows = this.get(id);
    if (!rows) return null;
    const columns = Array.from(rowRange(columnStart, Math.min(columnEnd, rows.schema.length)));
    return (await rows.slice(rowStart, rowEnd, columns).finally(rows.hold())).flatMap(rowsOf);
  }
}
