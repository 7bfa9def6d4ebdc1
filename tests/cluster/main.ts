// Runs two of the benchmark's workloads, as exported, on a Spark master and two workers, and compares with Floe's rows.

import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { exportSql } from "../../src/code/sql/export";
import { folderOf } from "../bench/data";
import workloads from "../bench/workloads.json";
import { difference } from "../engines/answers";
import { runInFloe } from "../engines/cases";
import { run } from "../engines/python";
import { asOneTable } from "../engines/sql/compare";
import { installSqlEngines, runJobs, sparkEnvironment } from "../engines/sql/engines";
import { Cluster } from "./cluster";

const WORKERS = 2;

const python = await installSqlEngines();
const { stdout: home } = await run(python, ["-c", "import pyspark; print(pyspark.__path__[0])"]);
const data = folderOf("sales");
const names = readdirSync(data).filter((name) => name.endsWith(".csv"));
const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(data, name))]));

const folder = mkdtempSync(join(tmpdir(), "floe-cluster-"));
const cluster = new Cluster(home.trim(), folder, sparkEnvironment(python));
process.on("exit", () => {
  cluster.stop();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));

/** Says what is wrong, or gives null. */
async function check(master: string, name: keyof typeof workloads, input: string): Promise<string | null> {
  const { query, analysis, floe } = await asOneTable(await runInFloe({ name, code: workloads[name].code, files }));
  const exported = exportSql(query, analysis, "spark");
  if (!exported.ok) return exported.problem.message;
  if ("error" in floe) return floe.error;
  const [script, output] = [join(folder, `${name}.py`), join(folder, name)];
  writeFileSync(script, exported.value.script);
  const started = performance.now();
  const log = await cluster.submit(master, [script, input, output]);
  const seconds = Math.round((performance.now() - started) / 1000);
  const executors = new Set(log.match(/(?<=Finished task .*\(executor )\d+/g)).size;
  console.log(`${name}: ${floe.tables[0].rows.length} rows in Floe; Spark took ${seconds} s on ${executors} executors`);
  const [answer] = await runJobs(python, "read", [{ output }]);
  return difference(floe, answer) ?? (executors < WORKERS ? "a worker ran no task" : null);
}

const master = await cluster.start(WORKERS);
// One is given its folder, and the other a glob, as an object store's files would be.
const faults = [await check(master, "per-file", data), await check(master, "join", `file://${data}/sales_*.csv`)];
const failures = faults.filter((fault) => fault !== null);
for (const fault of failures) console.log(`FAILED ${fault}`);
console.log(`${faults.length - failures.length} passed, ${failures.length} failed`);
process.exit(failures.length > 0 ? 1 : 0);
