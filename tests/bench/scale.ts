// npm run bench:scale -- [CHECK...]    Writes about 8 GB of data on first use.
import { chromium, expect, type Page } from "@playwright/test";
import { serveWithoutWasm } from "../browser/support/servers";
import { chromiumLaunchOptions } from "../setup/chromium.mjs";
import { CASES } from "./cases";
import { type DataSet, salesFiles } from "./data";
import { drop, edit, finalRows, openFloe, serveFloe, startEditing, timeFloe } from "./floe";
import { residentMegabytes, withPeak } from "./memory";
import { median, printHead, printRow } from "./report";
import { COMMAND_QUERIES, PAGE_QUERIES, runCommand, runInPage } from "./spill";

const [floe, browser] = await Promise.all([serveFloe(), chromium.launch(chromiumLaunchOptions())]);
const [perFile, filterGroup] = ["per-file", "filter-group"].map((name) => CASES.find((test) => test.name === name));

function report(what: string, value: number, unit: string, limit?: { most: number } | { least: number }) {
  const isMet = limit && ("most" in limit ? value <= limit.most : value >= limit.least);
  const target = limit
    ? `${"most" in limit ? `at most ${limit.most}` : `at least ${limit.least}`}: ${isMet ? "met" : "missed"}`
    : "";
  printRow([what, `${value.toFixed(value < 3 ? 2 : value < 100 ? 1 : 0)} ${unit}`, target]);
}

async function withPage<Result>(code: string | null, work: (page: Page) => Promise<Result>): Promise<Result> {
  const page = await openFloe(browser, floe.address, code);
  return work(page).finally(() => page.context().close());
}

function aggregate(data: DataSet) {
  const files = salesFiles(data);
  return withPage(filterGroup.code, (page) => withPeak(browser, () => drop(page, files)));
}

async function thrice(measure: () => Promise<number>): Promise<number> {
  return median([await measure(), await measure(), await measure()]);
}

