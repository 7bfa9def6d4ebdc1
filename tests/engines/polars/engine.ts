import { fileURLToPath } from "node:url";
import { exportPolars } from "../../../src/code/export-polars";
import type { Engine } from "../cases";
import { pythonWith, run } from "../python";

const RUNNER = fileURLToPath(new URL("run.py", import.meta.url));

export async function polars(requirement: string): Promise<Engine> {
  const python = await pythonWith(requirement);
  const { stdout: version } = await run(python, ["-c", "import polars; print(polars.__version__)"]);
  return {
    name: `Polars ${version.trim()}`,
    export: ({ query, context }) => exportPolars(query, context).script,
    run: async (jobs) => {
      const running = run(python, ["-B", RUNNER], {
        maxBuffer: 2 ** 28,
        timeout: 300_000,
        env: { ...process.env, RUST_BACKTRACE: "0", POLARS_MAX_THREADS: "2" },
      });
      running.child.stdin?.end(JSON.stringify(jobs));
      return JSON.parse((await running).stdout);
    },
  };
}
