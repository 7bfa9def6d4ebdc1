import type { Page } from "@playwright/test";
import { cell, clickMenu, header, openWith } from "./support/grid";
import {
  expect,
  expectAccessibleInBothThemes,
  expectColumns,
  expectRows,
  form,
  node,
  results,
  test,
} from "./support/page";

/** Two columns are renamed, one of them twice; dates are spelled in four ways; columns come and widen. */
const DRIFTING = {
  "visits_1.csv": "Shop/Town,Last Seen,Visits,Units Sold\nOslo,1/25/2024 17:00,4,1\nRome,1/25/2024 17:00,5,2\n",
  "visits_2.csv": "Shop/Town,Last Seen,Visits,Units Sold\nOslo,2/26/24 09:30,6,10\nLima,2/26/24 09:30,7,\n",
  "visits_3.csv": "Shop_Town,Last Seen,Visits,Units_Sold,Staff\nRome,2024-03-01T10:13:19,8,100,2\n",
  "visits_4.csv": "Shop Town,Last Seen,Visits,Units_Sold,Staff\nOslo,2024-04-02 23:19:34,9.5,1000,3\n",
};
const RAGGED = { "t.csv": "k,n\na,1\nb,2\nc,3\nd,4,extra\ne,5\n" };

async function openPage(page: Page, name: string) {
  await form(page).getByRole("button", { name }).click();
  return page.getByRole("dialog", { name: "How the files are read" });
}

test("drifting files give one scan, and a sum by a merged column in four clicks", async ({ page }) => {
  await openWith(page, DRIFTING);
  await expect(node(page, "Read files")).toHaveCount(1);
  await expect(header(page, "Last Seen")).toContainText("datetime");
  await form(page).getByRole("button", { name: "Merge all" }).click();
  await expectColumns(page, ["Shop/Town", "Last Seen", "Visits", "Units Sold", "Staff"]);
  await header(page, "Shop/Town").click();
  await clickMenu(page, "Group by", "Sum of Units Sold");
  await expectRows(page, ["Oslo,1011", "Rome,102", "Lima,0"]);
});

test("the map shows what each file lacks, renames or widens, and a merge can be taken back", async ({ page }) => {
  await openWith(page, DRIFTING);
  const dialog = await openPage(page, "Column map");
  const line = (name: string) =>
    dialog
      .getByRole("row")
      .filter({ has: page.getByRole("rowheader", { name }) })
      .getByRole("cell");
  await dialog.getByLabel("Group files that are alike").uncheck();
  await expect(line("Staff")).toHaveText(["missing", "missing", "", ""]);
  await expect(line("Visits")).toHaveText(["", "", "", "decimal number"]);
  await line("Units Sold").getByRole("button", { name: "Units_Sold?" }).first().click();
  await expect(line("Units Sold")).toHaveText(["", "", "as Units_Sold", "as Units_Sold"]);
  await page.keyboard.press("Escape");
  await expect(header(page, "Units_Sold")).toHaveCount(0);
  await form(page).getByRole("button", { name: "Unmerge Units_Sold" }).click();
  await expect(header(page, "Units_Sold")).toHaveCount(1);
});

test("what was detected shows beside the raw lines, and is overridden for one file or all", async ({ page }) => {
  await openWith(page, { "a.csv": "k,n\na,1\nb,2\n", "b.csv": "Monthly report\nk;n\nc;3\nd;4\n" });
  await expectRows(page, ["a,1", "b,2", "c,3", "d,4"]);
  let dialog = await openPage(page, "Layout");
  await dialog.getByRole("button", { name: /^b\.csv/ }).click();
  await expect(dialog.getByRole("group", { name: "First lines" })).toContainText("Monthly report");
  await expect(dialog.getByLabel("Separator", { exact: true }).locator(":checked")).toHaveText("Detected: Semicolon");
  await expect(dialog.getByLabel("Lines to skip")).toHaveAttribute("placeholder", "Detected: 1");
  await dialog.getByRole("radio", { name: "This file only" }).click();
  await dialog.getByLabel("Separator", { exact: true }).selectOption({ label: "Pipe" });
  await dialog.getByLabel("Lines to skip").fill("1");
  await page.keyboard.press("Escape");
  await expectRows(page, ["a,1,null", "b,2,null", "null,null,c;3", "null,null,d;4"]);

  dialog = await openPage(page, "Layout");
  await dialog.getByLabel("First row holds").selectOption({ label: "Data" });
  await dialog.getByRole("button", { name: /^b\.csv/ }).click();
  await dialog.getByRole("button", { name: "Leave this file out" }).click();
  await page.keyboard.press("Escape");
  await expectRows(page, ["k,n", "a,1", "b,2"]);
});

