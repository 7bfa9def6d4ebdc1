import type { ColumnRequest, SplitTask } from "../../formats/format";
import type { FormatName } from "../../formats/options";
import { FORMATS } from "../../formats/registry";
import { bitsPerRow, type HashedRows } from "../../formats/schema/overlap";
import { rowHasher } from "../../formats/schema/row-hashes";
import { rangeOf, type ValueRange } from "../../formats/schema/value-range";
import type { Opener } from "../../io/source";
import { type Column, isValid, valueAt } from "../../table/column";
import { formatValue } from "../../table/format";
import { yieldIfBusy } from "../yield";
import type { TaskFile } from "./tasks";

// Reads that compare a scan's files with each other. Nothing is cached or learned from them.

export interface CompareTask extends Omit<SplitTask, "columns"> {
  file: TaskFile;
  format: FormatName;
  /** Null for one that the file lacks. */
  columns: (ColumnRequest | null)[];
}

const MAX_QUOTED_CHARACTERS = 300;

/** Says whether some value did not fit its type. */
async function readChunks(
  open: Opener,
  task: CompareTask,
  take: (columns: (Column | null)[], length: number) => void,
): Promise<boolean> {
  const present = task.columns.filter((request) => request !== null);
  const places = task.columns.map((request) => (request ? present.indexOf(request) : -1));
  const result = await FORMATS[task.format].readSplit(
    open,
    task.file.source,
    { ...task, columns: present },
    {
      push: ({ length }, columns) =>
        take(
          places.map((place) => columns[place] ?? null),
          length,
        ),
      goOn: async () => {
        await yieldIfBusy();
        return true;
      },
    },
  );
  return result.columns.some(({ hasErrors }) => hasErrors);
}

function joined(parts: Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

/** `dated` are places in the task's columns. */
export async function hashRows(
  open: Opener,
  task: CompareTask,
  dated: number[],
): Promise<HashedRows & { hasErrors: boolean }> {
  const hashes: Float64Array[] = [];
  const dates = dated.map((): Float64Array[] => []);
  let bits = 0;
  const hasErrors = await readChunks(open, task, (columns, length) => {
    const eachRow = (read: (row: number) => number): Float64Array =>
      new Float64Array(length).map((_, row) => read(row));
    hashes.push(eachRow(rowHasher(columns)));
    dated.forEach((place, at) => {
      const column = columns[place];
      dates[at].push(eachRow((row) => Number((column && valueAt(column, row)) ?? NaN)));
    });
    bits ||= bitsPerRow(
      columns.filter((column) => column !== null),
      length,
    );
  });
  return { hashes: joined(hashes), dates: dates.map(joined), bits, hasErrors };
}

/** The values of the rows at these places, which are in order, as one text a row. */
export async function quoteRows(open: Opener, task: CompareTask, rows: number[]): Promise<string[]> {
  const texts: string[] = [];
  let first = 0;
  await readChunks(open, task, (columns, length) => {
    const textOf = (row: number, column: Column | null): string =>
      column && isValid(column, row) ? formatValue(valueAt(column, row), column.type) : "";
    for (const row of rows.filter((place) => place >= first && place < first + length))
      texts.push(
        columns
          .map((column) => textOf(row - first, column))
          .join(", ")
          .slice(0, MAX_QUOTED_CHARACTERS),
      );
    first += length;
  });
  return texts;
}

export async function measureColumns(open: Opener, task: CompareTask): Promise<(ValueRange | null)[]> {
  const chunks = task.columns.map((): Column[] => []);
  await readChunks(open, task, (columns) => columns.forEach((column, at) => column && chunks[at].push(column)));
  return chunks.map(rangeOf);
}