const CHECKS: Record<string, () => Promise<void>> = {
  async workers() {
    const seconds = async (workers: number) => (await timeFloe(browser, floe.address, perFile, workers)).seconds;
    report(
      "per-file: two workers against one",
      await thrice(async () => (await seconds(1)) / (await seconds(2))),
      "times",
      { least: 1.6 },
    );
  },

  async kernel() {
    const host = await serveWithoutWasm();
    const seconds = async (address: string) => (await timeFloe(browser, address, filterGroup)).seconds;
    const gain = await thrice(async () => (await seconds(`${host.origin}/`)) / (await seconds(floe.address)));
    host.close();
    report("filter-group: with the Wasm kernel against without", gain, "times", { least: 1.1 });
  },

  async amounts() {
    const underNewRules = filterGroup.code.replace("try_parse_dates=True", "try_parse_dates=True,\n# floe: rules=2\n");
    for (const [name, code] of [
      ["with no steps", null],
      ["filter-group", underNewRules],
    ]) {
      const ratios: number[] = [];
      for (let turn = 0; turn < 5; turn++) {
        const clean = await withPage(code, (page) => drop(page, salesFiles("two-million")));
        const exported = await withPage(code, (page) => drop(page, salesFiles("amounts")));
        const shapeOf = ({ run }) => run.tables.map(({ schema, rowCount }) => [schema, rowCount]);
        expect(shapeOf(exported)).toMatchObject(shapeOf(clean));
        ratios.push(exported.seconds / clean.seconds);
      }
      report(`currency amounts and totals against clean rows, ${name}`, median(ratios), "times", { most: 1.5 });
    }
  },

  async "ten-times"() {
    const once = await thrice(async () => (await aggregate("sales")).seconds);
    const { seconds, megabytes, firstRowsMs } = await aggregate("ten-times");
    report("2.4 GB in 80 files, filter-group", seconds, "s");
    report("the same, against a tenth of it", seconds / once, "times", { most: 11 });
    report("the same, memory above idle", megabytes, "MB", { most: 1500 });
    report("the same, first rows", firstRowsMs, "ms", { most: 300 });
  },

  async "5-gb"() {
    const { seconds, megabytes } = await aggregate("5-gb");
    report("5 GB in one file, filter-group", seconds, "s");
    report("the same, memory above idle", megabytes, "MB", { most: 1500 });
    await withPage(null, async (page) => {
      const dropped = await withPeak(browser, () => drop(page, salesFiles("5-gb")));
      report("5 GB dropped with no steps, first rows", dropped.firstRowsMs, "ms", { most: 300 });
      report(`the same, all ${dropped.run.tables[0].rowCount.toLocaleString("en")} rows counted`, dropped.seconds, "s");
      report("the same, memory above idle", dropped.megabytes, "MB", { most: 1500 });
      await page.getByRole("gridcell").first().click();
      const start = performance.now();
      await page.keyboard.press("Control+End");
      await page.keyboard.press("Home");
      await expect(
        page.locator(`[aria-rowindex="${dropped.run.tables[0].rowCount + 1}"] [aria-colindex="1"]`),
      ).toHaveText(/^3,?999,?999$/);
      report("the same, going to the last row", performance.now() - start, "ms");
    });
  },

  async "spill-command"() {
    for (const [name, data, code] of COMMAND_QUERIES) {
      const [spilled, whole] = [await runCommand(data, code, ["--memory", "128MB"]), await runCommand(data, code, [])];
      report(`${name} with --memory 128MB, the process`, spilled.megabytes, "MB", { most: 550 });
      report(`the same, time against ${whole.seconds.toFixed(1)} s with no --memory`, spilled.seconds, "s");
    }
  },

  async "spill-page"() {
    for (const [name, query] of Object.entries(PAGE_QUERIES)) {
      const tenth = await thrice(async () => (await runInPage(floe.address, "sales", query)).seconds);
      const { seconds, megabytes } = await runInPage(floe.address, "ten-times", query);
      report(`2.4 GB in 80 files, ${name}`, seconds, "s");
      report("the same, against a tenth of it", seconds / tenth, "times", { most: 15 });
      report("the same, memory above idle", megabytes, "MB", { most: 1500 });
    }
  },

  async "many-files"() {
    for (const [name, code] of [
      ["with no steps", null],
      ["per-file", perFile.code],
    ]) {
      const { seconds, firstRowsMs, longestTaskMs } = await withPage(code, (page) =>
        drop(page, salesFiles("10000-files")),
      );
      report(`10,000 files, ${name}`, seconds, "s");
      report("the same, first rows", firstRowsMs, "ms", { most: 300 });
      report("the same, longest main-thread task", longestTaskMs, "ms", { most: 50 });
    }
  },

  async cancel() {
    const waited = () =>
      withPage(filterGroup.code, async (page) => {
        await startEditing(page);
        await page.getByLabel("Add files").setInputFiles(salesFiles("ten-times"));
        await page.waitForTimeout(1500);
        // This needs a worker to be free, and almost nothing else.
        await edit(page, 'pl.scan_csv("sales_*.csv").select("id").head(3)');
        return (await finalRows(page)).run.seconds * 1000;
      });
    report("from an edit in mid-run to the new query's result", await thrice(waited), "ms", { most: 100 });
  },

  async scrolling() {
    await withPage(null, async (page) => {
      await drop(page, salesFiles("sales"));
      await page.getByRole("gridcell").first().hover();
      await page.evaluate("probe.restart()");
      for (let turn = 0; turn < 120; turn++) await page.mouse.wheel(0, turn % 20 === 19 ? 200_000 : 300);
      await page.waitForTimeout(500);
      report(
        "scrolling 4 million rows, longest main-thread task (0: none reached 50)",
        await page.evaluate("probe.longestTask"),
        "ms",
        { most: 50 },
      );
    });
  },

  async edits() {
    await withPage(filterGroup.code, async (page) => {
      await drop(page, salesFiles("sales"));
      await startEditing(page);
      const sizes: number[] = [];
      for (let count = 1; count <= 200; count++) {
        await edit(page, filterGroup.code.replace("> 5", `> ${10 + count / 25}`));
        await finalRows(page);
        if (count % 5 === 0) sizes.push(await residentMegabytes(browser));
      }
      report(
        "memory over edits 151 to 200, against edits 51 to 100",
        median(sizes.slice(30)) - median(sizes.slice(10, 20)),
        "MB",
        { most: 50 },
      );
    });
  },
};

try {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
  const unknown = names.find((name) => !(name in CHECKS));
  if (unknown) throw new Error(`There is no check ${unknown}. The checks: ${Object.keys(CHECKS).join(", ")}.`);
  printHead(browser, "", ["measure", "result", "target"]);
  for (const name of names) await CHECKS[name]();
} finally {
  floe.close();
  await browser.close();
}
