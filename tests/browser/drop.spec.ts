import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { fileList } from "./support/grid";
import { cellsOf, codeAddress, dropFiles, expect, expectRows, node, results, test } from "./support/page";

const DAYS = Object.fromEntries(Array.from({ length: 70 }, (_, i) => [`day_${i + 10}.csv`, `k,n\na,${i + 10}\n`]));
const FILES = { "a_keys.csv": "id,name,size\n1,first,2\n", ...DAYS };
const TOTAL = 'pl.scan_csv("day_*.csv").select(pl.sum("n"))';

/** Opens the page with the end of any drop held back, and gives the function that lets it go. */
async function openSlowly(page: Page, address: string) {
  await page.addInitScript(`{
    const post = (window.plainPost = Worker.prototype.postMessage);
    const released = new Promise((resolve) => (window.release = resolve));
    let onHeld;
    window.held = new Promise((resolve) => (onHeld = resolve));
    Worker.prototype.postMessage = function (...message) {
      if (message[0].path?.[0] !== "addFiles") return post.apply(this, message);
      onHeld();
      released.then(() => post.apply(this, message));
    };
  }`);
  await page.goto(address);
  if (address.includes("#")) await expect(results(page)).toContainText("This query needs its files");
  return () => page.evaluate("release()");
}

async function expectPartial(page: Page, rows: string[][]) {
  await expect.poll(() => cellsOf(results(page))).toEqual(rows);
  await expect(results(page)).toContainText("Partial · opening files");
  await expect(results(page)).toHaveAttribute("aria-busy", "true");
}

test("a large drop on the empty page shows partial rows first, and is one step of undo", async ({ page }) => {
  const release = await openSlowly(page, "./");
  await dropFiles(page, FILES);
  await expectPartial(page, [["a", "10"]]);
  await expect(node(page, "Read files")).toHaveCount(0);
  await release();
  await expect(results(page)).toContainText("70 rows × 2 columns");
  await expect(node(page, "Read files")).toHaveCount(2);
  await expect(fileList(page)).toContainText("day_*.csv");
  await page.keyboard.press("ControlOrMeta+Z");
  await expect(node(page, "Read files")).toHaveCount(0);
});

test("a query that waits for its files shows partial rows of a dropped folder", async ({ page }) => {
  const folder = test.info().outputPath("days");
  mkdirSync(folder, { recursive: true });
  for (const name of Object.keys(DAYS)) writeFileSync(`${folder}/${name}`, "k,n\na,2\n");
  const release = await openSlowly(page, codeAddress(TOTAL));
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const) {
    await session.send("Input.dispatchDragEvent", { type, x: 300, y: 200, data });
  }
  await expectPartial(page, [["2"]]);
  await release();
  await expectRows(page, ["140"]);
});

test("per file, the first cards are partial, and go when another step is chosen", async ({ page }) => {
  const code = 'pl.collect_all([pl.scan_csv(f).select("n") for f in glob.glob("day_*.csv")])';
  const release = await openSlowly(page, codeAddress(code));
  await dropFiles(page, FILES);
  await expect(results(page).getByRole("article", { name: "day_10.csv" })).toContainText("First rows");
  await expect(results(page)).toHaveAttribute("aria-busy", "true");
  await expect(page.getByText("This query needs")).toBeHidden();
  // The graph is framed anew as that note goes, so a click could land beside the node.
  await node(page, "Read files").dispatchEvent("click");
  await expect(results(page).getByRole("article")).toHaveCount(0);
  await release();
  await expect(results(page)).toContainText("70 tables, one a file");
  await expect(results(page)).toHaveAttribute("aria-busy", "false");
});

// Only in the larger drop is the file's size known before it goes.
for (const [count, total] of [
  [20, "361"],
  [40, "1131"],
] as const) {
  test(`of ${count} small files, one that goes while they are opened is refused alone`, async ({ page }) => {
    const release = await openSlowly(page, codeAddress(TOTAL));
    const last = `day_${count + 9}.csv`;
    await dropFiles(page, Object.fromEntries(Object.entries(DAYS).slice(0, count)));
    await expectPartial(page, [["10"]]);
    await page.evaluate("held");
    rmSync(test.info().outputPath("dropped", last));
    await release();
    await expectRows(page, [total]);
    await expect(page.getByText(`${last} cannot be read.`)).toBeVisible();
  });
}

test("a file dropped while an earlier drop opens has the last word", async ({ page }) => {
  const release = await openSlowly(page, codeAddress(TOTAL));
  await dropFiles(page, Object.fromEntries(Object.keys(DAYS).map((name) => [name, "k,n\na,1\n"])));
  await page.evaluate("held");
  await page.evaluate("Worker.prototype.postMessage = plainPost, 0");
  await page
    .getByLabel("Add files", { exact: true })
    .setInputFiles({ name: "day_10.csv", mimeType: "text/csv", buffer: Buffer.from("k,n\na,1001\n") });
  await release();
  await expectRows(page, ["1070"]);
});

test("an example opened while a drop opens is left as it is", async ({ page }) => {
  const release = await openSlowly(page, "./");
  await dropFiles(page, FILES);
  await page.evaluate("held");
  await page.getByRole("button", { name: "Examples" }).click();
  await page.getByRole("menuitem", { name: "Five files" }).click();
  await expect(page).toHaveURL(/#example=five$/);
  await release();
  await expect(page.getByText("Another query was opened before the files were in.")).toBeVisible();
  await expect(results(page)).toHaveAttribute("aria-busy", "false");
  await expect(results(page).getByRole("gridcell").first()).toBeVisible();
  await expect(node(page, "Read files")).toHaveCount(1);
  await expect(fileList(page)).not.toContainText("day_");
});
