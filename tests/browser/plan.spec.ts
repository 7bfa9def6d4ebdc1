import { readFileSync } from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { FIVE_FILES, ORDERS, PRODUCTS } from "./support/orders";
import {
  codeAddress,
  dropFiles,
  expect,
  expectAccessible,
  expectRows,
  type Files,
  results,
  test,
} from "./support/page";

const pane = (page: Page, title: string) => page.getByRole("region", { name: title, exact: true });
const boxes = (within: Locator, text = "") => within.locator(".plan-node").filter({ hasText: text });
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const sample = (name: string) => readFileSync(`tests/fixtures/plans/polars-${name}.dot`, "utf8");

async function openPlan(page: Page, code: string, files: Files) {
  await page.goto(codeAddress(code));
  await dropFiles(page, files);
  await expect(results(page).getByRole("grid").first()).toBeVisible();
  await page.getByRole("tab", { name: "Plan" }).click();
  await expect(pane(page, "Plan")).toHaveAttribute("aria-busy", "false");
}

async function exported(page: Page, title: string, format: string) {
  await button(page, `Export: ${title}`).click();
  const download = page.waitForEvent("download");
  await page.getByRole("menuitem", { name: new RegExp(`^${format}`) }).click();
  return readFileSync(await (await download).path());
}

function paste(page: Page, text: string) {
  return page.evaluate((data) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", data);
    document.activeElement?.dispatchEvent(
      new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }),
    );
  }, text);
}

test("a run's rows are on its nodes, and its rules can be stepped through and switched off", async ({ page }) => {
  const code = `(pl.scan_csv("orders.csv").join(pl.scan_csv("products.csv"), on="sku").filter(pl.col("qty") > 2)
    .group_by("category").agg(pl.col("qty").sum()).sort("qty").head(1))`;
  await openPlan(page, code, { "orders.csv": ORDERS, "products.csv": PRODUCTS });
  const [written, optimized] = [pane(page, "As written"), pane(page, "Optimized")];
  const rows = optimized.locator(".plan-rows");
  await expect(rows).toHaveText(["2 → 1 row", "2 → 2 rows", "2 → 2 rows", "5 → 2 rows", "3 → 3 rows"]);
  await expect(boxes(optimized, "fused")).toContainText(["AGG", "JOIN", "orders.csv"]);
  await expect(boxes(optimized, "costliest")).toHaveCount(1);
  const thickness = (count: number) =>
    optimized.locator(`.plan-wire[data-rows="${count}"] [stroke-width]`).first().getAttribute("stroke-width");
  expect(Number(await thickness(3))).toBeGreaterThan(Number(await thickness(2)));

  await boxes(written, "AGG").focus();
  await page.keyboard.press("ArrowDown");
  await expect(boxes(written, "FILTER")).toHaveAttribute("aria-pressed", "true");
  await expect(optimized.locator("[data-linked]")).toContainText(['σ col("qty") > 2']);
  await page.keyboard.press("Escape");

  const changes = (title: string) => pane(page, title).locator("[data-change]");
  await button(page, "Next rule").click();
  await expect(page.getByText('The filter col("qty") > 2 moves before the join.')).toBeVisible();
  await expect(changes("Before the rule")).toContainText([/FILTER.*removed/, /orders.*changes/]);
  await expect(changes("After the rule")).toContainText([/orders.*σ.*changed/]);
  await page.keyboard.press("ArrowRight");
  await expect(page.getByText("2 of 3 Keep only the top rows")).toBeVisible();
  await expect(changes("After the rule")).toContainText([/SORT.*top 1/]);

  await page.getByRole("radio", { name: "Text" }).click();
  await expect(pane(page, "After the rule").locator("mark")).toHaveText(['SORT BY [slice: (0, 1)] [col("qty")]']);
  await page.getByRole("radio", { name: "Side by side" }).click();

  await page.getByRole("switch", { name: "Filter early" }).click();
  await expect(boxes(optimized, "FILTER")).toContainText("4 → 2 rows");
  await expect(boxes(optimized, "JOIN")).toContainText("5 → 4 rows");
  await expect(page.getByRole("row", { name: "Rows made" }).getByRole("cell")).toHaveText(["10", "17"]);
  await expectRows(page, ["Tents,3"]);
  await page.emulateMedia({ colorScheme: "dark" });
  await expectAccessible(page);

  await page.getByRole("tab", { name: "Build" }).click();
  await expect(page.getByText("1 optimizer rule off")).toBeVisible();
  await button(page, "Switch on").click();
  await page.keyboard.press("p");
  await expect(boxes(optimized, "orders.csv")).toContainText("5 → 2 rows");
});

