import { rowsOf } from "../table/batch";
import { rowRange } from "../table/take";
import type { Value } from "../table/types";
import type { ResultTable, WindowRange } from "./protocol";
import type { Rows } from "./rows";

type Summary = Pick<ResultTable, "id" | "schema" | "rowCount" | "nullCounts" | "isOnDemand">;

/** The tables that the page can ask for rows of. */
export class ResultStore {
  private readonly tables = new Map<number, Rows>();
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
    this.tables.set(summary.id, rows);
    return summary;
  }

  get(id: number): Rows | undefined {
    return this.tables.get(id);
  }

  keepOnly(ids: Set<number>): void {
    for (const id of this.tables.keys()) if (!ids.has(id)) this.tables.delete(id);
  }

  async window(id: number, { rowStart, rowEnd, columnStart, columnEnd }: WindowRange): Promise<Value[][] | null> {
    const rows = this.tables.get(id);
    if (!rows) return null;
    const columns = Array.from(rowRange(columnStart, Math.min(columnEnd, rows.schema.length)));
    return (await rows.slice(rowStart, rowEnd, columns)).flatMap(rowsOf);
  }
}
