import { mkdirSync, writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { gzipSync, strToU8, zipSync } from "fflate";
import { cell, fileList, grid, header, openWith } from "./support/grid";
import {
  cellsOf,
  codeAddress,
  dropFiles,
  expect,
  expectColumns,
  expectRows,
  form,
  node,
  results,
  test,
} from "./support/page";

const PICTURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 0x49, 0x48, 0x44, 0x52, 0, 0, 0, 1);
const scans = (page: Page) => node(page, "Read files");

test("a drop makes a scan of each table, shows the largest, and refuses a picture by name", async ({ page }) => {
  await openWith(page, {
    "sales_1.csv": "day,qty\n5.1.2024,1\n25.1.2024,2\n",
    "sales_2.csv": "day,qty\n26.2.2024,3\n",
    "items.csv": "sku,name\na,b\n",
    "logo.png": PICTURE,
  });
  await expectRows(page, ["2024-01-05,1", "2024-01-25,2", "2024-02-26,3"]);
  await expect(scans(page)).toHaveCount(2);
  await expect(fileList(page).getByRole("listitem").filter({ hasText: "sales_1.csv" })).toContainText("31 B · 2 rows");
  await expect(fileList(page).getByRole("listitem").filter({ hasText: "logo.png" })).toContainText(/picture|image/);
  await expect(page.getByRole("group", { name: "Columns" }).getByRole("listitem")).toHaveText(["day date", "qty i64"]);

  await fileList(page).getByRole("button", { name: "Remove sales_1.csv" }).click();
  await expectRows(page, ["2024-02-26,3"]);
  await page.keyboard.press("ControlOrMeta+Z");
  await expectRows(page, ["2024-01-05,1", "2024-01-25,2", "2024-02-26,3"]);
});

test("a look-up table stays in sight beside many exports, in the list and in a narrow graph", async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 700 });
  const exports = Array.from({ length: 30 }, (_, day) => [`sales_${day}.csv`, "sku,qty\na,1\n"]);
  await page.goto(codeAddress('pl.scan_csv("sales_*.csv").join(pl.scan_csv("items.csv"), on="sku")'));
  await dropFiles(page, { ...Object.fromEntries(exports), "items.csv": "sku,name,price\na,b,1\n" });
  await expect(node(page, "Join")).toContainText("30 rows");
  await expect(fileList(page).getByRole("listitem").filter({ hasText: "items.csv" })).toBeInViewport();
  for (const index of [0, 1]) await expect(scans(page).nth(index)).toBeInViewport({ ratio: 0.99 });
});

test("a file that is named like the others but gets a scan of its own is pointed out", async ({ page }) => {
  await page.goto("./");
  await dropFiles(page, {
    "f1.csv": "k,n\na,1\n",
    "f2.csv": "a,1\nb,2\n",
    "f3.csv": "k,n\nc,3\n",
    "other.csv": "x\n1\n",
  });
  await expect(form(page)).toContainText("f2.csv is named like the files that are read");
  await form(page).getByRole("button", { name: "Include them" }).click();
  await expect(scans(page)).toHaveCount(2);
  await expect(results(page)).toContainText("4 rows");
});

test("a folder is read with its subfolders and without its hidden files", async ({ page }) => {
  const folder = test.info().outputPath("exports");
  mkdirSync(`${folder}/old`, { recursive: true });
  writeFileSync(`${folder}/a.csv`, "k,n\na,1\n");
  writeFileSync(`${folder}/old/b.csv`, "k,n\nb,2\n");
  writeFileSync(`${folder}/.hidden.csv`, "k,n\nc,3\n");
  await page.goto("./");
  await expect(page.getByLabel("Add files")).toBeAttached();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const) {
    await session.send("Input.dispatchDragEvent", { type, x: 300, y: 200, data });
  }
  await expectRows(page, ["a,1", "b,2"]);
  await form(page).getByLabel("Add the file name as a column").check();
  await expectRows(page, ["a,1,exports/a.csv", "b,2,exports/old/b.csv"]);
});

test("picked .gz and .zip files are unpacked", async ({ page }) => {
  const archive = zipSync({ "b.csv": strToU8("k,n\nb,2\n"), "c.csv": strToU8("k,n\nc,3\n") });
  await page.goto("./");
  await page.getByLabel("Add files").setInputFiles([
    { name: "a.csv.gz", mimeType: "application/gzip", buffer: Buffer.from(gzipSync(strToU8("k,n\na,1\n"))) },
    { name: "more.zip", mimeType: "application/zip", buffer: Buffer.from(archive) },
  ]);
  await expectRows(page, ["a,1", "b,2", "c,3"]);
  await expect(fileList(page)).toContainText("more.zip/c.csv");
});

