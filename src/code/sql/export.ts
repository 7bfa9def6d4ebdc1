import { csvFilesOf, type ScanReading } from "../../formats/reading";
import { bindConcat, type ConcatInput } from "../../plan/binder/concat";
import type { OneOrPerFile, Outcome } from "../../plan/binding";
import { countingOnce } from "../../plan/count-once";
import { readersFirst } from "../../plan/optimizer/rule";
import type { Plan } from "../../plan/plan";
import { problemOf, QueryError } from "../../plan/problem";
import type { NodeId, Query } from "../../plan/query";
import type { Step } from "../../plan/step";
import { sameType, typeName } from "../../table/types";
import { DIALECTS, type SqlTarget } from "./dialect";
import { duckdbScript } from "./duckdb-script";
import { Names } from "./names";
import { narrow } from "./narrow";
import { DuckdbReader } from "./scan/duckdb";
import type { Scan } from "./scan/reader";
import { SparkReader } from "./scan/spark";
import { sparkScript } from "./spark-script";
import { refusal } from "./syntax";
import { writeQuery } from "./writer";

/** What is known of a query once its files have been read through. */
export interface SqlSource {
  scans: Record<NodeId, ScanReading>;
  /** The output's plans, as written. */
  plans: Outcome<OneOrPerFile<Plan>>;
}

export interface SqlExport {
  script: string;
  /** What the user should know before running it on other files. They are in the script too. */
  warnings: string[];
}

/** The step that stacks per-file results is the export's own. */
const NO_NODE = "";

/** Per-file results become one table, as under a Concat step that matches columns by name. */
function rootOf(plans: OneOrPerFile<Plan>, notes: Set<string>): Plan {
  if (plans.mode === "oneTable") return plans.value;
  const parts = plans.files.flatMap(({ path, outcome }): ConcatInput[] => {
    if (!outcome.ok) notes.add(`${path} fails in Floe, and is left out: ${outcome.problem.message}`);
    return outcome.ok ? [{ plan: outcome.value, path }] : [];
  });
  const fields = [...new Set(parts.map(({ plan }) => plan.schema))].flat();
  const taken = new Set(fields.map(({ name }) => name.toLowerCase()));
  let fileColumn = "file";
  while (taken.has(fileColumn)) fileColumn += "_";
  const root = bindConcat({ kind: "concat", how: "diagonal_relaxed", fileColumn }, parts, NO_NODE);
  const types = new Map(root.schema.map(({ name, type }) => [name, type]));
  for (const { name, type } of fields) {
    const stacked = types.get(name) ?? type;
    if (!sameType(type, stacked) && type.kind !== "Null")
      notes.add(
        `The files' results hold ${name} in different types, and the one table has it as ${typeName(stacked)}.`,
      );
  }
  return root;
}

function notePivots(root: Plan, steps: Map<NodeId, Step>, notes: Set<string>): void {
  for (const { origins } of readersFirst(root)) {
    const step = steps.get(origins[0]);
    if (step?.kind === "pivot" && step.onColumns === null)
      notes.add(
        `The pivot has a column for each value of ${step.on.join(", ")} in today's files, and none for new values.`,
      );
  }
}

/** The scans that the result reads, from left to right. */
function scansOf(root: Plan, steps: Map<NodeId, Step>, { scans }: SqlSource): Map<NodeId, Scan> {
  const entries = readersFirst(root).flatMap(({ origins: [node] }): [NodeId, Scan][] => {
    const step = steps.get(node);
    if (step?.kind !== "scan") return [];
    const files = csvFilesOf(scans[node]);
    if (files.length < scans[node].files.length)
      throw refusal("it has no reader for Arrow files; download them as CSV, or export to Polars", { node });
    const once = countingOnce(step, scans[node]);
    return [
      [node, { step: once?.scan ?? step, reading: { ...scans[node], schema: (once ?? scans[node]).schema, files } }],
    ];
  });
  return new Map(entries.toReversed());
}

function writeScript(query: Query, source: SqlSource, plans: OneOrPerFile<Plan>, target: SqlTarget): SqlExport {
  const notes = new Set<string>();
  const steps = new Map(query.nodes.map(({ id, step }) => [id, step]));
  const root = narrow(rootOf(plans, notes));
  notePivots(root, steps, notes);
  const names = new Names(DIALECTS[target]);
  const scans = scansOf(root, steps, source);
  const reader =
    target === "spark" ? new SparkReader(names, [...scans.values()], notes) : new DuckdbReader(names, notes);
  const written = writeQuery(root, { names, reader, steps, scans });
  const warnings = [...notes];
  const script =
    reader instanceof SparkReader ? sparkScript(written, reader, warnings) : duckdbScript(written, warnings);
  return { script, warnings };
}

/** A script that gives Floe's rows in Floe's order, or the node that the target cannot express and why. */
export function exportSql(query: Query, source: SqlSource, target: SqlTarget): Outcome<SqlExport> {
  if (!source.plans.ok) return source.plans;
  try {
    return { ok: true, value: writeScript(query, source, source.plans.value, target) };
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    const problem = problemOf(error);
    const message = `cannot export to ${DIALECTS[target].title}: ${problem.message}`;
    return { ok: false, problem: { ...problem, message, node: problem.node || (query.output ?? undefined) } };
  }
}
