import { fileURLToPath } from "node:url";
import { installSystemPackage, onPath } from "../../setup/system.mjs";
import type { Outcome } from "../answers";
import { pythonWith, run } from "../python";

const RUNNER = fileURLToPath(new URL("run.py", import.meta.url));

const JAVA = {
  "apt-get": "default-jre-headless",
  dnf: "java-21-openjdk-headless",
  apk: "openjdk17-jre-headless",
  pacman: "jre17-openjdk-headless",
};

export interface Job {
  folder?: string;
  script?: string;
  /** Where a Spark job writes. */
  output?: string;
  inputs?: string[];
  flags?: string[];
}

/** The interpreter of an environment with DuckDB and PySpark, on a machine that then has Java. */
export function installSqlEngines(): Promise<string> {
  const python = pythonWith("duckdb>=2,<3", "pyspark>=4,<5");
  if (!process.env.JAVA_HOME && !onPath("java")) installSystemPackage(JAVA);
  return python;
}

export function sparkEnvironment(python: string): NodeJS.ProcessEnv {
  return { ...process.env, SPARK_LOCAL_IP: "127.0.0.1", PYSPARK_PYTHON: python, LC_ALL: "C.UTF-8" };
}

/** `read` only reads what Spark jobs have written. */
export async function runJobs(python: string, mode: "duckdb" | "spark" | "read", jobs: Job[]): Promise<Outcome[]> {
  const running = run(python, [RUNNER, mode], { maxBuffer: 2 ** 28, env: sparkEnvironment(python) });
  running.child.stdin?.end(JSON.stringify(jobs));
  return JSON.parse((await running).stdout);
}
