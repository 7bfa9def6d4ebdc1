import { readFileSync } from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { expect, results } from "./page";

export async function showChart(page: Page) {
  await results(page).getByRole("radio", { name: "Chart" }).click();
  await expect(results(page).getByRole("figure").first()).toBeVisible();
  await expect(results(page)).toHaveAttribute("aria-busy", "false");
}

/** Goes through a chart with the arrow key, and gives the values that each mark's tooltip shows. */
export async function chartValues(within: Locator) {
  const page = within.page();
  await expect(results(page)).toHaveAttribute("aria-busy", "false");
  await within.getByRole("figure").focus();
  const found: string[] = [];
  for (let key = "Home"; ; key = "ArrowRight") {
    await page.keyboard.press(key);
    const values = (await page.locator(".chart-tip dd").allTextContents()).join("|");
    if (values === found.at(-1)) return found;
    found.push(values);
  }
}

/** Chooses from a menu of the results bar, and gives the file that comes of it. */
export async function saved(page: Page, menu: string, item: string) {
  await results(page).getByRole("button", { name: menu }).click();
  const starting = page.waitForEvent("download");
  await page
    .getByRole("menuitem")
    .filter({ has: page.getByText(item, { exact: true }) })
    .click();
  const download = await starting;
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}
