import { extname } from "node:path";
import { stackedCsvBytes } from "../formats/csv/write-tables";
import { jsonText } from "../formats/json/write";
import { type NamedResult, tablesOf } from "../formats/named-table";
import { archiveBytes, fileBytes } from "../formats/write";
import type { RunResult } from "../runtime/query/run";
import { upstreamOf } from "../runtime/query/snapshot";
import type { Rows } from "../runtime/rows";
import { drawTable } from "./draw-table";
import { Failure, printable, tell, UsageError } from "./failure";
import type { LoadedQuery } from "./load-query";
import { describeProblem, refuseUrls, tellNotices, withEngine } from "./session";
import { type Output, writeOutput } from "./write-output";

const FORMATS = ["table", "csv", "spreadsheet", "json", "arrow", "parquet"] as const;
type Format = (typeof FORMATS)[number];

const EXTENSIONS = new Map<string, Format>([
  [".csv", "csv"],
  [".json", "json"],
  [".arrow", "arrow"],
  [".ipc", "arrow"],
  [".feather", "arrow"],
  [".parquet", "parquet"],
  [".txt", "table"],
  [".zip", "csv"],
]);

const extensionOf = (output: string | undefined): string => extname(output ?? "").toLowerCase();

/** For a zip, the format of its members. */
export function chooseFormat(given: string | undefined, output: string | undefined): Format {
  if (given === undefined && output === undefined) return "table";
  const format = given === undefined ? EXTENSIONS.get(extensionOf(output)) : FORMATS.find((name) => name === given);
  if (format === "table" && extensionOf(output) === ".zip") throw new UsageError("A zip cannot hold --format table.");
  if (format) return format;
  throw new UsageError(
    `${given === undefined ? `${output} names no format. ` : ""}--format takes ${FORMATS.join(", ")}.`,
  );
}

async function render(
  format: Format,
  results: NamedResult<Rows>[],
  perFile: boolean,
  output?: string,
): Promise<Output> {
  const tables = tablesOf(results);
  if (format === "table") {
    return Promise.all(
      tables.map(
        async ({ name, table }, index) =>
          (perFile ? `${index > 0 ? "\n" : ""}${printable(name)}\n` : "") + (await drawTable(table)),
      ),
    );
  }
  if (extensionOf(output) === ".zip") return archiveBytes(tables, format);
  if (!perFile) return fileBytes(tables[0], format);
  switch (format) {
    case "csv":
      return stackedCsvBytes(tables, "plain");
    case "spreadsheet":
      return stackedCsvBytes(tables, "spreadsheet");
    case "json":
      return jsonText(results);
    case "arrow":
    case "parquet":
      throw new Failure(
        `${format === "arrow" ? "An Arrow" : "A Parquet"} file holds one table. Write the per-file results with --output NAME.zip --format ${format}, or stack them with pl.concat first.`,
      );
  }
}

/** Gives the exit status. In per-file mode the good files are written even if some fail. */
export function run(loaded: LoadedQuery, format: Format, isStrict = false): Promise<number> {
  refuseUrls(loaded);
  const { output } = loaded;
  return withEngine(loaded, async (engine, hasDoubtfulInput) => {
    const outcome = await engine.run(loaded.query);
    const status = await report(outcome, loaded, format, output);
    if (status !== 0 || !isStrict || !(hasDoubtfulInput || hasWarnings(outcome, loaded))) return status;
    tell("error", "A notice above bears on the figures, and --strict is on. The output was written.");
    return 1;
  });
}

/** A file that could not be read has a warning too. A scan that does not feed the output does not count. */
function hasWarnings({ snapshot }: RunResult, { query }: LoadedQuery): boolean {
  return [...upstreamOf(query, query.output ?? "")].some((node) =>
    snapshot.scans.get(node)?.report.notices.some(({ level }) => level === "warning"),
  );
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
  if (problems.length < results.length)
    await writeOutput(await render(format, results, outcome.perFile, output), output);
  return problems.length > 0 ? 1 : 0;
}
