import type { Remedy } from "../formats/reading";
import { ColumnTooLarge } from "../table/limits";
import type { NodeId } from "./query";

/** A fault in a query or its files, as plain data that survives the trip between workers. */
export interface Problem {
  /** `type` and `value` faults can go away when a column widens late in a file; the others cannot. */
  kind: "query" | "type" | "value" | "file" | "missingFiles" | "memory" | "lost" | "internal";
  /** Says what is wrong and what to do. */
  message: string;
  node?: NodeId;
  path?: string;
  line?: number;
  /** Changes to the scan `node` that get past the fault. */
  remedies?: Remedy[];
}

export class QueryError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** The problem behind anything thrown, placed on `node` unless it already has one. */
export function problemOf(error: unknown, node?: NodeId): Problem {
  if (error instanceof QueryError) return { ...error.problem, node: error.problem.node ?? node };
  if (error instanceof ColumnTooLarge) return { kind: "query", message: error.message, node };
  if (error instanceof Error && /call stack size|too much recursion/.test(error.message)) {
    return { kind: "query", message: "This chain of steps is too long to plan. Merge some of them into one.", node };
  }
  return { kind: "internal", message: error instanceof Error ? error.message : String(error), node };
}
