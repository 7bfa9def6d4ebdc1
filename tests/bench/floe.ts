import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Browser, Page } from "@playwright/test";
import { type Answer, SAMPLE_ROWS, samplePlaces, type Timed, WHOLE_ANSWER_ROWS } from "./answer";
import { type Case, edited, filesOf } from "./cases";

/** Set up in the page by probe.js. */
declare const probe;

/** Time for the page to start and warm its workers. No engine's start is measured. */
export const SETTLE_MS = 1500;
const AFTERMATH_MS = 1000;

export async function serveFloe() {
  const server = spawn(process.execPath, ["dist/cli/floe.js", "--port", "0"]);
  const address = /http:\S+/.exec(String(await once(server.stdout, "data")))[0];
  return { address, close: () => server.kill() };
}

/** A new profile, so that nothing is cached. */
export async function openFloe(
  browser: Pick<Browser, "newPage">,
  address: string,
  code: string | null,
  workers?: number,
): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
  await page.addInitScript({ path: "tests/bench/probe.js" });
  if (workers)
    await page.addInitScript(`Object.defineProperty(navigator, "hardwareConcurrency", { value: ${workers} })`);
  await page.goto(`${address}${code === null ? "" : `#code=${encodeURIComponent(code)}`}`);
  await page.getByLabel("Add files").waitFor({ state: "attached" });
  // The driver compiles its own script in the page on first use, which must not fall inside a measurement.
  await page.getByLabel("Add files").evaluate(() => {});
  await page.waitForTimeout(SETTLE_MS);
  return page;
}

export async function finalRows(page: Page) {
  await page.evaluate("probe.ended()");
  const { startedAt, firstRowsAt, finalAt, longestTask, run } = await page.evaluate(
    "({ ...probe, worker: null, rows: null, restart: null, ended: null })",
  );
  if (run.state === "failed") throw new Error(run.problem.message);
  return {
    seconds: (finalAt - startedAt) / 1000,
    firstRowsMs: firstRowsAt - startedAt,
    longestTaskMs: longestTask,
    run,
  };
}

export async function drop(page: Page, files: string[]) {
  await page.getByLabel("Add files").setInputFiles(files, { timeout: 600_000 });
  await page.evaluate("probe.ended()");
  // What the page does just after the rows counts towards its longest task too.
  await page.waitForTimeout(AFTERMATH_MS);
  return finalRows(page);
}

/** Opens the Code view, ready for `edit`. */
export async function startEditing(page: Page) {
  await page.getByRole("tab", { name: "Code" }).click();
  await page.getByRole("textbox", { name: "Polars code" }).click();
}

/** Pastes over the query's code, which takes effect at once, and starts the clock. */
export async function edit(page: Page, code: string) {
  await page.keyboard.press("ControlOrMeta+A");
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    probe.restart();
    document.activeElement.dispatchEvent(
      new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }),
    );
  }, code);
}

export async function answerOf(page: Page, run): Promise<Answer> {
  const answer: Answer = { rowCount: 0, rows: [] };
  for (const { id, name, rowCount } of run.tables) {
    const windows =
      rowCount > WHOLE_ANSWER_ROWS ? samplePlaces(rowCount).map((at) => [at, at + SAMPLE_ROWS]) : [[0, rowCount]];
    for (const [start, end] of windows) {
      const rows = await page.evaluate(`probe.rows(${id}, ${start}, ${end})`);
      answer.rows.push(...rows.map((row) => (run.perFile ? [name, ...row] : row)));
    }
    answer.rowCount += rowCount;
  }
  return answer;
}

export async function timeFloe(browser: Browser, address: string, test: Case, workers?: number) {
  const page = await openFloe(browser, address, test.code, workers);
  try {
    let result = await drop(page, filesOf(test));
    if (test.isEdit) {
      await startEditing(page);
      await page.waitForTimeout(SETTLE_MS);
      await edit(page, edited(test.code));
      result = await finalRows(page);
    }
    return { ...result, answer: await answerOf(page, result.run) } satisfies Timed;
  } finally {
    await page.context().close();
  }
}
