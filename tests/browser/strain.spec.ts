import { appendFileSync, rmSync } from "node:fs";
import { chromiumLaunchOptions } from "../setup/chromium.mjs";
import { csv } from "./support/grid";
import { codeAddress, dropFiles, expect, expectRows, results, test } from "./support/page";
import { serveWithoutWasm } from "./support/servers";

const launch = chromiumLaunchOptions();
test.use({ launchOptions: { ...launch, args: [...launch.args, "--js-flags=--expose-gc"] } });

const LARGE = csv("a,b", 90_000, (row) => `${row},1`);
const sumOf = (column: string) => codeAddress(`pl.scan_csv("*.csv").select(pl.sum("${column}"))`);

async function poolWorkers(page) {
  const named = () =>
    Promise.all(
      page.workers().map(async (worker) => ((await worker.evaluate("self.name")) === "floe-pool" ? [worker] : [])),
    );
  await expect.poll(async () => (await named()).flat().length).toBeGreaterThan(0);
  return (await named()).flat();
}

test("reads end although garbage is collected while they wait", async ({ page }) => {
  await page.goto(sumOf("b"));
  for (const worker of await poolWorkers(page)) {
    await worker.evaluate(`{
      const read = ReadableStreamBYOBReader.prototype.read;
      ReadableStreamBYOBReader.prototype.read = function (view) {
        gc({ execution: "async" });
        return read.call(this, view);
      };
    }`);
  }
  await dropFiles(page, Object.fromEntries(Array.from({ length: 10 }, (_, index) => [`${index}.csv`, LARGE])));
  await expectRows(page, ["900000"]);
});

test("a worker that dies in mid-read is replaced, and the answer is whole", async ({ page }) => {
  await page.goto(sumOf("b"));
  await dropFiles(page, { "1.csv": LARGE, "2.csv": LARGE });
  await expectRows(page, ["180000"]);
  const doomed = await poolWorkers(page);
  for (const worker of doomed) {
    await worker.evaluate(`void (Blob.prototype.stream = () => {
      setTimeout(() => { throw new Error("out of memory"); });
      return new ReadableStream({ type: "bytes" });
    })`);
  }
  // The driver reports the worker's error as the page's.
  page.removeAllListeners("pageerror");
  await page.goto(sumOf("a"));
  await expectRows(page, [String(90_000 * 90_001)]);
  expect(doomed.filter((worker) => !page.workers().includes(worker))).not.toEqual([]);
});

test("files are read on a host whose policy forbids WebAssembly", async ({ page }) => {
  const host = await serveWithoutWasm();
  await page.goto(new URL(sumOf("b"), host.origin).href);
  const [worker] = await poolWorkers(page);
  // The driver's own code is exempt from the policy while it runs, so this waits a turn.
  const compile =
    "new Promise((go) => setTimeout(go)).then(() => WebAssembly.compile(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)))";
  await expect(worker.evaluate(compile)).rejects.toThrow(/Content Security/);
  await dropFiles(page, { "1.csv": LARGE });
  await expectRows(page, ["90000"]);
  host.close();
});

for (const [what, spoil] of [
  ["changed", (path: string) => appendFileSync(path, "1,1\n")],
  ["deleted", (path: string) => rmSync(path)],
] as const) {
  test(`a file ${what} after the drop is named`, async ({ page }) => {
    await page.goto(sumOf("b"));
    await dropFiles(page, { "kept.csv": LARGE, "spoilt.csv": LARGE });
    await expectRows(page, ["180000"]);
    spoil(test.info().outputPath("dropped", "spoilt.csv"));
    await page.goto(sumOf("a"));
    await expect(results(page)).toContainText("spoilt.csv was changed, moved or deleted");
  });

  test(`a file ${what} after the drop is named, though the cache still answers`, async ({ page }) => {
    await page.goto(sumOf("b"));
    await dropFiles(page, { "kept.csv": "b\n1\n", "spoilt.csv": "b\n2\n" });
    await expectRows(page, ["3"]);
    spoil(test.info().outputPath("dropped", "spoilt.csv"));
    await page.evaluate('dispatchEvent(new Event("focus"))');
    const warning = page.getByText(/^spoilt\.csv has been changed, moved or deleted/);
    await expect(warning).toBeVisible();
    await dropFiles(page, { "spoilt.csv": "b\n5\n" });
    await expectRows(page, ["6"]);
    await expect(warning).toBeHidden();
  });
}
