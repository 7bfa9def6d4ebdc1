import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { fileList } from "./support/grid";
import { FIVE_FILES, openOrders, ORDERS } from "./support/orders";
import { codeAddress, dropFiles, expect, expectRows, node, results, test } from "./support/page";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

const editor = (page: Page) => page.getByRole("textbox", { name: "Polars code" });
const show = (page: Page, name: string) => page.getByRole("tab", { name }).click();

async function pasteOver(page: Page, code: string) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), code);
  await editor(page).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+v");
}

const GLOB_LOOP = `import glob
import polars as pl

queries = []
for file in glob.glob("part_*.csv"):
    queries.append(pl.scan_csv(file).group_by("bar").agg(pl.len(), pl.sum("foo")))

print(pl.collect_all(queries))
`;

test("pasting the glob loop gives a per-file graph, and one undo takes it back", async ({ page }) => {
  await page.goto("./");
  await dropFiles(page, FIVE_FILES);
  await show(page, "Code");
  await expect(editor(page)).toContainText("pl.scan_csv");
  await pasteOver(page, GLOB_LOOP);
  await expect(results(page).getByRole("article")).toHaveCount(5);
  await page.keyboard.press("ControlOrMeta+z");
  await expect(results(page)).toContainText("(15, 2)");
  await pasteOver(page, GLOB_LOOP);
  await show(page, "Build");
  await expect(node(page, "Read files").getByRole("radio", { name: "Per file" })).toBeChecked();
  await expect(node(page, "Group by")).toBeVisible();
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(node(page, "Group by")).toHaveCount(0);
  await expect(results(page)).toContainText("(15, 2)");
});

test("editing code keeps the place of a moved node, and an error leaves the graph alone", async ({ page }) => {
  await openOrders(page, '.select("id").head(1)');
  const place = () => node(page, "Select").evaluate((element) => element.style.transform);
  await node(page, "Select").click();
  await page.keyboard.press("Shift+ArrowRight");
  const moved = await place();
  await show(page, "Code");
  await pasteOver(page, 'pl.scan_csv("orders.csv", try_parse_dates=True).reverse().select("id").head(2)');
  await expectRows(page, ["5", "4"]);
  await page.keyboard.insertText(".explodee()");
  await expect(page.getByRole("alert")).toContainText(/Line 1, column \d+.*explodee.*The graph stays as it was/);
  await expect(page.locator(".cm-lintRange-error")).toContainText("explodee");
  await show(page, "Build");
  await expectRows(page, ["5", "4"]);
  expect(await place()).toBe(moved);
});

test("a node's error is underlined in the code, and columns and functions are completed", async ({ page }) => {
  await openOrders(page);
  await show(page, "Code");
  await pasteOver(page, 'pl.scan_csv("orders.csv").select("citty")');
  await expect(page.locator(".cm-lintRange-error").first()).toBeVisible();
  await expect(page.getByRole("tabpanel").getByRole("alert")).toContainText(/did you mean/i);
  await pasteOver(page, 'pl.scan_csv("orders.csv")');
  await page.keyboard.type(".sel");
  await page.getByRole("option", { name: "select" }).click();
  await page.keyboard.type('"ci');
  await page.getByRole("option", { name: "city" }).click();
  await expectRows(page, ["Oslo", "Lyon", "Oslo", "Cork", "Oslo"]);
});

test("copy, download and Export give the same script, with the reading spelled out", async ({ page }) => {
  await page.goto("./");
  await dropFiles(page, { "orders.csv": ORDERS.replaceAll(",", ";") });
  await expect(node(page, "Read files")).toBeVisible();
  await show(page, "Code");
  await page.getByRole("button", { name: "Copy script" }).click();
  await expect(page.getByText("Copied a script")).toBeVisible();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  expect(copied).toContain('separator=";"');
  await page.getByRole("button", { name: "Export" }).click();
  await page.getByRole("menuitem", { name: "Polars script" }).click();
  const saving = page.waitForEvent("download");
  await page.getByRole("dialog").getByRole("button", { name: "Download" }).click();
  expect(readFileSync(await (await saving).path(), "utf8")).toBe(copied);
});

test("an address with code asks for its files and runs once they are dropped", async ({ page }) => {
  await page.goto(codeAddress('import polars as pl\npl.scan_csv("part_*.csv").select(pl.sum("foo"))'));
  await expect(page.getByText("This query needs part_*.csv")).toBeVisible();
  await expect(fileList(page)).toContainText(/part_\*\.csv.*Needed/);
  await expect(results(page)).toContainText("This query needs its files");
  await dropFiles(page, { ...FIVE_FILES, "other.csv": "a,b\nx,1\ny,2\n" });
  await expectRows(page, ["30"]);
  await expect(page.locator(".react-flow__node")).toHaveCount(2);
  await expect(page.getByText("This query needs")).toHaveCount(0);

  await page.goto(codeAddress('pl.scan_csv("part_1.csv").select(pl.len())'));
  await expectRows(page, ["3"]);
  await page.getByRole("button", { name: "Go back" }).click();
  await expectRows(page, ["30"]);
});

test("a bad address says what is wrong with it", async ({ page }) => {
  await page.goto(codeAddress('import polars as pl\npl.scan_csv("a.csv").filtr(1)'));
  await expect(page.getByRole("alert")).toContainText(/Line 2, column \d+.*filter/);
  await page.goto("./#code=pl.scan%2");
  await expect(page.getByText("cut off or garbled")).toBeVisible();
});
