import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DIALECTS, type SqlTarget } from "../../../src/code/sql/dialect";
import { exportSql } from "../../../src/code/sql/export";
import { STEPS } from "../../../src/plan/steps";
import { difference, isOverflow, type Outcome } from "../answers";
import { layOut, runInFloe, type Trial, tryQuery } from "../cases";
import type { SqlCase } from "./cases";
import { runJobs } from "./engines";
import { coveringSample } from "./sample";

const MOST_SHARE_REFUSED = 0.05;
/** No export could give a result of a type that the engine does not have, so these are listed but not limited. */
const LACKS_TYPE = /^the result has .*, which Spark lacks$/;

/** A case in the form that an export gives it: one table, with a column of bare nulls as text. */
export async function asOneTable(trial: Trial): Promise<Trial> {
  const { query, analysis } = trial;
  const taken = new Set(
    "tables" in trial.floe ? trial.floe.tables.flatMap(({ columns }) => columns.map(([name]) => name)) : [],
  );
  const fileColumn = ["file", "file_", "file__"].find((name) => !taken.has(name)) ?? null;
  const stack = {
    id: "stack",
    step: { kind: "concat", how: "diagonal_relaxed", fileColumn } as const,
    inputs: [query.output],
  };
  const isPerFile = analysis.plans.ok && analysis.plans.value.mode === "perFile";
  const { floe } = isPerFile ? await tryQuery(trial, { nodes: [...query.nodes, stack], output: stack.id }) : trial;
  if ("error" in floe) return { ...trial, floe };
  const [{ columns, rows }] = floe.tables;
  return {
    ...trial,
    floe: { tables: [{ columns: columns.map(([name, type]) => [name, type.replace("Null", "String")]), rows }] },
  };
}

async function tryWritten(one: SqlCase): Promise<Trial> {
  const trial = await asOneTable(await runInFloe(one));
  if (!one.exportedWith) return trial;
  const { analysis } = await runInFloe({ ...one, files: one.exportedWith });
  return { ...trial, analysis, floe: one.meetsMisfit ? { error: "a value does not fit its column" } : trial.floe };
}

function mustExport({ name }: Trial): boolean {
  return /^(everyday|sql):/.test(name);
}

/** Unlike Polars, both engines stop at an overflow, though not in a value that the result does not need. */
function differenceFrom(trial: Trial, answer: Outcome): string | null {
  if (mustExport(trial) && isOverflow(trial.floe) && "tables" in answer) return "only Floe overflows";
  return difference(trial.floe, answer);
}

interface Tally {
  passed: number;
  failed: number;
}

/** Exports every trial, and runs those that `choose` picks. */
async function compareTarget(
  python: string,
  target: SqlTarget,
  trials: Trial[],
  choose: (exported: Trial[]) => Trial[] = (all) => all,
): Promise<Tally> {
  const { title } = DIALECTS[target];
  const scripts = new Map<Trial, string>();
  const refusals = new Map<string, number>();
  const faults: string[] = [];
  for (const trial of trials) {
    const exported = exportSql(trial.query, trial.analysis, target);
    if (exported.ok) scripts.set(trial, exported.value.script);
    if (exported.ok || "error" in trial.floe) continue;
    const reason = exported.problem.message.replace(/^.*?: |;[^;]*$/g, "").replace(/^\S+\.(csv|gz) |"(.*)" /, "… ");
    refusals.set(reason, (refusals.get(reason) ?? 0) + 1);
    if (mustExport(trial) || exported.problem.node === undefined) faults.push(`${trial.name} is refused: ${reason}`);
  }

  const chosen = choose([...scripts.keys()]);
  const root = mkdtempSync(join(tmpdir(), "floe-sql-"));
  const folders = layOut(root, chosen);
  const jobs = chosen.map((trial: Trial & SqlCase, index) => ({
    inputs: trial.inputs,
    flags: trial.flags,
    folder: Object.keys(trial.files).length > 0 ? folders.get(trial.files) : root,
    script: scripts.get(trial),
    output: join(root, `out${index}`),
  }));
  const started = performance.now();
  const answers = await (jobs.length > 0 ? runJobs(python, target, jobs) : Promise.resolve([])).finally(() =>
    rmSync(root, { recursive: true }),
  );
  const differences = chosen.flatMap((trial, index) => {
    const found = differenceFrom(trial, answers[index]);
    return found === null ? [] : [`${trial.name}\n  ${title}: ${found}\n${trial.code}\n`];
  });
  if (trials.length === 1) for (const script of scripts.values()) console.log(script);

  const refused = [...refusals.values()].reduce((sum, count) => sum + count, 0);
  const unavoidable = [...refusals].reduce((sum, [reason, count]) => sum + (LACKS_TYPE.test(reason) ? count : 0), 0);
  if (trials.length > 100 && refused - unavoidable > trials.length * MOST_SHARE_REFUSED)
    faults.push(`too many are refused for ${title}`);
  for (const fault of [...differences, ...faults]) console.log(`FAILED ${fault}`);
  const seconds = Math.round((performance.now() - started) / 1000);
  console.log(
    `${title}: ${scripts.size} of ${trials.length} export, ${refused} are refused, and the rest fail in Floe; ran ${chosen.length} in ${seconds} s`,
  );
  for (const [reason, count] of refusals) console.log(`  ${count} refused: ${reason}`);
  return { passed: chosen.length - differences.length, failed: differences.length + faults.length };
}

function hasRows({ floe }: Trial): boolean {
  return "tables" in floe && floe.tables[0].rows.length > 0;
}

/** Short queries on small files bring in a step for the least of Spark's time. */
function isLight({ code, files }: Trial): boolean {
  return code.length < 700 && Object.values(files).every(({ length }) => length < 4000);
}

function sparkSample(exported: Trial[]): Trial[] {
  const first = (kind: string) => exported.filter(({ name }) => name.startsWith(`${kind} `)).slice(0, 4);
  return coveringSample(
    [...exported.filter(mustExport), ...first("folder"), ...first("pattern")],
    exported.filter((trial) => hasRows(trial) && isLight(trial)),
  );
}

/** All on DuckDB, and on Spark a sample with every step. Unless `isWhole`, just the given trials, on both. */
export async function compareSqlTargets(
  python: string,
  written: SqlCase[],
  given: Trial[],
  { isWhole, moreOnSpark }: { isWhole: boolean; moreOnSpark: number | null },
): Promise<Tally> {
  const trials: Trial[] = [];
  for (const one of written) trials.push(await tryWritten(one));
  for (const trial of given) trials.push(await asOneTable(trial));

  let missing: string[] = [];
  const sample = (exported: Trial[]): Trial[] => {
    const chosen = new Set(sparkSample(exported));
    missing = Object.keys(STEPS).filter(
      (kind) => ![...chosen].some(({ query }) => query.nodes.some(({ step }) => step.kind === kind)),
    );
    return [...chosen, ...exported.filter((trial) => !chosen.has(trial)).slice(0, moreOnSpark ?? 0)];
  };
  const tallies = await Promise.all([
    compareTarget(python, "spark", trials, moreOnSpark === null ? () => [] : isWhole ? sample : undefined),
    compareTarget(python, "duckdb", trials),
  ]);
  for (const kind of missing) console.log(`FAILED no query run on Spark has the step ${kind}`);
  return {
    passed: tallies[0].passed + tallies[1].passed,
    failed: tallies[0].failed + tallies[1].failed + missing.length,
  };
}
