import { type Problem, QueryError } from "../../plan/problem";
import { rowCount } from "../../table/batch";
import type { FileScanConfig } from "../files/scan";
import type { RunContext } from "./context";
import { FileRead, type FileTaskResult, type ReadRequest } from "./read-file";

/** A scan up to this size is read whole even for a `head`, so that its types are inferred from every row. */
const ALWAYS_READ_BYTES = 32 * 1024 * 1024;

export type TableRequest = Pick<ReadRequest, "table" | "columns" | "pipeline" | "nextOrder"> & {
  /** Is given each result that is kept, in order. */
  keep(result: FileTaskResult): Promise<void>;
};

/** With a row limit, each file may read only what the ones before it have left. */
async function* readUpTo(
  rowLimit: number,
  files: FileScanConfig[],
  request: ReadRequest,
  context: RunContext,
): AsyncGenerator<FileTaskResult> {
  let maxRows = rowLimit;
  for (const file of files) {
    if (maxRows <= 0) return;
    for await (const result of new FileRead(file, { ...request, maxRows }, context).results()) {
      maxRows -= result.split.rows;
      yield result;
    }
  }
}

/** Reads files in parallel and gives their splits' results in order. */
export async function readTable(
  files: FileScanConfig[],
  wanted: TableRequest,
  context: RunContext,
): Promise<FileTaskResult[]> {
  const { table, pipeline } = wanted;
  const enough = new AbortController();
  const request: ReadRequest = {
    ...wanted,
    stopsEarly: pipeline.wanted < Infinity && table.scanBytes > ALWAYS_READ_BYTES,
    maxRows: Infinity,
    signal: AbortSignal.any([context.signal, enough.signal]),
  };
  const read = context.isPreview ? files.slice(0, 1) : files;
  const { rowLimit } = table.options;
  const sequences =
    rowLimit === undefined
      ? read.map((file) => new FileRead(file, request, context).results())
      : [readUpTo(rowLimit, read, request, context)];
  const results: FileTaskResult[] = [];
  let rows = 0;
  let fileProblem: Problem | null = null;
  let stepProblem: Problem | null = null;
  try {
    // A fault does not stop the other files: each may have one of its own to show, or a type to widen.
    for (const sequence of sequences) {
      try {
        for await (const result of sequence) {
          if (rows < pipeline.wanted) stepProblem ??= result.problem;
          const isNeeded = !fileProblem && !stepProblem && rows < pipeline.wanted;
          rows += rowCount(result.batches);
          if (isNeeded) await wanted.keep(result);
          results.push(isNeeded ? result : { ...result, batches: [], dropped: null });
          if (result.problem?.kind === "memory") throw new QueryError(result.problem);
          if (request.stopsEarly && rows >= pipeline.wanted) break;
        }
      } catch (error) {
        if (!(error instanceof QueryError) || error.problem.kind === "memory") throw error;
        fileProblem ??= error.problem;
      }
      if (request.stopsEarly && (rows >= pipeline.wanted || fileProblem)) break;
    }
  } catch (error) {
    enough.abort();
    throw error;
  }
  // Aborting is slow, and per-file mode has thousands of tables, so it is done only if tasks may still be running.
  if (request.stopsEarly || fileProblem) enough.abort();
  const problem = fileProblem ?? stepProblem;
  if (problem) throw new QueryError(problem);
  return results;
}
