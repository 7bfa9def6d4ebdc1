import { STEPS } from "../../src/plan/steps";
import { ORDERS } from "./support/orders";
import {
  codeAddress,
  dropFiles,
  expect,
  expectAccessibleInBothThemes,
  form,
  node,
  results,
  test,
} from "./support/page";

const EVERY_STEP = `orders = pl.scan_csv("orders.csv", try_parse_dates=True)
rates = pl.LazyFrame({"sku": ["A", "B"], "rate": [1.5, 2.0]})
(pl.concat([orders, orders.reverse()]).join(rates, on="sku", how="left")
  .filter(pl.col("qty") > 0).drop_nulls("city").unique(subset=["id"], keep="first")
  .with_columns(total=pl.col("qty") * pl.col("rate")).top_k(9, by="qty").drop("day").sort("id")
  .rename({"qty": "units"}).cast({"units": pl.Float64}).tail(8).fill_null(0).slice(1, 7).with_row_index("n").head(6)
  .with_columns(pl.col("city").str.split(" ")).explode("city")
  .group_by("city", "sku").agg(pl.sum("units"))
  .collect().pivot("sku", index="city", values="units", aggregate_function="sum").lazy()
  .unpivot(["A", "B"], index="city").select("value").sum())`;

test("axe finds no serious fault in any step's form or in the shortcuts, in either theme", async ({ page }) => {
  test.slow();
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.goto(codeAddress(EVERY_STEP));
  await dropFiles(page, { "orders.csv": ORDERS });
  await expect(results(page).getByRole("grid")).toBeVisible();

  for (const { title } of Object.values(STEPS)) {
    await test.step(title, async () => {
      await node(page, title).first().dispatchEvent("click");
      await expect(form(page).getByRole("heading", { name: title, exact: true })).toBeVisible();
      await expect(results(page)).toHaveAttribute("aria-busy", "false");
      await form(page)
        .locator("details")
        .evaluateAll((folds) => folds.forEach((fold) => fold.setAttribute("open", "")));
      await expectAccessibleInBothThemes(page, '[aria-label="Step"]');
    });
  }

  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toBeVisible();
  await expectAccessibleInBothThemes(page, '[role="dialog"]');
});
