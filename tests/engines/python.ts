import { execFile } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const run = promisify(execFile);

const CACHE = fileURLToPath(new URL("../../.cache/python", import.meta.url));

/** The interpreter of an environment that has these packages. It is made once, under .cache. */
export async function pythonWith(...requirements: string[]): Promise<string> {
  const folder = join(CACHE, requirements.join("+").replace(/[^\w.+]+/g, "-"));
  const python = join(folder, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
  const ready = join(folder, "ready");
  if (existsSync(ready) && existsSync(python)) return python;
  rmSync(folder, { recursive: true, force: true });
  await run(process.env.PYTHON ?? "python3", ["-m", "venv", folder]);
  await run(python, ["-m", "pip", "install", "--quiet", "--no-compile", ...requirements]);
  writeFileSync(ready, "");
  return python;
}
