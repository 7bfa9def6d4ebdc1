import { spawnSync } from "node:child_process";
import { basename, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Browser, Page } from "@playwright/test";
import { build, preview } from "vite";
import { SAMPLE_ROWS, samplePlaces, type Timed } from "./answer";
import { type Case, edited, filesOf } from "./cases";
import { folderOf, salesFiles } from "./data";

export async function servePeers() {
  const config = {
    configFile: false,
    logLevel: "error",
    root: "tests/bench/peers",
    build: { outDir: resolve(".cache/bench-peers"), emptyOutDir: true, assetsInlineLimit: 0 },
    // DuckDB's threads need these. Floe is served without them.
    preview: {
      host: "127.0.0.1",
      port: 0,
      headers: { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" },
    },
  } as const;
  await build(config);
  const server = await preview(config);
  return { address: server.resolvedUrls.local[0], close: () => server.close() };
}

const PATIENCE_MS = 90_000;

export async function withFiles<Result>(
  browser: Browser,
  address: string,
  files: string[],
  work: (page: Page) => Promise<Result>,
): Promise<Result> {
  const page = await browser.newPage();
  const patience = new AbortController();
  try {
    await page.goto(address);
    await page.locator("input").setInputFiles(files);
    const givingUp = setTimeout(PATIENCE_MS, null, { signal: patience.signal }).then(() => {
      throw new Error(`No answer in ${PATIENCE_MS / 1000} s.`);
    });
    return await Promise.race([work(page), givingUp]);
  } finally {
    patience.abort();
    await page.context().close();
  }
}

export function timeFloor(browser: Browser, address: string, test: Case): Promise<Timed> {
  return withFiles(browser, address, filesOf(test), (page) => page.evaluate("peers.timeFloor()"));
}

export function timeDuckDb(browser: Browser, address: string, test: Case, isAtBest: boolean): Promise<Timed> {
  const files = `[${salesFiles(test.data)
    .map((path) => `'${basename(path)}'`)
    .join(", ")}]`;
  return withFiles(browser, address, filesOf(test), async (page) => {
    const query = (sql: string, registers = false) =>
      page.evaluate(`peers.time(${JSON.stringify(sql.replace("$FILES", files))}, ${registers})`);
    await page.evaluate(`peers.startDuckDb(${isAtBest})`);
    if (test.isEdit) {
      const onTable = test.sql.replace("read_csv($FILES)", "t");
      await query("create table t as select * from read_csv($FILES)", !isAtBest);
      await query(onTable);
      const { seconds, rows } = await query(edited(onTable));
      return { seconds, answer: { rowCount: rows.length, rows } };
    }
    const { seconds, rows } = await query(test.sql, !isAtBest);
    if (!test.sql.startsWith("create")) return { seconds, answer: { rowCount: rows.length, rows } };
    const [[rowCount]] = rows;
    const sampled = [];
    for (const at of samplePlaces(rowCount))
      sampled.push(...(await query(`select * from t limit ${SAMPLE_ROWS} offset ${at}`)).rows);
    return { seconds, answer: { rowCount, rows: sampled } };
  });
}

const PYTHON = process.env.FLOE_PYTHON ?? "python3";

export function hasPolars(): boolean {
  return spawnSync(PYTHON, ["-c", "import polars"]).status === 0;
}

export async function timePolars({ code, data, isEdit }: Case): Promise<Timed> {
  const scan = 'pl.scan_csv("sales_*.csv", try_parse_dates=True)';
  const script = [
    "import glob, time, polars as pl",
    isEdit ? `loaded = ${scan}.collect().lazy()` : "",
    "start = time.perf_counter()",
    `result = ${isEdit ? edited(code).replace(scan, "loaded") : code}`,
    "if isinstance(result, pl.LazyFrame): result.collect()",
    "print(time.perf_counter() - start)",
  ];
  const { stdout, stderr, status } = spawnSync(PYTHON, ["-c", script.join("\n")], {
    cwd: folderOf(data),
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  return { seconds: Number(stdout) };
}
