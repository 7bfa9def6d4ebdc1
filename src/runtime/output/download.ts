import type { NamedTable } from "../../formats/named-table";
import { archiveBytes, fileBytes } from "../../formats/write";
import type { DownloadRequest } from "../protocol";
import type { Rows } from "../rows";
import { yieldIfBusy } from "../yield";
import { spool } from "./spool";

const REPORT_MILLISECONDS = 100;

/** The tables as one file. `onProgress` gets the share of their rows that has been written. */
export function downloadOf(
  tables: NamedTable<Rows>[],
  { format, isArchive }: Omit<DownloadRequest, "tables">,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<Blob> {
  const total = tables.reduce((sum, { table }) => sum + table.count, 0);
  let written = 0;
  let reported = performance.now();
  const watched = tables.map(({ name, table }): NamedTable => ({
    name,
    table: {
      schema: table.schema,
      async *stream(cells) {
        for await (const batch of table.stream(cells)) {
          await yieldIfBusy();
          signal.throwIfAborted();
          yield batch;
          written += batch.length;
          if (performance.now() - reported < REPORT_MILLISECONDS) continue;
          reported = performance.now();
          onProgress(written / total);
        }
      },
    },
  }));
  return spool(isArchive ? archiveBytes(watched, format) : fileBytes(watched[0], format));
}
