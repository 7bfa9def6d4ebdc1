import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { openOrders, ORDERS } from "./support/orders";
import { codeAddress, dropFiles, expect, expectAccessible, expectRows, form, test } from "./support/page";
import { serveStatic, SUB_PATH } from "./support/servers";
import { expectCopies } from "./support/sharing";

const FIRST = '.select("id").head(1)';
const rowsField = (page: Page) => form(page).getByLabel("Rows", { exact: true });

async function openList(page: Page) {
  await page.getByRole("button", { name: "Your queries" }).click();
  return page.getByRole("dialog", { name: "Your queries" });
}

test("a reload brings back the last edit and the files, until their copies are cleared", async ({ page }) => {
  await openOrders(page, FIRST);
  await expectCopies(page, "Stored: 1 file");
  await rowsField(page).fill("2");
  await page.reload();
  await expectRows(page, ["1", "2"]);
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();

  await dropFiles(page, { "orders.csv": `${ORDERS.replace("\n1,", "\n7,")}${"9,2024-03-01,Oslo,A,1\n".repeat(50)}` });
  await expectCopies(page, "Stored: 1 file, 1.2 kB");
  await page.reload();
  await expectRows(page, ["7", "2"]);

  const list = await openList(page);
  await list.getByRole("button", { name: "Clear copies" }).click();
  await expect(list).toContainText("None are stored");
  await page.reload();
  await expect(page.getByText("This query needs orders.csv")).toBeVisible();
  await expect(page.getByLabel("Columns needed")).toContainText("city");
});

test("files past the budget are asked for again, and older copies do not stand in", async ({ page }) => {
  await page.goto(codeAddress('pl.scan_csv("n*.csv").select(pl.len())'));
  await dropFiles(page, { "n1.csv": "n\n1\n" });
  await expectCopies(page, "Stored: 1 file");
  await page.evaluate(() => {
    const files = new DataTransfer();
    const lines = new Blob([`${"x".repeat(999)}\n`.repeat(1000)]);
    files.items.add(new File(["n\n", ...Array<Blob>(101).fill(lines)], "n2.csv"));
    window.dispatchEvent(new DragEvent("drop", { dataTransfer: files }));
  });
  await expectRows(page, ["101001"]);
  await expectCopies(page, "None are stored");
  await page.reload();
  await expect(page.getByText("This query needs n*.csv")).toBeVisible();
});

test("queries are listed, renamed, duplicated and deleted, each with its own files", async ({ page }) => {
  await openOrders(page, FIRST);
  await page.getByLabel("Query title").fill("One");
  await expectCopies(page, "Stored: 1 file");
  await page.getByRole("button", { name: "More" }).first().click();
  await page.getByRole("menuitem", { name: "New query" }).click();
  await expect(page.getByRole("region", { name: "Pick up where you left off" })).toContainText("One");
  await dropFiles(page, { "orders.csv": "id\n99\n" });
  await expectRows(page, ["99"]);

  const list = await openList(page);
  const row = (name: string) => list.getByRole("listitem", { name, exact: true });
  await row("One").getByRole("button", { name: "Duplicate" }).click();
  await row("One (copy)").getByRole("button", { name: "Rename" }).click();
  await list.getByLabel("Name", { exact: true }).fill("Two");
  await page.keyboard.press("Enter");
  await row("One").getByRole("button", { name: "Delete" }).click();
  await list.locator("form").getByRole("button", { name: "Delete" }).click();
  await expect(list.locator("strong")).toHaveText(["Two", "Untitled query"]);
  await expectAccessible(page);
  await row("Two").getByRole("button", { name: "Two" }).click();
  await expectRows(page, ["1"]);
  await expect(page).toHaveTitle("Two · Floe");
});

test("two tabs on one query keep both edits", async ({ page, context }) => {
  await openOrders(page, FIRST);
  await page.getByLabel("Query title").fill("Both");
  await expectCopies(page, "Stored: 1 file");
  const other = await context.newPage();
  await other.goto("./");
  await other.getByRole("button", { name: "Both" }).click();
  await expectRows(other, ["1"]);
  await rowsField(other).fill("2");
  await expectRows(other, ["1", "2"]);
  await rowsField(page).fill("3");
  await expect(page.getByText("changed in another tab")).toBeVisible();
  await expect(page).toHaveTitle("Both (copy) · Floe");
  await expectRows(page, ["1", "2", "3"]);
  await Promise.all([page.reload(), other.reload()]);
  await expectRows(page, ["1", "2", "3"]);
  await expectRows(other, ["1", "2"]);
});