test("a scan opens into its files, and its plan outlives them", async ({ page }) => {
  const code = `pl.scan_csv("part_*.csv", include_file_paths="file").filter(pl.col("file") != "part_1.csv").group_by("bar").len()`;
  await openPlan(page, code, FIVE_FILES);
  const scan = boxes(pane(page, "Optimized"), "SCAN");
  await expect(scan).toContainText(/skips 1 of 5 files.*12 → 12 rows/);
  await scan.click();
  const files = page.getByRole("group", { name: "5 files" }).getByRole("listitem");
  await expect(files).toHaveText(
    [0, 1, 2, 3, 4].map((at) => RegExp(`^part_${at}.csv${at === 1 ? "skipped" : "316 B"}`)),
  );

  await button(page, "Timeline").click();
  await page.getByRole("group", { name: "Tasks by worker" }).press("ArrowRight");
  await expect(pane(page, "Timeline").getByRole("status")).toContainText(/part_\d.csv · Worker \d/);
  await expect(pane(page, "Timeline")).toContainText(/4 (reads|cache hits).*1 merge/);
  await expectAccessible(page);

  await page.getByRole("button", { name: /^Remove part_\*/ }).click({ force: true });
  await expect(page.getByText("Not run: the files are not here")).toBeVisible();
  await expect(scan).toContainText("π 1/3");
  await expect(scan).not.toContainText("→");
});

test("per-file plans lie under one sink, and are exported with their names as text", async ({ page }) => {
  const name = "<script>a&b</script>";
  const text = (rows: number) => `${name},n\n${"1,2\n".repeat(rows)}`;
  const files = Object.fromEntries([1, 2, 3, 4, 5].map((rows) => [`p${rows}.csv`, text(rows)]));
  const code = `pl.collect_all([pl.scan_csv(f).sort("${name}") for f in glob.glob("p*.csv")])`;
  await openPlan(page, code, { ...files, "p6.csv": "n,m\n1,2\n" });
  const optimized = pane(page, "Optimized");
  await expect(boxes(optimized, "4 more files")).toContainText("1 failed12 rows");
  await boxes(optimized, "4 more files").click();
  await page.getByRole("checkbox", { name: "p5.csv" }).check();
  await expect(boxes(optimized, "SCAN").locator(".plan-rows")).toHaveText(["1 → 1 row", "2 → 2 rows", "5 → 5 rows"]);

  const svg = String(await exported(page, "Optimized", "SVG"));
  const drawn = await page.evaluate((source) => {
    const picture = new DOMParser().parseFromString(source, "image/svg+xml");
    return {
      strays: picture.querySelectorAll("script, parsererror").length,
      text: picture.documentElement.textContent,
    };
  }, svg);
  expect(drawn).toEqual({ strays: 0, text: expect.stringContaining(name) });
  const png = await exported(page, "Optimized", "PNG");
  expect(png.readUInt32BE(16)).toBe(2 * Number(/viewBox="0 0 (\d+)/.exec(svg)?.[1]));
  expect(String(await exported(page, "As written", "Text")).match(/Csv SCAN/g)).toHaveLength(5);

  await dropFiles(page, { "again.txt": await exported(page, "Optimized", "DOT") });
  await expect(pane(page, "again.txt")).toContainText("11 nodes");
  await expect(boxes(pane(page, "again.txt"), name)).toHaveCount(2);
});

test("DOT from Polars is drawn when pasted or dropped, and bad DOT is explained", async ({ page }) => {
  await page.goto("./");
  await paste(page, sample("1.44-ir"));
  await expect(boxes(pane(page, "Pasted plan"))).toHaveCount(11);
  await expect(boxes(pane(page, "Pasted plan"), "orders.csv")).toContainText('σ col("qty") > 1');
  await dropFiles(page, { "plan.dot": sample("2.2-physical") });
  await expect(boxes(pane(page, "plan.dot"), "equi-join")).toContainText("memory-intensive");

  await paste(page, "digraph polars_query {\n  p2 -> p1\n  p1[label=");
  await expect(page.getByText("The pasted plan cannot be drawn. Line 3 is not valid DOT.").first()).toBeVisible();
  await dropFiles(page, { "huge.gv": `digraph {${" ".repeat(2_000_000)}}` });
  await expect(page.getByText("huge.gv cannot be drawn. It is larger than 2.0 MB").first()).toBeVisible();

  await button(page, "From Polars…").click();
  await page.getByLabel("DOT text").fill(sample("2.2-ir"));
  await button(page, "Draw").click();
  await expect(boxes(pane(page, "Pasted plan"), "CACHE")).toHaveCount(1);
  await button(page, "Back to your query").click();
  await expect(page.getByText("No plan yet")).toBeVisible();
  await expect(results(page).getByRole("grid")).toHaveCount(0);
});

test("the physical plan names a join's sides, with estimated and real rows", async ({ page }) => {
  const code = 'pl.scan_csv("a.csv").join(pl.scan_csv("b.csv"), on="k")';
  await openPlan(page, code, { "a.csv": "k,x\n1,2\n1,3\n4,5\n", "b.csv": "k,y\n1,7\n" });
  await page.getByRole("radio", { name: "Physical" }).click();
  const rows = pane(page, "Physical plan").locator("tbody tr");
  await expect(rows.getByRole("rowheader")).toHaveText([
    /JOIN INNER.*hash join/,
    /^probe: .*a\.csv/,
    /^build: .*b\.csv/,
  ]);
  await expect(rows.locator("td:nth-of-type(2)")).toHaveText(["2", "3", "1"]);
  await expectAccessible(page);
});
