// Queries that pass the memory budget, in the command and in the page.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { chromium, expect } from "@playwright/test";
import { pythonWith, run } from "../engines/python";
import { chromiumLaunchOptions } from "../setup/chromium.mjs";
import { type DataSet, folderOf, salesFiles } from "./data";
import { answerOf, drop, openFloe } from "./floe";
import { withPeak } from "./memory";

const X = 'pl.scan_csv("x_*.csv")';

export const COMMAND_QUERIES: [name: string, data: DataSet, code: string][] = [
  ["sort", "groups", `${X}.sort("id3", "v3", maintain_order=True)`],
  [
    "three-key grouping",
    "groups",
    `${X}.group_by("id1", "id3", "id6", maintain_order=True).agg(pl.sum("v1"), pl.max("v3"), pl.len())`,
  ],
  ["text-key join", "joins", `${X}.join(pl.scan_csv("big.csv"), on="id6", maintain_order="left_right")`],
  ["window", "groups", `${X}.with_columns(r=pl.col("v3").rank("ordinal").over("id6"))`],
];

const TELL_PEAK = `data:text/javascript,import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => console.log(process.resourceUsage().maxRSS));`;

const COMPARE = `import sys, polars as pl
from polars.testing import assert_frame_equal
assert_frame_equal(pl.read_ipc(sys.argv[2]), eval(sys.argv[1]).collect(), check_dtypes=False, check_exact=True)`;

async function inScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "floe-bench-"));
  return work(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}

/** The command's time and peak resident memory. It throws unless every row is Polars', in the same order. */
export function runCommand(data: DataSet, code: string, flags: string[]) {
  return inScratchFolder(async (folder) => {
    const [cwd, output] = [folderOf(data), join(folder, "rows.arrow")];
    const args = ["--import", TELL_PEAK, resolve("dist/cli/floe.js"), "run", "-e", code, "-o", output, ...flags];
    const start = performance.now();
    const { stdout } = await run(process.execPath, args, { cwd });
    const seconds = (performance.now() - start) / 1000;
    await run(await pythonWith("polars>=2,<3"), ["-c", COMPARE, code, output], { cwd });
    return { seconds, megabytes: Number(stdout) / 1024 };
  });
}

/** Each file has half a million ids in a row. */
export const PAGE_QUERIES = {
  sort: {
    code: 'pl.scan_csv("sales_*.csv").sort("price")',
    rowsPerFile: 500_000,
    follows: (row, before) => row[6] > before[6] || (row[6] === before[6] && row[0] > before[0]),
  },
  join: {
    code: `odd = pl.scan_csv("sales_*[13579].csv").with_columns(key=pl.col("id") - 500000)
pl.scan_csv("sales_*[02468].csv").join(odd, left_on="id", right_on="key")`,
    rowsPerFile: 250_000,
    follows: (row, before) => row[0] > before[0] && row[9] === row[0] + 500_000,
  },
};

/** It has a profile on disk, since a private window keeps its scratch files in memory. */
export function runInPage(address: string, data: DataSet, { code, rowsPerFile, follows }: typeof PAGE_QUERIES.sort) {
  const files = salesFiles(data);
  return inScratchFolder(async (folder) => {
    const profile = await chromium.launchPersistentContext(folder, {
      ...chromiumLaunchOptions(),
      serviceWorkers: "block",
    });
    try {
      const page = await openFloe(profile, address, code);
      const result = await withPeak(profile.browser(), () => drop(page, files));
      const { rowCount, rows } = await answerOf(page, result.run);
      expect(rowCount).toBe(files.length * rowsPerFile);
      expect(rows.slice(1).filter((row, at) => !follows(row, rows[at]))).toEqual([]);
      return result;
    } finally {
      await profile.close();
    }
  });
}
