import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type ExportContext, exportContextOf } from "../../src/code/export-polars";
import { parseProgram } from "../../src/code/parse";
import type { Query } from "../../src/plan/query";
import type { FullAnalysis } from "../../src/runtime/protocol";
import { typeName } from "../../src/table/types";
import { runQuery } from "../support/engine";
import { type Outcome, toCell } from "./answers";
import type { ErrorKind } from "./error-kinds";

export interface Case {
  name: string;
  code: string;
  /** Cases that share this object share a folder. */
  files: Record<string, string | Uint8Array>;
  failsWith?: ErrorKind;
}

/** A case, and what Floe makes of it. */
export interface Trial extends Case {
  query: Query;
  context: ExportContext;
  analysis: FullAnalysis;
  floe: Outcome;
}

/** An engine that runs Floe's exports. */
export interface Engine {
  name: string;
  export(trial: Trial): string;
  /** Runs each script with its folder as the current one. */
  run(jobs: { folder: string; script: string; isAsWritten?: boolean }[]): Promise<Outcome[]>;
}

export async function runInFloe(given: Case): Promise<Trial> {
  const parsed = parseProgram(given.code);
  if (!parsed.ok) throw new Error(`${given.name}: ${parsed.error.message}`);
  return tryQuery(given, parsed.query);
}

export async function tryQuery(given: Case, query: Query): Promise<Trial> {
  const { tables, problem, analysis } = await runQuery(query, given.files, { infersFully: true });
  if (!("plans" in analysis)) throw new Error("The files were not fully analysed.");
  const fault = problem ?? tables.find((table) => table.problem)?.problem;
  if (fault?.kind === "internal") throw new Error(`${given.name}: ${fault.message}\n${given.code}`);
  const floe: Outcome = fault
    ? { error: fault.message }
    : {
        tables: tables.map(({ schema, rows }) => ({
          columns: schema.map(({ name, type }) => [name, typeName(type)]),
          rows: rows.map((row) => row.map(toCell)),
        })),
      };
  return { ...given, query, context: exportContextOf(analysis), analysis, floe };
}

/** Writes each set of files into a folder of its own. */
export function layOut(root: string, cases: Case[]): Map<Case["files"], string> {
  const folders = new Map(cases.map(({ files }, index) => [files, join(root, String(index))]));
  for (const [files, folder] of folders) {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), content);
    }
  }
  return folders;
}
