import { readFileSync } from "node:fs";
import { openOrders } from "./support/orders";
import { expect, expectAccessible, form, test } from "./support/page";

test("the Export menu gives a Spark job, and DuckDB SQL or the step that stands in its way", async ({ page }) => {
  await openOrders(page, '.filter(pl.col("city").str.contains(r"\\bO")).group_by("city").agg(pl.sum("qty"))');
  const dialog = page.getByRole("dialog");
  const choose = async (name: string) => {
    await page.getByRole("button", { name: "Export" }).click();
    await page.getByRole("menuitem", { name }).click();
  };
  const downloaded = async () => {
    const saving = page.waitForEvent("download");
    await dialog.getByRole("button", { name: "Download" }).click();
    const file = await saving;
    await dialog.getByRole("button", { name: "Close" }).click();
    return `${file.suggestedFilename()}\n${readFileSync(await file.path(), "utf8")}`;
  };

  await choose("Spark job");
  expect(await downloaded()).toMatch(/-spark\.py\n[^]*GROUP BY `city`[^]*write\.parquet/);

  await choose("DuckDB SQL");
  await expect(dialog.getByRole("alert")).toContainText("cannot export to DuckDB");
  await expect(dialog.getByRole("button", { name: "Download" })).toBeDisabled();
  await expectAccessible(page);
  await dialog.getByRole("button", { name: "Show the step" }).click();
  await expect(form(page)).toContainText("Filter");

  await page.getByRole("button", { name: "Switch step off" }).click();
  await choose("DuckDB SQL");
  expect(await downloaded()).toMatch(/\.sql\n(--.*\n)+WITH orders_1 AS [^]*GROUP BY "city"/);
});
