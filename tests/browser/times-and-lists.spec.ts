import type { Page } from "@playwright/test";
import { chartValues, saved, showChart } from "./support/chart";
import { cell, clickMenu, header } from "./support/grid";
import {
  addStep,
  codeAddress,
  dropFiles,
  expect,
  expectAccessible,
  expectRows,
  form,
  pick,
  results,
  test,
} from "./support/page";

const VISITS = `id,at,tags
1,2024-01-05 09:30:00,"red,=big"
2,2024-01-06 17:45:10.250,blue
3,,
4,2024-01-07 09:50:00,"red,=big"
`;
const ROWS = ['1,09:30:00,["red", "=big"]', '2,17:45:10.250000,["blue"]', "3,null,null", '4,09:50:00,["red", "=big"]'];
const CONVERT = '.with_columns(pl.col("at").dt.time(), pl.col("tags").str.split(","))';

async function openVisits(page: Page, steps: string) {
  await page.goto(codeAddress(`import polars as pl\npl.scan_csv("visits.csv", try_parse_dates=True)${steps}`));
  await dropFiles(page, { "visits.csv": VISITS });
  await expect(results(page).getByRole("grid")).toBeVisible();
  await expect(results(page)).toHaveAttribute("aria-busy", "false");
}

test("times and lists are shown, profiled, copied and downloaded", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await openVisits(page, CONVERT);
  await expectRows(page, ROWS);
  await expect(header(page, "at")).toContainText("09:30:00 17:45:10");
  await expect(header(page, "tags")).toContainText("list[str]");
  await expect(header(page, "tags")).toContainText("2 distinct");
  await expectAccessible(page);

  await cell(page, 1, 2).dragTo(cell(page, 2, 3));
  await page.keyboard.press("Control+c");
  const copied = () => page.evaluate(() => navigator.clipboard.readText());
  await expect.poll(copied).toBe('09:30:00\t["red","=big"]\n17:45:10.250000\t["blue"]');
  const { bytes } = await saved(page, "Download", "CSV");
  expect(String(bytes)).toContain('1,09:30:00,"[""red"",""=big""]"\n2,17:45:10.250000,"[""blue""]"\n3,,\n');
});

test("the menus and forms filter by a list and by a time, and explode", async ({ page }) => {
  await openVisits(page, CONVERT);
  await cell(page, 2, 3).click({ button: "right" });
  await clickMenu(page, 'Keep rows with ["blue"]');
  await expectRows(page, [ROWS[1]]);
  await form(page).getByLabel("Value", { exact: true }).fill('["red", "=big"]');
  await expectRows(page, [ROWS[0], ROWS[3]]);

  await page.keyboard.press("Escape");
  await cell(page, 2, 2).click({ button: "right" });
  await clickMenu(page, "Keep 09:50:00 or later");
  await expectRows(page, [ROWS[3]]);
  await expect(form(page)).toContainText("is at or after");
  await form(page).getByLabel("Value", { exact: true }).fill("9:15");
  await expectRows(page, [ROWS[0], ROWS[3]]);

  await page.keyboard.press("Escape");
  await header(page, "tags").click({ button: "right" });
  await expect(page.getByRole("group", { name: "Profile" })).toContainText("List of text");
  await expect(page.getByRole("menuitem", { name: "Change type" })).toHaveCount(0);
  await clickMenu(page, "A row for each item");
  await expectRows(page, ["1,09:30:00,red", "1,09:30:00,=big", "4,09:50:00,red", "4,09:50:00,=big"]);
});

test("text is split and exploded without code", async ({ page }) => {
  await openVisits(page, '.select("id", "tags")');
  await addStep(page, "With columns");
  await form(page).getByRole("combobox").first().click();
  await pick(page, "tags");
  await form(page).getByLabel("Name", { exact: true }).fill("tags");
  await form(page).getByRole("button", { name: "Calculate" }).click();
  await pick(page, "Split into a list");
  await form(page).getByLabel("Split at").fill(",");
  await expect(cell(page, 2, 2)).toHaveText('["blue"]');

  await addStep(page, "Explode lists");
  await form(page).getByRole("combobox", { name: "Columns of lists" }).click();
  await expect(page.getByRole("listbox").getByRole("option")).toHaveCount(1);
  await pick(page, "tags");
  await page.keyboard.press("Escape");
  await expectRows(page, ["1,red", "1,=big", "2,blue", "3,null", "4,red", "4,=big"]);
  await form(page).getByLabel("Keep rows with no list at all").uncheck();
  await expectRows(page, ["1,red", "1,=big", "2,blue", "4,red", "4,=big"]);
  await expectAccessible(page);
});

test("a chart places times by the hour, and does not offer lists", async ({ page }) => {
  await openVisits(page, `${CONVERT}.select("tags", "at")`);
  await showChart(page);
  const panel = results(page);
  expect(await chartValues(panel)).toEqual([
    "09:24 to before 09:36|1",
    "09:48 to before 10:00|1",
    "17:36 to before 17:48|1",
  ]);
  await panel.getByRole("radio", { name: "Bar" }).click();
  expect(await chartValues(panel)).toEqual(["09:30:00|1", "09:50:00|1", "17:45:10.250000|1", "null|1"]);
  await panel.getByRole("combobox", { name: "X", exact: true }).click();
  await expect(page.getByRole("listbox").getByRole("option")).toHaveCount(1);
});
