// Runs random queries, patterns and folders, and scans of awkward files, in Floe and in other engines.
//   --seed N, --count N   other random queries
//   --folders N           that many random folders
//   --only PATTERN        the cases with such a name, and the script if there is just one
//   --spark N             that many queries more on Spark, beyond its sample
//   --no-spark            runs nothing on Spark, which is by far the slowest
//   --record              also saves Polars' answers for the unit test that replays them

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { compileKernel } from "../../build/compile-kernel.mjs";
import { NEEDS_POLARS_2 } from "../../src/code/export-polars";
import { loadKernel } from "../../src/formats/csv/kernel/kernel";
import { difference, isOverflow } from "./answers";
import { archiveCases } from "./archives";
import { arrowCases } from "./arrow";
import { awkwardCases } from "./awkward";
import { type Case, layOut, runInFloe, type Trial } from "./cases";
import { uncovered } from "./coverage";
import { errorKind } from "./error-kinds";
import { failingCases } from "./failing";
import { folderCases } from "./generate/folders";
import { patternCases } from "./generate/patterns";
import { generateCases } from "./generate/queries";
import { pathCases } from "./paths";
import { compareAsWritten } from "./polars/departures";
import { polars } from "./polars/engine";
import { rareCases } from "./rare";
import { writeRecording } from "./recording";
import { writtenCases } from "./sql/cases";
import { compareSqlTargets } from "./sql/compare";
import { installSqlEngines } from "./sql/engines";

const LEAST_SHARE_WITH_ROWS = 0.8;

const { values: flags } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    count: { type: "string", default: "1200" },
    folders: { type: "string", default: "100" },
    only: { type: "string" },
    spark: { type: "string", default: "0" },
    "no-spark": { type: "boolean", default: false },
    record: { type: "boolean", default: false },
  },
});

loadKernel(await compileKernel());

function hasRows({ floe }: Trial): boolean {
  return "tables" in floe && floe.tables.some(({ rows }) => rows.length > 0);
}

/** Faults of the random queries as a whole: too few that give rows, or something that none of those uses. */
function weaknesses(trials: Trial[]): string[] {
  const withRows = trials.filter(hasRows);
  const overflows = trials.filter(({ floe }) => isOverflow(floe)).length;
  const errors = trials.filter(({ floe }) => "error" in floe).length;
  const empty = trials.length - withRows.length - errors;
  console.log(
    `${trials.length} random queries: ${withRows.length} give rows, ${empty} an empty table, ${overflows} an overflow, ${errors - overflows} another error`,
  );
  return [
    ...(withRows.length < trials.length * LEAST_SHARE_WITH_ROWS ? ["too few queries give rows"] : []),
    ...uncovered(withRows.map(({ query }) => query)).map((name) => `no query that gives rows uses ${name}`),
  ];
}

// The first is the one that Floe follows, and whose answers are recorded, unless the script says that it needs the second.
const starting = Promise.all([polars("polars==1.44.2"), polars("polars>=2,<3")]);
const sqlEngines = installSqlEngines();
const random = generateCases(Number(flags.seed), Number(flags.count));
const isChosen = ({ name }: Case) => flags.only === undefined || new RegExp(`^(${flags.only})$`).test(name);
/** Polars can read the files of these unaided, so their own text is run too. */
const plain = [...random, ...patternCases(Number(flags.seed), 60), ...failingCases()];
const folderSets = [...folderCases(Number(flags.seed), Number(flags.folders)), ...pathCases()];
const cases = [...plain, ...folderSets, ...rareCases(), ...awkwardCases(), ...arrowCases(), ...archiveCases()].filter(
  isChosen,
);
const forSql = writtenCases().filter(isChosen);
if (cases.length + forSql.length === 0) throw new Error(`No case is called ${flags.only}.`);
const trials: Trial[] = [];
for (const one of cases) trials.push(await runInFloe(one));

const engines = await starting;
const root = mkdtempSync(join(tmpdir(), "floe-engines-"));
const folders = layOut(root, cases);
const scripts = trials.map((trial) => engines[0].export(trial));
const jobs = trials.map(({ files }, index) => ({
  folder: Object.keys(files).length > 0 ? (folders.get(files) ?? root) : root,
  script: scripts[index],
}));
const originals = trials.slice(0, plain.filter(isChosen).length);
const [asWritten, ...answers] = await Promise.all([
  engines[0].run(originals.map(({ code }, index) => ({ ...jobs[index], script: code, isAsWritten: true }))),
  ...engines.map((engine) => engine.run(jobs)),
]).finally(() => rmSync(root, { recursive: true }));

for (const index of trials.keys()) if (scripts[index].includes(NEEDS_POLARS_2)) answers[0][index] = answers[1][index];

let failed = 0;
for (const [index, trial] of trials.entries()) {
  const faults = engines.flatMap(({ name }, at) => {
    const found = difference(trial.floe, answers[at][index]);
    return found === null ? [] : [`  ${name}: ${found}`];
  });
  if (trial.failsWith && !("error" in trial.floe && errorKind(trial.floe.error) === trial.failsWith))
    faults.push(`  Floe does not fail with ${trial.failsWith}`);
  if (!trial.failsWith && !trial.name.startsWith("random") && "error" in trial.floe)
    faults.push(`  Floe gives no rows: ${trial.floe.error}`);
  if (faults.length > 0) failed++;
  if (faults.length > 0) console.log([`FAILED ${trial.name}`, ...faults, trial.code, ""].join("\n"));
  if (trials.length === 1) console.log(scripts[0]);
}
const gaps = flags.only ? [] : weaknesses(trials.slice(0, random.length));
for (const gap of gaps) console.log(`FAILED ${gap}`);
if (flags.record && !flags.only) writeRecording(random, answers[0]);
console.log(
  `${trials.length - random.length > 0 ? `${trials.length - random.length} other cases; ` : ""}compared with ${engines.map(({ name }) => name).join(" and ")}`,
);
const failedAsWritten = compareAsWritten(originals, scripts, asWritten, !flags.only);
const sql = await compareSqlTargets(await sqlEngines, forSql, trials, {
  isWhole: !flags.only,
  moreOnSpark: flags["no-spark"] ? null : Number(flags.spark),
});
const failures = failed + failedAsWritten + gaps.length + sql.failed;
console.log(`${trials.length - failed + sql.passed} passed, ${failures} failed`);
process.exitCode = failures > 0 ? 1 : 0;
