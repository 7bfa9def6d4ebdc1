import { showChart } from "./support/chart";
import { cell, header, openWith } from "./support/grid";
import { codeAddress, dropFiles, expect, expectAccessible, expectRows, form, results, test } from "./support/page";

const BANK = 'Date,Amount,Fee\n01/15/2024,"$1,234.50",2%\n01/20/2024,(12.00),0.5%\n02/25/2024,-$5.00,1%\n';

test("a dropped file's amounts are numbers, and their unit is shown", async ({ page }) => {
  await openWith(page, { "bank.csv": BANK });
  await expectRows(page, ["2024-01-15,1234.50,0.02", "2024-01-20,-12.00,0.005", "2024-02-25,-5.00,0.01"]);
  await expect(header(page, "Amount")).toContainText("f64 $");
  await expect(header(page, "Fee")).toContainText("1 = 100 %");
  await showChart(page);
  await expect(results(page).getByRole("heading")).toContainText("Amount ($)");
});

test("a sum keeps its unit, and a count has none", async ({ page }) => {
  const sums = '.select(spend=pl.sum("Amount"), rows=pl.col("Amount").count())';
  await page.goto(codeAddress(`import polars as pl\npl.scan_csv("bank.csv",\n# floe: rules=2\n)${sums}`));
  await dropFiles(page, { "bank.csv": BANK });
  await expectRows(page, ["1217.50,3"]);
  await expect(header(page, "spend")).toContainText("f64 $");
  await expect(header(page, "rows")).not.toContainText("$");
});

test("two currencies are split by one click, which the reading dialog undoes", async ({ page }) => {
  await openWith(page, { "paid.csv": "who,paid\nAda,$5.00\nBen,€3.25\n" });
  await expect(cell(page, 2, 2)).toHaveText("€3.25");
  await form(page).getByRole("button", { name: "Split into amount and currency" }).click();
  await expectRows(page, ["Ada,5.0,$", "Ben,3.25,€"]);

  await form(page).getByRole("button", { name: "Types" }).click();
  await expectAccessible(page);
  await page.getByLabel("Cleaning of paid", { exact: true }).selectOption("Automatic");
  await page.keyboard.press("Escape");
  await expectRows(page, ["Ada,$5.00", "Ben,€3.25"]);
});
