import { createWriteStream } from "node:fs";
import { extname } from "node:path";
import { pipeline } from "node:stream/promises";
import { QueryError } from "../plan/problem";
import { csvText, stackedCsvText } from "../runtime/output/csv";
import { jsonText } from "../runtime/output/json";
import type { NamedResult } from "../runtime/output/named-table";
import type { RunResult } from "../runtime/query/run";
import { drawTable } from "./draw-table";
import { Failure, printable, tell, UsageError } from "./failure";
import type { LoadedQuery } from "./load-query";
import { describeProblem, tellNotices, withEngine } from "./session";

const FORMATS = ["table", "csv", "json", "arrow"] as const;
type Format = (typeof FORMATS)[number];

type Pieces = Iterable<string> | AsyncIterable<string | Uint8Array>;

const EXTENSIONS = new Map<string, Format>([
  [".csv", "csv"],
  [".json", "json"],
  [".arrow", "arrow"],
  [".ipc", "arrow"],
  [".feather", "arrow"],
  [".txt", "table"],
]);

export function chooseFormat(given: string | undefined, output: string | undefined): Format {
  if (given === undefined && output === undefined) return "table";
  const format =
    given === undefined ? EXTENSIONS.get(extname(output ?? "").toLowerCase()) : FORMATS.find((name) => name === given);
  if (format) return format;
  throw new UsageError(
    `${given === undefined ? `${output} names no format. ` : ""}--format takes ${FORMATS.join(", ")}.`,
  );
}

async function render(format: Format, results: NamedResult[], perFile: boolean): Promise<Pieces> {
  const tables = results.flatMap(({ name, result }) => (result.ok ? [{ name, table: result.value }] : []));
  switch (format) {
    case "table":
      return Promise.all(
        tables.map(
          async ({ name, table }, index) =>
            (perFile ? `${index > 0 ? "\n" : ""}${printable(name)}\n` : "") + (await drawTable(table)),
        ),
      );
    case "csv":
      return perFile ? stackedCsvText(results) : csvText(tables[0].table);
    case "json":
      return jsonText(results);
    case "arrow": {
      if (perFile) throw new Failure("An Arrow file holds one table. Stack the per-file results with pl.concat first.");
      const { arrowBytes } = await import("../runtime/output/arrow");
      return arrowBytes(tables[0].table);
    }
  }
}

async function write(pieces: Pieces, output: string | undefined): Promise<void> {
  try {
    await (output === undefined
      ? pipeline(pieces, process.stdout, { end: false })
      : pipeline(pieces, createWriteStream(output)));
  } catch (error) {
    if (error instanceof QueryError) throw error;
    // A reader such as `head` may close the pipe early.
    if (error instanceof Error && "code" in error && error.code === "EPIPE") return;
    throw new Failure(
      `${output ?? "The output"} cannot be written: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
}

/** Gives the exit status. In per-file mode the good files are written even if some fail. */
export function run(loaded: LoadedQuery, format: Format, output: string | undefined): Promise<number> {
  return withEngine(loaded.query, async (engine) => report(await engine.run(loaded.query), loaded, format, output));
}

async function report(
  outcome: RunResult,
  loaded: LoadedQuery,
  format: Format,
  output: string | undefined,
): Promise<number> {
  tellNotices([...outcome.snapshot.scans.values()].map(({ report }) => report));
  if (outcome.state === "failed") throw new Failure(describeProblem(outcome.problem, loaded));
  const results = outcome.parts.flatMap(({ name, result }) => (result ? [{ name, result }] : []));
  const problems = results.flatMap(({ name, result }) =>
    result.ok ? [] : { ...result.problem, path: outcome.perFile ? name : result.problem.path },
  );
  for (const problem of problems) tell("error", describeProblem(problem, loaded));
  if (problems.length < results.length) await write(await render(format, results, outcome.perFile), output);
  return problems.length > 0 ? 1 : 0;
}
