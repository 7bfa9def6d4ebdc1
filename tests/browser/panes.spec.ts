import type { Page } from "@playwright/test";
import {
  codeAddress,
  dropFiles,
  expect,
  expectAccessibleInBothThemes,
  expectRows,
  form,
  node,
  results,
  test,
} from "./support/page";

const QUERY = codeAddress('pl.LazyFrame({"a": [1, 2]}).head(1)');

async function expectSizes(page: Page, files: number, step: number, rows: number) {
  await expect(page.getByRole("complementary", { name: "Files and columns" })).toHaveCSS("width", `${files}px`);
  await expect(form(page)).toHaveCSS("width", `${step}px`);
  await expect(results(page)).toHaveCSS("height", `${rows}px`);
}

test("stored pane sizes hold through other tabs and window sizes, until a drag or a double click", async ({ page }) => {
  await page.addInitScript(() =>
    Object.assign(localStorage, { "floe.files": 301, "floe.form": 403, "floe.results": 250 }),
  );
  await page.goto(QUERY);
  await expectSizes(page, 301, 403, 250);
  await page.getByRole("tab", { name: "Plan" }).click();
  await page.getByRole("tab", { name: "Build" }).click();
  await expectSizes(page, 301, 403, 250);
  await page.setViewportSize({ width: 900, height: 600 });
  await expectSizes(page, 270, 360, 250);
  await page.setViewportSize({ width: 390, height: 800 });
  await expectSizes(page, 390, 390, 447);
  await page.setViewportSize({ width: 1440, height: 900 });
  await expectSizes(page, 301, 403, 250);

  await page.mouse.move(301, 200);
  await page.mouse.down();
  await page.mouse.move(341, 200, { steps: 3 });
  await page.mouse.up();
  await expect.poll(() => page.evaluate(() => localStorage.getItem("floe.files"))).toBe("341");
  await page.getByRole("separator", { name: "Resize the rows panel" }).press("ArrowUp");
  await page.getByRole("separator", { name: "Resize the step panel" }).dblclick();
  await expectSizes(page, 341, 344, 274);
});

test("a toast replaces one with the same words, stays under the pointer, and can be dismissed", async ({ page }) => {
  await page.clock.install();
  await page.goto(QUERY);
  await expectRows(page, ["1"]);
  const toasts = page.locator(".toast");
  await node(page, "Limit").click();
  await page.keyboard.press("ControlOrMeta+c");
  await page.keyboard.press("ControlOrMeta+c");
  await expect(toasts).toHaveText(["Copied 1 step."]);
  await toasts.hover();
  await page.clock.fastForward(20_000);
  await expectAccessibleInBothThemes(page, ".toaster");
  await toasts.getByRole("button", { name: "Dismiss" }).click();
  await expect(toasts).toHaveCount(0);

  await page.mouse.move(0, 0);
  await dropFiles(page, { "damaged.floe.json": "{" });
  await expect(toasts).toContainText("not a saved Floe query");
  await page.clock.fastForward(10_000);
  await expect(toasts).toHaveCount(0);
});
