import { saved } from "./support/chart";
import { codeAddress, dropFiles, expect, expectRows, node, results, test } from "./support/page";

const ROWS = 60_000;
const FILE = { "a.csv": `n\n${Array.from({ length: ROWS }, (_, n) => `${n}\n`).join("")}` };
/** About 60 MB, where a step may keep 32 MB. */
const SORT = codeAddress(
  'pl.scan_csv("a.csv").with_columns(s=pl.col("n").cast(pl.String).str.zfill(1000)).sort("s", descending=True).select("n", "s")',
);

/** Opens the sort on a device with a quarter of a gigabyte, whose workers first run `script`. */
async function sortOnSmallDevice(page, script = "") {
  await page.context().route("**/engine.worker-*.js", async (route) => {
    const body = await (await route.fetch()).text();
    await route.fulfill({
      contentType: "text/javascript",
      body: `Object.defineProperty(navigator, "deviceMemory", { value: 0.25 });${script};${body}`,
    });
  });
  await page.goto(SORT);
  await dropFiles(page, FILE);
}

async function expectSorted(page) {
  await expect(results(page).getByRole("gridcell").first()).toHaveText(/^59,?999$/);
  await expect(results(page)).toHaveAttribute("aria-busy", "false");
}

const scratchFiles = (page) => () =>
  page.evaluate(async () => {
    const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle("downloads", { create: true });
    return (await Array.fromAsync(folder.keys())).length;
  });

test("a spilled sort can be scrolled and downloaded, and its files go with it", async ({ page }) => {
  await sortOnSmallDevice(page);
  await expectSorted(page);
  await expect.poll(scratchFiles(page)).toBe(1);
  await results(page).getByRole("gridcell").first().click();
  await page.keyboard.press("Control+End");
  await page.keyboard.press("Home");
  await expect(page.locator(`[aria-rowindex="${ROWS + 1}"] [aria-colindex="1"]`)).toHaveText("0");

  await page.goto(codeAddress('pl.scan_csv("a.csv").head(1)'));
  await expectRows(page, ["0"]);
  await expect.poll(scratchFiles(page)).toBe(0);

  await page.goto(SORT);
  await expectSorted(page);
  const lines = Array.from({ length: ROWS }, (_, n) => `${n},${String(n).padStart(1000, "0")}\n`).toReversed();
  const { bytes } = await saved(page, "Download rows", "CSV");
  expect(bytes.equals(Buffer.from(`n,s\n${lines.join("")}`))).toBe(true);
});

test("what a closed tab had spilled is removed at the next start", async ({ page }) => {
  await sortOnSmallDevice(page);
  await expectSorted(page);
  await expect.poll(scratchFiles(page)).toBe(1);
  await page.goto("about:blank");
  await page.goto("./");
  await expect.poll(scratchFiles(page)).toBe(0);
});

test("full storage is an error on the node, and leaves no file", async ({ page, baseURL }) => {
  const session = await page.context().newCDPSession(page);
  await session.send("Storage.overrideQuotaForOrigin", { origin: new URL(baseURL).origin, quotaSize: 5 * 2 ** 20 });
  await sortOnSmallDevice(page);
  await expect(node(page, "Sort")).toContainText("could not be kept on disk");
  await expect.poll(scratchFiles(page)).toBe(0);
});

test("a browser with no private files sorts in memory", async ({ page }) => {
  await sortOnSmallDevice(page, 'navigator.storage.getDirectory = () => Promise.reject(new Error("Not allowed."))');
  await expectSorted(page);
  expect(await scratchFiles(page)()).toBe(0);
});
