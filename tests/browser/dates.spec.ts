import { openWith } from "./support/grid";
import { expectRows, form, test } from "./support/page";

test("one click keeps the clock time as written, and the reading dialog undoes it", async ({ page }) => {
  await openWith(page, { "orders.csv": 'at,n\n"Mar 31, 2024, 9:40:00 PM EDT",1\n' });
  await expectRows(page, ["2024-04-01 01:40:00,1"]);
  await form(page).getByRole("button", { name: "Keep the clock time as written" }).click();
  await expectRows(page, ["2024-03-31 21:40:00,1"]);

  await form(page).getByRole("button", { name: "Types" }).click();
  await page.getByLabel("Cleaning of at", { exact: true }).selectOption("Automatic");
  await page.keyboard.press("Escape");
  await expectRows(page, ["2024-04-01 01:40:00,1"]);
});

test("the reading dialog reads a column as a time, a duration or serial days", async ({ page }) => {
  await openWith(page, { "shifts.csv": "a,b,c\n9:30,7:45,45292\n" });
  await form(page).getByRole("button", { name: "Types" }).click();
  await page.getByLabel("Type of a", { exact: true }).selectOption("Time of day");
  await page.getByLabel("Type of b", { exact: true }).selectOption("Duration");
  await page.getByLabel("Type of c", { exact: true }).selectOption("Date");
  await page.getByLabel("Cleaning of c", { exact: true }).selectOption("Numbers are Excel's serial days");
  await page.keyboard.press("Escape");
  await expectRows(page, ["09:30:00,7h 45m,2024-01-01"]);
});
