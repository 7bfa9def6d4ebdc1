// npm run test:firefox    The main job in the system's Firefox, driven over WebDriver BiDi.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import puppeteer from "puppeteer-core";
import { serveFloe } from "../bench/floe";
import { installSystemPackage, onPath } from "../setup/system.mjs";

const findFirefox = () => process.env.FLOE_FIREFOX ?? onPath("firefox-esr") ?? onPath("firefox");
if (!findFirefox())
  installSystemPackage({ "apt-get": "firefox-esr", dnf: "firefox", apk: "firefox-esr", pacman: "firefox" });
if (!findFirefox()) throw new Error("Could not get Firefox. Install it, or set FLOE_FIREFOX to its path.");

const folder = mkdtempSync(join(tmpdir(), "floe-firefox-"));
const [floe, browser] = await Promise.all([
  serveFloe(),
  puppeteer.launch({ browser: "firefox", executablePath: findFirefox() }),
]);

async function open(code = "", hidesDriver = false) {
  const page = await (await browser.createBrowserContext()).newPage();
  await page.setViewport({ width: 1700, height: 900 });
  if (hidesDriver) await page.evaluateOnNewDocument('Object.defineProperty(navigator, "webdriver", { value: false })');
  await page.goto(code ? `${floe.address}#code=${encodeURIComponent(code)}` : floe.address);
  if (code) await page.waitForSelector(".react-flow__node");
  return page;
}

/** With the workers started as they are for a user. Under a driver that can hang, so only the start is tried again. */
async function openAsUser(code: string, triesLeft = 4) {
  const page = await open(code, true);
  try {
    await page.waitForSelector('[aria-label="Results"][aria-busy="false"]', { timeout: 10_000 });
    return page;
  } catch (error) {
    if (triesLeft === 1) throw error;
    await page.browserContext().close();
    return openAsUser(code, triesLeft - 1);
  }
}

async function drop(page, files: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  await (
    await page.waitForSelector('input[aria-label="Add files"]')
  ).uploadFile(...Object.keys(files).map((name) => join(folder, name)));
}

/** Waits for the final result's grids to hold these rows, and fails with what they hold instead. */
async function expectRows(page, expected: string[]) {
  const selector = '[aria-label="Results"][aria-busy="false"] [role="row"]:has([role="gridcell"])';
  let shown: string[] = [];
  for (let tries = 0; tries < 300 && shown.join("\n") !== expected.join("\n"); tries++) {
    await new Promise((resolve) => setTimeout(resolve, 100));
    shown = await page.$$eval(selector, (rows) =>
      rows.map((row) => [...row.querySelectorAll('[role="gridcell"]')].map((cell) => cell.textContent).join(" ")),
    );
  }
  assert.deepEqual(shown, expected);
}

const CHECKS: Record<string, () => Promise<void>> = {
  async "five files are grouped as one table, then per file"() {
    const page = await open();
    await drop(
      page,
      Object.fromEntries([0, 1, 2, 3, 4].map((index) => [`part_${index}.csv`, "foo,bar\n1,\n2,ham\n3,spam\n"])),
    );
    const click = async (selector: string) => (await page.waitForSelector(selector, { visible: true })).click();
    const choose = async (opener: string, text: string) => {
      await click(opener);
      await page.waitForSelector('[role="option"]');
      await page.keyboard.type(text);
      await page.keyboard.press("Enter");
      await page.waitForSelector('[role="option"]', { hidden: true });
    };
    await page.waitForSelector('[role="grid"][aria-rowcount="16"]');
    await choose("button::-p-text(Add step)", "Group by");
    await choose('[aria-label="Key 1"] [role="combobox"]', "bar");
    await choose('button[aria-label="Add summary"]', "foo");
    await expectRows(page, ["null 5 5", "ham 5 10", "spam 5 15"]);
    await click('.react-flow__node [role="radio"]::-p-text(Per file)');
    await expectRows(page, Array.from({ length: 5 }, () => ["null 1 1", "ham 1 2", "spam 1 3"]).flat());
  },

  async "a large file is shared among the workers, beside a gzipped one"() {
    const rows = 'a,1,"x\ny"\nb,2,\n'.repeat(400_000);
    const code = 'pl.scan_csv("big*").group_by("k").agg((pl.sum("v") // 100000).alias("v"))';
    const page = await openAsUser(code);
    await drop(page, { "big_1.csv": `k,v,note\n${rows}`, "big_2.csv.gz": gzipSync(`k,v,note\n${rows}`) });
    await expectRows(page, ["a 8", "b 16"]);
  },

  async "a whole-table step gets a worker of its own"() {
    const page = await open('pl.scan_csv("n.csv").select(pl.col("n").rank(descending=True)).tail(2)');
    await drop(page, { "n.csv": `n\n${Array.from({ length: 100_000 }, (_, n) => n).join("\n")}\n` });
    await expectRows(page, ["2.0", "1.0"]);
  },

  async "a drop made as the page opens is read, every time"() {
    for (let turn = 0; turn < 30; turn++) {
      const page = await open();
      await drop(page, { "one.csv": "a,b\n1,2\n" });
      await expectRows(page, ["1 2"]);
      await page.browserContext().close();
    }
  },
};

let failed = 0;
for (const [name, check] of Object.entries(CHECKS)) {
  try {
    await check();
    console.log(`ok: ${name}`);
  } catch (error) {
    failed++;
    console.log(`FAILED: ${name}\n${String(error)}`);
  }
}
floe.close();
await browser.close();
rmSync(folder, { recursive: true });
console.log(`${Object.keys(CHECKS).length - failed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