test("a stored record of version 1 opens", async ({ page }) => {
  await openOrders(page, FIRST);
  await expectCopies(page, "Stored: 1 file");
  const stored = JSON.parse(readFileSync("tests/fixtures/documents/version-1.stored.json", "utf8"));
  await page.evaluate(async ({ queries, fileSets, copies }) => {
    const request = indexedDB.open("floe");
    await new Promise((resolve) => (request.onsuccess = resolve));
    const transaction = request.result.transaction(["queries", "fileSets", "copies"], "readwrite");
    transaction.objectStore("queries").put(queries[0]);
    transaction.objectStore("fileSets").put(fileSets[0]);
    transaction.objectStore("copies").put(new Blob([copies[0].text]), copies[0].key);
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  }, stored);
  await (await openList(page)).getByRole("button", { name: "Quantity by city" }).click();
  await expectRows(page, ["Turin,9", "Zürich,4"]);
});

for (const [name, script, message] of [
  ["blocked", 'IDBFactory.prototype.open = () => { throw new DOMException("", "SecurityError") }', "blocks storage"],
  [
    "full",
    'IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError") }',
    "storage is full",
  ],
]) {
  test(`${name} storage is said, and the page goes on working`, async ({ page }) => {
    await page.addInitScript(script);
    await openOrders(page, FIRST);
    await expect(page.getByText(message)).toBeVisible();
    await rowsField(page).fill("2");
    await expectRows(page, ["1", "2"]);
    await page.reload();
    await expect(rowsField(page)).toHaveValue("2");
  });
}

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  test("under a sub-path of a plain host, the page takes a new release and works offline", async ({ context }) => {
    // The second release has the same scripts under other names, and the host no longer has the first's.
    const release = { fileOf: (path: string) => path, rewrite: (text: string) => text };
    const host = await serveStatic(release);
    const address = host.origin + SUB_PATH;
    const page = await context.newPage();
    const releases = (tab: Page) => tab.evaluate(async () => (await caches.keys()).length);
    await page.goto(address + codeAddress(`pl.scan_csv("orders.csv")${FIRST}`));
    await dropFiles(page, { "orders.csv": ORDERS });
    await expectRows(page, ["1"]);
    const policy = await page.locator("meta[http-equiv]").getAttribute("content");
    expect(policy).toMatch(/^default-src 'none'; script-src 'self';/);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    expect(host.requests.filter(({ url }) => !url?.startsWith(SUB_PATH))).toEqual([]);

    // Either tab may be the one to find the release, so the toast can come and go while the second loads.
    const announced = expect(page.getByText("A new version of Floe is ready")).toBeVisible({ timeout: 45_000 });
    release.rewrite = (text) => text.replace(/(-[\w-]{8})\.js\b/g, "$1.next.js").replace('"id":"', '"id":"next');
    release.fileOf = (path) => (/^assets.*(?<!\.next)\.js$/.test(path) ? "gone" : path.replace(".next.js", ".js"));
    const newer = await context.newPage();
    await newer.goto(address);
    await expect(newer.locator("script[type=module]")).toHaveAttribute("src", /\.next\.js$/);
    await announced;
    await newer.close();
    await page.getByRole("tab", { name: "Code" }).click();
    await expect(page.getByRole("textbox", { name: "Polars code" })).toContainText("orders.csv");
    expect(await releases(page)).toBe(2);

    host.close();
    await page.reload();
    await expect(page.locator("script[type=module]")).toHaveAttribute("src", /\.next\.js$/);
    await expectRows(page, ["1"]);
    await page.goto(`${address}#example=five`);
    await expectRows(page, ["null,5,5", "ham,5,10", "spam,5,15"]);
    await expect.poll(() => releases(page)).toBe(1);
  });
});
