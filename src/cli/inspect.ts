import { exportContextOf, exportPolars } from "../code/export-polars";
import { SQL_TARGETS, type SqlTarget } from "../code/sql/dialect";
import { exportSql } from "../code/sql/export";
import { toDot, toExplainText } from "../plan/explain";
import type { FullAnalysis, Inspection } from "../runtime/protocol";
import { describeSchema } from "../table/types";
import { Failure, printable, tell, UsageError } from "./failure";
import { isStandardInput } from "./find-files";
import { loadDataFiles, type LoadedQuery, type ReadingFlags } from "./load-query";
import { physicalText } from "./physical-text";
import { describeProblem, refuseUrls, sourcesOf, tellNotices, withEngine } from "./session";

/** Reads the files through, so that what is printed holds for their last rows too. */
async function analyseFully(loaded: LoadedQuery): Promise<FullAnalysis> {
  const analysis = await withEngine(loaded, (engine) => engine.analyseFully(loaded.query));
  tellNotices(Object.values(analysis.scans));
  return analysis;
}

export async function sniff(paths: string[], flags: ReadingFlags): Promise<string> {
  if (paths.length !== 1) throw new UsageError("floe sniff takes one file.");
  const loaded = loadDataFiles(paths, flags);
  refuseUrls(loaded);
  const { nodes, scans } = await analyseFully(loaded);
  const [[node], [{ files, schema, notices }]] = [Object.values(nodes), Object.values(scans)];
  if (node.state === "error") throw new Failure(describeProblem(node.problem, loaded));
  const [file] = files;
  const layout =
    file.format === "csv" ? file.dialect : { format: file.format, isStream: file.isStream, rows: file.rowCount };
  return `${JSON.stringify({ path: file.path, packing: file.packing, ...layout, columns: describeSchema(schema), notices: notices.map(({ message }) => message) }, null, 2)}\n`;
}

async function sqlScript(loaded: LoadedQuery, target: SqlTarget): Promise<string> {
  const exported = exportSql(loaded.query, await analyseFully(loaded), target);
  if (!exported.ok) throw new Failure(describeProblem(exported.problem, loaded));
  for (const warning of exported.value.warnings) tell("notice", warning);
  return exported.value.script;
}

export async function exportScript(loaded: LoadedQuery, target: string | undefined): Promise<string> {
  if (sourcesOf(loaded).flat().some(isStandardInput))
    throw new Failure("An exported script cannot read standard input. Save it as a file, and name that.");
  const sqlTarget = SQL_TARGETS.find((known) => known === target);
  if (sqlTarget) return sqlScript(loaded, sqlTarget);
  if (target !== "polars") throw new UsageError("floe export takes --to polars, duckdb or spark.");
  const analysis = await analyseFully(loaded);
  for (const report of Object.values(analysis.nodes)) {
    if (report.state !== "error") continue;
    if (report.problem.kind !== "missingFiles") throw new Failure(describeProblem(report.problem, loaded));
    tell("notice", `${report.problem.message} The script has only the reading options that the query gives.`);
  }
  const { script, warnings } = exportPolars(loaded.query, exportContextOf(analysis));
  for (const warning of warnings) tell("notice", warning);
  return script;
}

async function inspectionOf(loaded: LoadedQuery, runs: boolean): Promise<Omit<Inspection, "revision">> {
  refuseUrls(loaded);
  const { analysis, inspection } = await withEngine(loaded, (engine) => engine.explain(loaded.query, {}, runs));
  tellNotices(Object.values(analysis.scans));
  if (!inspection) {
    const output = analysis.nodes[loaded.query.output ?? ""];
    const cause = output?.state === "blocked" ? analysis.nodes[output.cause] : output;
    if (cause?.state === "error") throw new Failure(describeProblem(cause.problem, loaded));
    throw new Failure(output?.state === "blocked" ? output.reason : "The query has no result.");
  }
  const failure = runs && !inspection.perFile ? inspection.parts[0].problem : null;
  if (failure) throw new Failure(describeProblem(failure, loaded));
  for (const { name, problem } of inspection.parts)
    if (problem) tell("notice", describeProblem({ ...problem, path: name }, loaded));
  return inspection;
}

export async function explainPhysical(loaded: LoadedQuery, runs = false): Promise<string> {
  const { plans, perFile } = await inspectionOf(loaded, runs);
  const texts = plans.map(({ name, physical }) =>
    [...(perFile ? [name] : []), ...physicalText(physical)].map(printable).join("\n"),
  );
  return `${texts.join("\n\n")}\n`;
}

export async function explain(loaded: LoadedQuery, format = "text", optimizes = true): Promise<string> {
  if (format !== "text" && format !== "dot") throw new UsageError("floe explain takes --format text or dot.");
  const inspection = await inspectionOf(loaded, false);
  const plans = inspection.plans.map(({ written, optimized }) => (optimizes ? optimized : written));
  return `${(format === "dot" ? toDot : toExplainText)(plans, inspection.perFile).trimEnd()}\n`;
}