test("cells pasted from a spreadsheet become a table", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto("./");
  await expect(page.getByLabel("Add files")).toBeAttached();
  await page.evaluate(() => navigator.clipboard.writeText("name\tscore\r\nLee, A\t4\r\nKim, B\t7\r\n"));
  await page.keyboard.press("Control+v");
  await expectRows(page, ["Lee, A,4", "Kim, B,7"]);
  await expectColumns(page, ["name", "score"]);
});

test("a later file joins the scan that it fits, which can be undone", async ({ page }) => {
  await openWith(page, { "jan.csv": "k,n\na,1\n" });
  await dropFiles(page, { "feb.csv": "k,n\nb,2\n" });
  await expectRows(page, ["a,1", "b,2"]);
  await expect(scans(page)).toHaveCount(1);
  await page
    .locator(".toast", { hasText: "Added feb.csv to the scan of jan.csv" })
    .getByRole("button", { name: "Undo" })
    .click();
  await expectRows(page, ["a,1"]);
  await expect(fileList(page)).not.toContainText("feb.csv");

  const chooser = page.waitForEvent("filechooser");
  await form(page).getByRole("button", { name: "Add more" }).click();
  await (await chooser).setFiles({ name: "odd.csv", mimeType: "text/csv", buffer: Buffer.from("z\n9\n") });
  await expectRows(page, ["a,1,null", "null,null,9"]);
});

test("per file, results stand side by side and a bad file fails alone", async ({ page }) => {
  const good = "k,n\na,1\nb,2\n";
  await openWith(page, { "p1.csv": good, "p2.csv": `${good}c,3\nd,4\ne,5,extra\n`, "p3.csv": good });
  await form(page).getByRole("radio", { name: "Per file" }).click();
  const card = (name: string) => results(page).getByRole("article", { name });
  await expect(card("p2.csv")).toContainText(/Failed.*p2\.csv.*6/);
  await expect(results(page)).toHaveAttribute("aria-busy", "false");
  for (const name of ["p1.csv", "p3.csv"]) {
    await expect(card(name)).toContainText("2 rows × 2 columns");
    expect((await cellsOf(card(name).getByRole("grid"))).join(" ")).toBe("a,1 b,2");
  }
  const topOf = (name: string) => card(name).evaluate((element) => element.getBoundingClientRect().top);
  expect(await topOf("p3.csv")).toBe(await topOf("p1.csv"));
  await expect(fileList(page).getByRole("listitem").filter({ hasText: "p2.csv" })).toContainText("extra");

  await card("p2.csv").getByRole("button", { name: /^Skip/ }).click();
  await expect(card("p2.csv")).toContainText("4 rows × 2 columns");
  await page.getByRole("button", { name: "Open p2.csv" }).click();
  await expectRows(page, ["a,1", "b,2", "c,3", "d,4"]);
  await expect(header(page, "n")).toHaveText("n i64 1 4");
  await page.getByRole("button", { name: "All files" }).click();
  await expect(results(page).getByRole("article")).toHaveCount(3);
});

test("a thousand files make only the cards and lines in view", async ({ page }) => {
  const names = Array.from({ length: 1000 }, (_, index) => String(index).padStart(3, "0"));
  await openWith(page, Object.fromEntries(names.map((name) => [`f${name}.csv`, `k,n\nk${name},1\n`])));
  await expect(grid(page)).toHaveAttribute("aria-rowcount", "1001");
  await form(page).getByRole("radio", { name: "Per file" }).click();
  await expect(results(page)).toContainText("1,000 tables");
  await expect(results(page)).toHaveAttribute("aria-busy", "false");
  await page.locator(".cards").evaluate((element) => element.scrollTo({ top: element.scrollHeight }));
  await expect(results(page).getByRole("article", { name: "f999.csv" })).toContainText("k999");
  expect(await results(page).getByRole("article").count()).toBeLessThan(50);
  expect(await fileList(page).getByRole("listitem").count()).toBeLessThan(50);
  await results(page).getByLabel("Find a file").fill("500");
  await expectRows(page, ["k500,1"]);
});

test("markup in file names, headers and cells stays text", async ({ page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  await openWith(page, { [`${markup}.csv`]: `${markup},__proto__,a.b\n${markup},1,2\n${markup},3,4\n` });
  await expectColumns(page, [markup, "__proto__", "a.b"]);
  await expectRows(page, [`${markup},1,2`, `${markup},3,4`]);
  await expect(fileList(page)).toContainText(`${markup}.csv`);
  const expectText = async (role: "menu" | "dialog") => {
    await expect(page.getByRole(role)).toContainText(markup);
    await expect(page.locator("img[src=x]")).toHaveCount(0);
    await page.keyboard.press("Escape");
  };
  await header(page, markup).click();
  await expectText("menu");
  await cell(page, 1, 1).dblclick();
  await expectText("dialog");
  for (const name of ["Layout", "Types", "Column map"]) {
    await form(page).getByRole("button", { name }).click();
    await expectText("dialog");
  }
});
