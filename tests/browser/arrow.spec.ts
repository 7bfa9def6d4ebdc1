import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import {
  codeAddress,
  dropFiles,
  expect,
  expectAccessible,
  expectColumns,
  expectRows,
  form,
  node,
  results,
} from "./support/page";
import { openShare, sharedLink, test } from "./support/sharing";

const fixture = (name: string) => readFileSync(`tests/fixtures/arrow/${name}`);
const WORDS = ["b", "a", "c", "null", "z", "z"];

test("dropped Arrow files get a scan of their own, beside the CSV files", async ({ page }) => {
  await page.goto("./");
  const words = fixture("dictionaries.arrows");
  await dropFiles(page, {
    "words.arrows": words,
    "more.zip": zipSync({ "w.arrows": words }),
    "words.csv": "word\nq\n",
  });
  await expect(results(page).getByRole("grid")).toHaveAttribute("aria-rowcount", String(2 * WORDS.length + 1));
  await expect(node(page, "Read files")).toContainText([/Csv SCAN|Ipc SCAN/, /Csv SCAN|Ipc SCAN/]);
  await expect(form(page).getByRole("radio", { name: "Arrow" })).toBeChecked();
  await expect(form(page).getByRole("button", { name: "Layout" })).toHaveCount(0);
  await expectAccessible(page);
  await page.getByRole("tab", { name: "Code" }).click();
  await expect(page.getByRole("textbox", { name: "Polars code" })).toContainText("pl.scan_ipc(");
});

test("a CSV scan of an Arrow file says so, and one click changes its format", async ({ page }) => {
  await page.goto(codeAddress('pl.scan_csv("words.arrows")'));
  await dropFiles(page, { "words.arrows": fixture("dictionaries.arrows") });
  await expect(results(page)).toContainText("words.arrows is an Arrow file, not a CSV file");
  await form(page).getByRole("radio", { name: "Arrow" }).click();
  await expectRows(page, WORDS);
});

test("a link can carry the first rows of an Arrow file", async ({ page, reader }) => {
  await page.goto(codeAddress('pl.scan_ipc("a.arrow").select("t", "tags")'));
  await dropFiles(page, { "a.arrow": fixture("polars-zstd.arrow") });
  await expectColumns(page, ["t", "tags"]);
  const dialog = await openShare(page);
  await dialog.getByLabel("Include data").check();
  await dialog.getByRole("radio", { name: "First rows" }).click();
  await dialog.getByLabel("Rows a file").fill("1");
  await expect(dialog).toContainText("The first rows of 1 file");
  const other = await reader(await sharedLink(page));
  await expectRows(other, ['09:30:00,["a", null]']);
  await expect(results(other).getByText("Sample")).toBeVisible();
});