test("a column's type, date format and decimal mark can be chosen", async ({ page }) => {
  await openWith(page, { "t.csv": "id;day;amount\n1;2024|31|01;1,234\n2;2024|01|02;5,678\n" });
  const dialog = await openPage(page, "Types");
  await dialog.getByLabel("Type of id").selectOption({ label: "Decimal number" });
  await dialog.getByLabel("Date format of day").fill("%Y|%d|%m");
  await page.keyboard.press("Enter");
  await dialog.getByLabel("Decimal mark of amount").selectOption({ label: "Point (1,234.5)" });
  await page.keyboard.press("Escape");
  await expectRows(page, ["1.0,2024-01-31,1234", "2.0,2024-02-01,5678"]);
});

test("a glob shows which files match", async ({ page }) => {
  await openWith(page, { "a1.csv": "k,n\na,1\n", "a2.csv": "k,n\nb,2\n", "b1.csv": "k,n\nc,3\n" });
  await form(page).getByLabel("File names or patterns").fill("*1.csv");
  await expect(form(page).getByRole("group", { name: "Matching files" }).getByRole("listitem")).toHaveText([
    "a1.csv",
    "b1.csv",
  ]);
  await expectRows(page, ["a,1", "c,3"]);
});

test("one notice covers all files with its cause, and its remedy is a click from the results", async ({ page }) => {
  const files = Array.from({ length: 30 }, (_, index) => [
    `d${index}.csv`,
    `day,n\n03/04/2024,${index}\n05/06/2024,${index}\n`,
  ]);
  await openWith(page, Object.fromEntries(files));
  await expect(cell(page, 1, 1)).toHaveText("03/04/2024");
  await results(page).getByRole("button", { name: "1 notice" }).click();
  const notices = page.getByRole("dialog", { name: "Notices" });
  await expect(notices).toContainText(/d0\.csv/);
  await expect(notices).toContainText("03/04/2024");
  await notices.getByRole("button", { name: /day first/i }).click();
  await expect(cell(page, 1, 1)).toHaveText("2024-04-03");
  await expect(results(page).getByRole("button", { name: "notice" })).toHaveCount(0);
});

test("a long row stops the scan with ways on, and skipped rows are counted and shown", async ({ page }) => {
  await openWith(page, RAGGED);
  await expect(results(page).getByRole("alert")).toContainText(/t\.csv.*5/);
  await results(page).getByRole("button", { name: /^Skip/ }).click();
  await expectRows(page, ["a,1", "b,2", "c,3", "e,5"]);
  await expect(results(page)).toContainText("1 row skipped");
  await form(page).getByRole("button", { name: "View skipped rows" }).click();
  await expect(page.getByRole("dialog").getByRole("listitem")).toHaveText(["t.csv line 5 d,4,extra Too many fields"]);
});

test("a total is left out, can be seen, and is put back in one click", async ({ page }) => {
  await openWith(page, { "t.csv": "name,n\na,1\nb,2\nTotal,3\n" });
  await expectRows(page, ["a,1", "b,2"]);
  await form(page).getByRole("button", { name: "View skipped rows" }).click();
  await expect(page.getByRole("dialog").getByRole("listitem")).toHaveText(["t.csv line 4 Total,3 Total"]);
  await page.keyboard.press("Escape");
  await form(page).getByRole("button", { name: "Put the totals back" }).click();
  await expectRows(page, ["a,1", "b,2", "Total,3"]);
});

test("the rows, the files and the scan's views are accessible in either theme", async ({ page }) => {
  test.slow();
  await page.emulateMedia({ reducedMotion: "reduce" });
  await openWith(page, {
    ...DRIFTING,
    "visits_5.csv": `${DRIFTING["visits_1.csv"]}Rome,1/25/2024 17:00,5,2,extra\n`,
    "x.bin": new Uint8Array(64),
  });
  await expectAccessibleInBothThemes(page);
  await results(page).getByRole("button", { name: /^Skip/ }).click();
  await expect(header(page, "Visits").locator(".profile-histogram")).toBeVisible();
  await header(page, "Visits").click();
  await expectAccessibleInBothThemes(page);
  await page.keyboard.press("Escape");
  for (const name of ["Layout", "Types", "Column map"]) {
    await openPage(page, name);
    await expectAccessibleInBothThemes(page);
    await page.keyboard.press("Escape");
  }
  await page.getByRole("banner").getByRole("button", { name: "Undo" }).click();
  await form(page).getByRole("radio", { name: "Per file" }).click();
  await expect(results(page).getByRole("grid")).toHaveCount(4);
  await expect(results(page)).toHaveAttribute("aria-busy", "false");
  await expectAccessibleInBothThemes(page);
});
